//! Bad input: a message, exit status 1, and everything before it written whole.

use crate::common::*;

const NOUN: &str = "猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0 NIL\n";

#[test]
fn a_bad_line_is_named_and_the_sentences_before_it_are_written() {
    let good = GOLD.repeat(300);
    let cases = [
        (
            "* 1D\n猫 ねこ 猫 名詞 6\nEOS\n".to_owned(),
            2,
            "`猫 ねこ 猫 名詞 6` is not a KNP or Juman++ token",
        ),
        (format!("* 1X\n{NOUN}EOS\n"), 1, "`* 1X` is neither a token nor a phrase line"),
        (format!("* 1D\n* -1D\n{NOUN}EOS\n"), 2, "the bunsetsu before this line has no tokens"),
        (
            format!("{NOUN}* -1D\n{NOUN}EOS\n"),
            2,
            "the sentence's first bunsetsu starts after its first token",
        ),
        (format!("* 1 -1D\n{NOUN}EOS\n"), 1, "bunsetsu 1 stands where 0 was due"),
        (format!("+ -1D\n{NOUN}EOS\n"), 1, "a basic phrase (`+`) stands outside any bunsetsu"),
        (
            format!("{NOUN}# S-ID:2\n{NOUN}EOS\n"),
            2,
            "the comment `# S-ID:2` stands inside a sentence",
        ),
        (
            "猫\t名詞,普通名詞,*,*,猫,ねこ,*\nEOS\n".to_owned(),
            1,
            "`猫\\t名詞,普通名詞,*,*,猫,ねこ,*` is a MeCab (JUMAN dictionary) token",
        ),
    ];
    for (bad, offset, cause) in cases {
        let folder = Folder::new().with("in.knp", format!("{good}{bad}{GOLD}"));
        for jobs in [1, 3] {
            let outcome =
                folder.run(&format!("featurize -j{jobs} in.knp | sr-parse | comp-parse"), "");
            assert_fails(
                &outcome,
                &format!("featurize: in.knp:{}: {cause}", good.lines().count() + offset),
            );
            assert_fails(&outcome, "comp-parse: <stdin>: the stream is cut off");
            assert!(outcome.text() == good, "{cause}");
        }
    }
}

#[test]
fn input_of_another_kind_is_told_what_to_do() {
    let cases: [(&[u8], &str); 5] = [
        (b"EOS\ncaf\xe9s\nEOS\n", "<stdin>:2: this line is not UTF-8"),
        (b"{\"version\":9}\n", "<stdin>:1: this line has version 9"),
        (b"{\"version\":1}\n", "<stdin>:1: not a sentence as `--to jsonl` writes it"),
        (b"{\"body\":\"x\"}\n", "<stdin>: no record has the field `text` or `content`"),
        (b"# S-ID:1\r* -1D\rEOS\r", "<stdin>:1: this line ends in a bare carriage return"),
    ];
    for (input, message) in cases {
        assert_fails(&run("comp-parse", input), message);
    }
    assert_fails(
        &run("dep-convert", "The cat sat.\n"),
        "<stdin>:1: `The cat sat.` is not a token; for raw English, put `tokenize`",
    );
    assert_fails(
        &run("comp-parse --from mecab", "あ".repeat(3 << 20)),
        "<stdin>:1: no sentence ends within 8 MB",
    );
    assert_fails(&run("comp-parse --from kyoto", GOLD), "<stdin>:4: `花子 はなこ");
    assert_fails(&run("dep-convert --to knp", MECAB), "<stdin>:1: this sentence has no bunsetsu");
}

#[test]
fn a_failure_before_any_sentence_still_fails_the_last_stage() {
    for first in ["featurize absent.knp", "featurize -m absent.model"] {
        let outcome = run(&format!("set +o pipefail; {first} | sr-parse | comp-parse"), GOLD);
        assert_fails(&outcome, "absent.");
    }
}

#[test]
fn a_cut_or_altered_stream_is_never_taken_for_whole() {
    let stream = bytes("featurize", GOLD);
    let places =
        (1..40).chain((40..stream.len()).step_by(211)).chain(stream.len() - 9..stream.len());
    for at in places {
        assert_fails(&run("comp-parse", &stream[..at]), "the stream is cut off");
        // Bytes 19 to 22 name the feature set; with another, the atoms are simply made again.
        let mut altered = stream.clone();
        altered[at] ^= 0x10;
        let outcome = run("comp-parse", altered);
        if (19..23).contains(&at) {
            assert_eq!((outcome.status, outcome.text()), (0, GOLD));
        } else {
            assert_eq!(outcome.status, 1, "byte {at}");
            assert!(outcome.stdout.is_empty() || outcome.text() == GOLD, "byte {at}");
        }
    }
}

