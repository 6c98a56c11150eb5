//! `train-stream`, and the models that it writes.

use crate::common::*;

/// The gold trees, with one link and its type changed so that no sensible model would agree.
fn eccentric() -> String {
    text("dep-convert --to kyoto", GOLD).replacen("* 0 1D\n弟", "* 0 4A\n弟", 1)
}

#[test]
fn a_model_learns_its_corpus_chunks_links_and_types() {
    let corpus = eccentric();
    let folder = Folder::new().with("m", bytes("featurize | train-stream", corpus.repeat(3)));
    let script = "featurize --rechunk -m m | sr-parse -m m | comp-parse -m m";
    assert_eq!(folder.text(script, &corpus), corpus);
}

#[test]
fn the_model_depends_on_the_trees_and_the_seed_alone() {
    let corpus = GOLD.repeat(100);
    for epochs in ["--epochs 1", "--epochs 2"] {
        let model = bytes(&format!("featurize | train-stream {epochs}"), &corpus);
        for feed in [
            "cat",
            "featurize --rechunk",
            "featurize --to jsonl",
            "dep-convert --cases --to cabocha | sr-parse -j3",
        ] {
            assert!(bytes(&format!("{feed} | train-stream {epochs}"), &corpus) == model, "{feed}");
        }
    }
    let folder = Folder::new().with("gold", GOLD);
    let scores = |seed| {
        folder.text(
            &format!("comp-parse --to cabocha -m <(train-stream --seed {seed} gold) gold"),
            "",
        )
    };
    assert_ne!(scores(1), scores(2));
}

#[test]
fn init_goes_on_from_a_model() {
    let folder = Folder::new().with("first", bytes("train-stream", eccentric().repeat(3)));
    let more = lattice(&[("山", "1I"), ("川", "-1D")]);
    folder.bytes("train-stream --init first > second", more.repeat(3));
    assert_eq!(folder.text("comp-parse -m second --to text", &more), "0:山→1I 1:川\n");
    assert_ne!(folder.text("comp-parse -m first --to text", &more), "0:山→1I 1:川\n");
    assert_eq!(folder.text("comp-parse -m second", eccentric()), eccentric());
}

#[test]
fn dev_is_scored_after_each_epoch() {
    let outcome = Folder::new()
        .with("dev", GOLD)
        .run("train-stream --epochs 3 --dev <(cat dev)", GOLD.repeat(5));
    let epochs: Vec<_> = outcome.stderr.lines().filter(|line| line.starts_with("epoch ")).collect();
    assert_eq!(epochs.len(), 3);
    assert_eq!(
        epochs[2],
        "epoch 3: dev accuracy 100.00; with its own bunsetsu, chunk F 100.00 and arc F 100.00"
    );
    assert!(outcome.stdout == bytes("train-stream --epochs 3", GOLD.repeat(5)));
}

#[test]
fn malformed_trees_are_skipped_and_counted() {
    let good = lattice(&[("a", "2D"), ("b", "2D"), ("c", "-1D")]);
    let bad = [
        ["1D", "0D", "3D", "-1D"],
        ["1D", "2D", "3D", "3D"],
        ["2D", "3D", "3D", "-1D"],
        ["1D", "-1D", "3D", "-1D"],
    ];
    let bad: String = bad.iter().map(|heads| lattice(&heads.map(|head| ("x", head)))).collect();
    let outcome = run("featurize | train-stream", format!("{good}{bad}EOS\n"));
    assert_eq!(
        outcome.stderr,
        "sentences: 1 used, 4 skipped\n  \
         2 with a head that is not a later bunsetsu, the first at <stdin>:8\n  \
         1 with crossing links, the first at <stdin>:26\n  \
         1 with a bunsetsu that has no head, the first at <stdin>:35\n"
    );
    assert!(outcome.stdout == bytes("train-stream", good));
}

