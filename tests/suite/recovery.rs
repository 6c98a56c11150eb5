//! A long job and what can befall it: bad sentences, limits, a full disk and a killed stage.

use crate::common::*;

const BAD: &str = "猫\t名詞\nEOS\n";

#[test]
fn a_bad_sentence_is_skipped_or_passed_wherever_it_stands() {
    let (good, parsed) = (MECAB.repeat(100), text("comp-parse", MECAB.repeat(100)));
    let input =
        [BAD.as_bytes(), good.as_bytes(), b"\xff\nEOS\n", good.as_bytes(), BAD.as_bytes()].concat();
    for jobs in [1, 3] {
        let skipped =
            run(&format!("featurize -j{jobs} --on-error skip | sr-parse | comp-parse"), &input);
        assert!(skipped.status == 0 && skipped.text() == parsed.repeat(2));
        assert!(
            skipped.stderr.ends_with("featurize: bad sentences skipped: 3\n"),
            "{}",
            skipped.stderr
        );

        let passed =
            run(&format!("featurize -j{jobs} --on-error pass | sr-parse | comp-parse"), &input);
        assert!(
            passed.status == 0
                && passed.stderr.contains("featurize: bad sentences passed on unparsed: 3\n")
        );
        let places: Vec<_> = passed.text().split(&parsed).collect();
        assert_eq!(places.len(), 3);
        assert!(
            places[0].starts_with("# unparsed: <stdin>:1: `猫\\t名詞` is not")
                && places[0].ends_with("\n# | 猫␉名詞\n# | EOS\nEOS\n")
        );
        assert!(places[1].starts_with(&format!(
            "# unparsed: <stdin>:{}: this line is not UTF-8",
            good.lines().count() + 3
        )));
    }
    assert_fails(&run("comp-parse", BAD), "bad sentences: 1, and stopped there");
}

#[test]
fn a_passed_sentence_keeps_its_mark_through_every_format() {
    let english = conll("a b") + "1\tbad\n\n" + &conll("c d");
    for (input, formats) in [
        (MECAB.to_owned() + BAD + MECAB, ["mecab", "jsonl", "stream"]),
        (english, ["conllu", "jsonl", "stream"]),
    ] {
        let expected = text("comp-parse --on-error pass", &input);
        for format in formats {
            let through = format!("dep-convert --on-error pass --to {format}");
            assert_eq!(text(&format!("{through} | comp-parse"), &input), expected, "{format}");
            assert_eq!(
                text(&format!("{through} | comp-parse --on-error skip"), &input),
                text("comp-parse --on-error skip", &input)
            );
        }
    }
    let lines = json_lines(&text(
        "seq-tag --on-error pass | comp-parse --to jsonl",
        "Fine.\n\nBad\0.\nFine too.\n",
    ));
    assert!(
        lines.len() == 3 && lines[1]["error"].as_str().unwrap().starts_with("<stdin>:3: "),
        "{lines:?}"
    );
}

#[test]
fn a_later_stage_passes_what_it_cannot_do() {
    let [good, bad] = ["1D", "0D"].map(|head| lattice(&[("a", head), ("b", "-1D")]));
    for feed in ["cat", "featurize", "featurize --to jsonl"] {
        let parsed = text(
            &format!("{feed} | comp-parse --keep-links --on-error pass --to text"),
            [&*good, &bad, &good, &bad].concat(),
        );
        assert_eq!(
            Vec::from_iter(parsed.lines().map(|line| line.starts_with("# unparsed"))),
            [false, true, false, true],
            "{feed}"
        );
    }
    // No sentence would fare better with the wrong model, or in a cut-off stream.
    assert_fails(&run("sem-parse -m ja-juman --on-error skip", conll("a b")), "is for JUMAN");
    assert_fails(&run("featurize | head -c 999 | comp-parse --on-error skip", GOLD), "cut off");
}

#[test]
fn training_scoring_and_aligning_go_on_too() {
    let spoiled = GOLD.replacen("赤い あかい", "赤い", 1);
    let rest = GOLD.split_once("EOS\n").unwrap().1;
    assert!(bytes("train-stream --on-error skip", &spoiled) == bytes("train-stream", rest));
    let folder =
        Folder::new().with("gold", GOLD).with("tokens", bytes("dep-convert --to mecab", GOLD));
    let scores = &json_lines(&folder.text("dep-eval --on-error skip --json gold", &spoiled))[0];
    assert_eq!((&scores["arcs"]["right"], &scores["arcs"]["gold"]), (&7.into(), &10.into()));
    assert_eq!(
        folder.text("align --on-error skip --tokens tokens", &spoiled).matches("EOS").count(),
        3
    );
    let graphs =
        run("sem-parse --from graph --on-error pass", "{\"nodes\":1}\n{\"nodes\":1,\"arcs\":[]}\n");
    assert!(
        json_lines(graphs.text()).iter().map(|line| line["error"].is_string()).eq([true, false])
    );
}