#[test]
fn a_bad_model_is_told_apart() {
    let model = bytes("train-stream --epochs 1", GOLD);
    let altered = |at: usize| {
        let mut model = model.clone();
        model[at] ^= 2;
        model
    };
    for (file, cause) in [
        (Vec::new(), "the model is empty or cut off"),
        (model[..model.len() - 1].to_vec(), "the model is empty or cut off"),
        (altered(model.len() / 2), "the model is damaged"),
        (altered(14), "the model has format version 3"),
        (GOLD.into(), "not a kakari model"),
    ] {
        let folder = Folder::new().with("m", file);
        for script in ["comp-parse -m m", "KAKARI_MODEL=m comp-parse", "train-stream --init m"] {
            let outcome = folder.run(script, GOLD);
            assert_fails(&outcome, &format!(": m: {cause}"));
            assert!(outcome.stdout.is_empty());
        }
    }
    assert_fails(&run("comp-parse", model), "this is a model; give it with -m");
}

#[test]
fn stages_with_different_models_say_so() {
    let folder = Folder::new().with("m", bytes("train-stream", GOLD));
    for script in
        ["featurize -m m | sr-parse | comp-parse", "featurize | sr-parse -m m | comp-parse"]
    {
        let outcome = folder.run(script, GOLD);
        assert_eq!(
            outcome.stderr.matches("warning: an earlier stage ran with a different model").count(),
            1
        );
        assert_eq!((outcome.status, outcome.text()), (0, GOLD));
    }
    assert_eq!(folder.run(&format!("export KAKARI_MODEL=m; {PARSE}"), MECAB).stderr, "");
}

#[test]
fn links_that_no_tree_can_hold_are_not_kept() {
    let good = lattice(&[("a", "1D"), ("b", "-1D")]);
    for (heads, cause) in [
        (["2D", "3D", "-1D", "-1D"], "the link of bunsetsu 1 crosses another"),
        (["-1D", "0D", "-1D", "-1D"], "the head of bunsetsu 1 is not a later bunsetsu"),
        (["9D", "-1D", "-1D", "-1D"], "the head of bunsetsu 0 is not a later bunsetsu"),
    ] {
        let input = good.clone() + &lattice(&heads.map(|head| ("c", head))) + &good;
        let outcome = run("featurize | comp-parse --keep-links --to text", input);
        assert_fails(
            &outcome,
            &format!("<stdin>:6: the links of this sentence cannot be kept: {cause}"),
        );
        assert_eq!(outcome.text(), "0:a→1D 1:b\n");
    }
    let split_word = lattice(&[("旅行", "1D"), ("鞄", "-1D")]);
    assert_fails(
        &run("featurize --rechunk | comp-parse --keep-links", split_word),
        "drop --rechunk",
    );
}

#[test]
fn edited_json_lines_are_checked() {
    let lines = text("sr-parse --to jsonl", GOLD);
    for (old, new, cause) in [
        ("\"head\":3", "\"head\":0", "the links of this sentence cannot be kept"),
        ("\"start\":2", "\"start\":99", "`units` must cover the tokens"),
        ("\"surface\":\"花子\"", "\"surface\":\"太郎\"", "`tokens` differ from `source`"),
    ] {
        assert_fails(
            &run("comp-parse", lines.replacen(old, new, 1)),
            &format!("<stdin>:1: {cause}"),
        );
    }
}

#[test]
fn bad_usage_has_status_2() {
    for script in [
        "featurize --to nothing",
        "sr-parse -j 0",
        "featurize --explain --to knp",
        "train-stream --epochs 0",
        "train-stream -C nan",
        "dep-eval",
        "dep-eval -",
    ] {
        assert_eq!(run(script, GOLD).status, 2, "{script}");
    }
}

#[test]
fn odd_spaces_between_fields_are_named() {
    for line in
        ["猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0 NIL", "猫 ねこ * 名詞 普通名詞 * *", "* 0 -1D"]
    {
        for space in ["\u{a0}", "\u{3000}"] {
            let input = format!("{}\nEOS\n", line.replace(' ', space));
            assert_fails(
                &run("featurize", input),
                "has no-break or wide spaces between its fields",
            );
        }
    }
}