#[test]
fn no_model_is_written_from_bad_or_unfinished_input() {
    let stream = bytes("featurize", GOLD);
    let cases = [
        (stream[..stream.len() - 8].to_vec(), "the stream is cut off"),
        (format!("{GOLD}oops\n").into_bytes(), "`oops` is not a token"),
        (bytes("featurize", MECAB), "no well-formed gold links"),
        (Vec::new(), "no well-formed gold links"),
    ];
    for (input, cause) in cases {
        for epochs in [1, 2] {
            let outcome = run(&format!("train-stream --epochs {epochs}"), &input);
            assert_fails(&outcome, cause);
            assert!(outcome.stdout.is_empty());
        }
    }
}

#[test]
fn only_several_epochs_need_the_disk() {
    assert_eq!(run("TMPDIR=absent train-stream --epochs 1", GOLD).status, 0);
    assert_fails(
        &run("TMPDIR=absent train-stream --epochs 2", GOLD),
        "set TMPDIR, or use --epochs 1",
    );
}

#[test]
fn a_model_goes_into_a_pipe_and_keeps_the_permissions_of_the_one_that_it_replaces() {
    let folder = Folder::new().with("gold", GOLD);
    folder.bytes("mkfifo pipe; cat pipe > copy & timeout 60 train-stream -o pipe gold && wait", "");
    let script = "touch m; chmod 640 m; train-stream -o m gold && cmp m copy && stat -c %a m";
    assert_eq!(folder.text(script, ""), "640\n");
}

#[test]
fn a_part_that_a_model_lacks_comes_from_the_built_in_one() {
    let english = include_str!("../data/words.conllu");
    let folder = Folder::new().with("en", english).with("ja", GOLD);
    folder.bytes("train-stream en > parser; train-stream --task pos en > tagger; dep-convert --to cabocha ja | train-stream > japanese", "");
    for (model, lender) in [("parser", "en-ewt"), ("japanese", "en")] {
        assert_eq!(
            folder.text(&format!("KAKARI_MODEL={model} seq-tag"), "Cats sleep.\n"),
            text(&format!("seq-tag -m {lender}"), "Cats sleep.\n")
        );
    }
    assert_eq!(
        folder.text("comp-parse -m tagger en", ""),
        folder.text("comp-parse -m en-ewt en", "")
    );
    let cases = folder
        .text("export KAKARI_MODEL=japanese; comp-parse --nbest 3 ja | rerank | sem-parse", "");
    assert!(cases.contains("<case:ヲ>"), "{cases}");
    folder.bytes("train-stream > other", conll("a/2/x b/0/root").replace("\tX\t", "\tQQ\t"));
    assert_fails(
        &folder.run("seq-tag -m other", "Cats sleep.\n"),
        "gives other tags than it knows",
    );
}

#[test]
fn fewer_bits_compress_better_and_give_the_same_trees() {
    let folder = Folder::new().with("gold", GOLD);
    let size = |bits| {
        folder.bytes(&format!("train-stream --weight-bits {bits} gold | tee m | gzip"), "").len()
    };
    assert!(size(8) > size(5));
    assert_eq!(
        folder.text("comp-parse -m m --to text gold", ""),
        text("dep-convert --to text", GOLD)
    );
}

#[test]
fn a_few_corrections_overturn_what_a_built_in_model_is_sure_of() {
    let recipes = "弱火で刻んだにんにくを炒める。\n中火で切った野菜を炒める。\n";
    let first_heads = "grep '^\\* 0' | cut -d ' ' -f 3";
    let folder = Folder::new().with("text", recipes);
    assert_eq!(folder.text(&format!("comp-parse text | {first_heads}"), ""), "1D\n1D\n");
    let script = "comp-parse text | sed 's/^\\* 0 1D/* 0 3D/' | train-stream --init ja-text > m";
    folder.bytes(script, "");
    assert_eq!(folder.text(&format!("comp-parse -m m text | {first_heads}"), ""), "3D\n3D\n");
}