#[test]
fn long_sentences_parse_and_limits_refuse_in_little_memory() {
    let tokens = |count| {
        MECAB.replace("EOS\n", "").split_inclusive('\n').cycle().take(count).collect::<String>()
            + "EOS\n"
    };
    for stage in [PARSE, "sem-parse", "comp-parse --nbest 5 | rerank"] {
        assert_eq!(
            text(stage, tokens(5000)).lines().filter(|line| line.contains('\t')).count(),
            5000
        );
    }
    assert_eq!(
        text("seq-tag | comp-parse --to text", "the cat sat and ".repeat(1250))
            .matches('→')
            .count(),
        5000
    );
    for (stage, input, message) in [
        ("comp-parse", tokens(20_001), "<stdin>:20001: this sentence has more than 20000 tokens"),
        (
            "comp-parse --from mecab",
            "あ".repeat(3 << 20) + "\nEOS\n",
            "<stdin>:1: no sentence ends within 8 MB",
        ),
        ("comp-parse --nbest 1000", tokens(5000), "a list of 100 at most; lower --nbest"),
    ] {
        let input = input + MECAB;
        assert_fails(&run(&format!("ulimit -v 200000; {stage} -j1"), &input), message);
        assert_eq!(
            text(&format!("{stage} --on-error skip | dep-convert --to text"), &input)
                .lines()
                .count(),
            3
        );
    }
    assert_fails(
        &run("ulimit -v 200000; seq-tag -j1 < /dev/zero", ""),
        "no sentence ends within 1 MB",
    );
    let huge_frame = [&bytes("featurize", "")[..23], &[0xff; 8]].concat();
    assert_fails(&run("ulimit -v 200000; comp-parse -j1", huge_frame), "the stream is damaged");
}

#[test]
fn a_full_disk_and_a_killed_stage_fail() {
    for stage in ["comp-parse", "featurize", "train-stream", "dep-eval g"] {
        assert_fails(
            &Folder::new().with("g", GOLD).run(&format!("{stage} > /dev/full"), GOLD),
            "No space left",
        );
    }
    for signal in ["KILL", "INT"] {
        let script = format!(
            "set +o pipefail; while cat g; do :; done | timeout -s {signal} 0.3 featurize | comp-parse --to html | tail -n 2; exit ${{PIPESTATUS[2]}}"
        );
        let outcome = Folder::new().with("g", GOLD).run(&script, "");
        assert_fails(&outcome, "the stream is cut off");
        assert!(!outcome.text().contains("</html>"));
    }
}

#[test]
fn a_model_file_is_written_whole_or_not_at_all() {
    let folder = Folder::new().with("g", GOLD).with("m", "old");
    assert_fails(&folder.run("train-stream -o m", "bad\n"), "is not a token");
    assert_fails(
        &folder.run("trap '' XFSZ; ulimit -f 100; train-stream -o m g", ""),
        "cannot write",
    );
    assert_eq!(folder.text("cat m; ls -A", ""), "oldg\nm\n");
    assert!(folder.bytes("train-stream -o m g; cat m", "") == bytes("train-stream", GOLD));
    assert_fails(&folder.run("train-stream -o absent/m", GOLD), "cannot write absent/m");
}

#[test]
fn training_resumes_from_a_checkpoint_to_the_same_model() {
    let english = include_str!("../../examples/sentences.conllu").repeat(8);
    for (corpus, flags) in [
        (GOLD.repeat(6), "--epochs 1"),
        (GOLD.repeat(2), "--epochs 3"),
        (english.clone(), "--epochs 2"),
        (english, "--epochs 1 --task pos"),
    ] {
        let folder = Folder::new().with("g", &corpus);
        let train = format!("train-stream {flags} --checkpoint c --checkpoint-every 13");
        assert_fails(&folder.run(&format!("{train} g > /dev/full"), ""), "No space left");
        assert_fails(
            &folder.run(&format!("{train} -C 0.1 g"), ""),
            "other input, or with other flags; remove it",
        );
        let resumed = folder.run(&format!("{train} g && test ! -e c"), "");
        assert!(
            resumed.status == 0 && resumed.stderr.contains("resuming after"),
            "{}",
            resumed.stderr
        );
        assert!(resumed.stdout == bytes(&format!("train-stream {flags}"), &corpus), "{flags}");
    }
}

#[test]
fn an_average_knows_what_each_shard_taught() {
    // Only the words tell these two trees apart.
    let first = lattice(&[("山", "1D"), ("川", "2D"), ("海", "3D"), ("空", "-1D")]);
    let second = lattice(&[("森", "3D"), ("道", "3D"), ("橋", "3D"), ("島", "-1D")]);
    let corpus = format!("{first}{second}");
    let folder = Folder::new()
        .with("a", bytes("train-stream", first.repeat(9)))
        .with("b", bytes("train-stream", second.repeat(9)));
    let right_arcs = |models: &str| {
        let script = format!(
            "cat > g; train-stream --average {models} > m; comp-parse -m m g | dep-eval --json g"
        );
        json_lines(&folder.text(&script, &corpus))[0]["arcs"]["right"].as_u64().unwrap()
    };
    assert!(right_arcs("a b") > right_arcs("a").max(right_arcs("b")));
    assert_fails(
        &folder.run("train-stream --algorithm sassano > c; train-stream --average a c", GOLD),
        "not trained with the same flags",
    );
    let words = Folder::new()
        .with("a", bytes("train-stream", conll("a/2/x b/0/root")))
        .with("b", bytes("train-stream", conll("a/0/root b/1/x")));
    assert_fails(&words.run("train-stream --average a b", ""), "numbered differently");
}
