//! Checks on the real corpora, in the folder that `KAKARI_CORPORA` names.
//! Run them with `cargo test corpora -- --ignored`.

use crate::common::*;

fn unzipped(files: &str) -> Vec<u8> {
    let folder =
        std::env::var("KAKARI_CORPORA").expect("KAKARI_CORPORA names the corpora's folder");
    let folder = std::fs::canonicalize(folder).unwrap();
    bytes(&format!("gzip -dc '{}'/{files}", folder.display()), "")
}

fn corpus(split: &str) -> Vec<u8> {
    unzipped(&format!("{{wac,kwdlc}}-{split}.knp.gz"))
}

#[test]
#[ignore = "needs the corpora"]
fn the_built_in_model_keeps_its_dev_accuracy() {
    let folder = Folder::new().with("dev", corpus("dev"));
    for (flag, least) in [("", 90.5), ("--rechunk", 86.0)] {
        let script = format!("featurize {flag} dev | sr-parse | comp-parse | dep-eval --json dev");
        let arc_f = json_lines(&folder.text(&script, ""))[0]["arcs"]["f"].as_f64().unwrap();
        assert!(arc_f >= least, "{script}: {arc_f}");
    }
}

#[test]
#[ignore = "needs the corpora"]
fn the_corpora_come_back_byte_for_byte() {
    for split in ["train", "dev", "test"] {
        let corpus = corpus(split);
        assert!(bytes("dep-convert --to knp", &corpus) == corpus, "{split}");
        assert!(bytes("dep-convert --to jsonl | dep-convert", &corpus) == corpus, "{split}");
    }
}

#[test]
#[ignore = "needs the corpora and MeCab"]
fn each_built_in_model_keeps_its_accuracy_on_raw_dev_text() {
    let tokenize = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/tokenize");
    let folder = Folder::new().with("dev", corpus("dev"));
    for (dictionary, least) in [("juman", 84.8), ("unidic", 84.8), ("ipadic", 79.5)] {
        let script = format!(
            "dep-convert --to mecab dev | dep-convert --to text | '{tokenize}' {dictionary} \
             | {PARSE} | dep-eval --json dev"
        );
        let arc_f = json_lines(&folder.text(&script, ""))[0]["arcs"]["f"].as_f64().unwrap();
        assert!(arc_f >= least, "{dictionary}: {arc_f}");
    }
}

#[test]
#[ignore = "needs the corpora"]
fn the_english_model_keeps_its_dev_accuracy() {
    let folder = Folder::new().with("dev", unzipped("ewt-dev.conllu.gz"));
    let outcome = folder.run(&format!("< dev {PARSE} | dep-eval --json dev"), "");
    assert_eq!(outcome.stderr, "");
    let scores = &json_lines(outcome.text())[0];
    assert!(scores["uas"]["f"].as_f64() >= Some(90.6) && scores["las"]["f"].as_f64() >= Some(88.2));
}

#[test]
#[ignore = "needs the corpora"]
fn sem_parse_keeps_its_dev_accuracy_and_breaks_no_constraint() {
    let folder = Folder::new().with("dev", corpus("dev"));
    let parsed = folder.text("sem-parse --to jsonl dev", "");
    json_lines(&parsed).iter().for_each(assert_well_formed);
    let scores = &json_lines(&folder.text("dep-eval --json dev", parsed))[0];
    assert!(
        scores["arcs"]["f"].as_f64() >= Some(90.5) && scores["cases"]["f"].as_f64() >= Some(80.0)
    );
}

#[test]
#[ignore = "needs the corpora"]
fn arguments_keep_their_dev_accuracy() {
    let folder = Folder::new().with("ja", corpus("dev")).with("en", unzipped("ewt-dev.conllu.gz"));
    let blank = r#"awk -F '\t' -v OFS='\t' '$1 ~ /^[0-9]+\./ { next } NF == 10 { $9 = "_" } 1'"#;
    for (parse, gold, least) in [
        ("dep-convert --to mecab ja | dep-convert --to text | sem-parse --sentences line --to jsonl".into(), "ja", 74.6),
        (format!("{blank} en | sem-parse --keep-links"), "en", 99.0),
    ] {
        let script = format!("{parse} | dep-eval --arguments --json {gold}");
        let score = &json_lines(&folder.text(&script, ""))[0]["arguments"]["f"];
        assert!(score.as_f64() >= Some(least), "{gold}: {score}");
    }
}

#[test]
#[ignore = "needs the corpora"]
fn the_english_tagger_keeps_its_accuracy_on_plain_dev_text() {
    let folder = Folder::new().with("dev", unzipped("ewt-dev.conllu.gz"));
    let script = format!("sed -n 's/^# text = //p' dev | seq-tag | {PARSE} | dep-eval --json dev");
    let scores = &json_lines(&folder.text(&script, ""))[0];
    for (key, least) in [("words", 99.2), ("upos", 95.6), ("xpos", 94.9), ("las", 87.1)] {
        assert!(scores[key]["f"].as_f64() >= Some(least), "{key}: {}", scores[key]);
    }
}

#[test]
#[ignore = "needs the corpora"]
fn the_built_in_tokenizer_and_its_parser_keep_their_dev_accuracy() {
    let raw = "dep-convert --to mecab dev | dep-convert --to text";
    for (dev, least) in
        [(corpus("dev"), [97.6, 94.9, 85.8]), (unzipped("knb-dev.knp.gz"), [97.0, 94.8, 82.5])]
    {
        let folder = Folder::new().with("dev", dev);
        let scores = |command: &str| {
            json_lines(&folder.text(&format!("{raw} | {command} --json dev"), "")).remove(0)
        };
        let (tokens, trees) =
            (scores("tokenize | dep-eval --tokens"), scores(&format!("{PARSE} | dep-eval")));
        for (score, least) in
            [&tokens["segmentation"], &tokens["with_pos"], &trees["arcs"]].into_iter().zip(least)
        {
            assert!(score["f"].as_f64() >= Some(least), "{score} is below {least}");
        }
    }
}

#[test]
#[ignore = "needs the corpora"]
fn ja_ud_keeps_its_accuracy_on_raw_dev_text() {
    let folder = Folder::new().with("dev", unzipped("ja-gsd-ne-dev.conllu.gz"));
    folder.bytes(
        "sed -n 's/^# text = //p' dev | comp-parse -m ja-ud --entities --sentences line > parsed",
        "",
    );
    let scores = |flag| {
        json_lines(&folder.text(&format!("dep-eval {flag} --json dev < parsed"), "")).remove(0)
    };
    let (words, names) = (scores(""), scores("--entities"));
    for (score, least) in [
        (&words["words"], 98.8),
        (&words["upos"], 97.3),
        (&words["las"], 91.0),
        (&names["entities"], 73.0),
    ] {
        assert!(score["f"].as_f64() >= Some(least), "{score} is below {least}");
    }
}

#[test]
#[ignore = "needs the corpora and MeCab"]
fn the_japanese_entities_keep_their_dev_accuracy_on_each_kind_of_tokens() {
    let folder = Folder::new().with("dev", corpus("dev"));
    let mecab = |name| format!("'{}/scripts/tokenize' {name}", env!("CARGO_MANIFEST_DIR"));
    for (tokens, least) in [
        ("cat".into(), 75.9),
        (mecab("juman"), 74.0),
        (mecab("ipadic"), 73.0),
        (mecab("unidic"), 75.4),
    ] {
        let script = format!(
            "dep-convert --to mecab dev | dep-convert --to text | {tokens} | seq-tag --entities \
             | dep-eval --entities --json dev"
        );
        let score = &json_lines(&folder.text(&script, ""))[0]["entities"]["f"];
        assert!(score.as_f64() >= Some(least), "{tokens}: {score}");
    }
}

/// Universal NER marks no dates or amounts, and has shorter names for its kinds.
#[test]
#[ignore = "needs the corpora"]
fn the_english_entities_keep_their_dev_accuracy() {
    let folder = Folder::new().with("dev", unzipped("uner-ewt-dev.iob2.gz"));
    let script = r#"awk -F '\t' '/^[0-9]/ { print $2, $3 } !NF' dev > gold
        sed -n 's/^# text = //p' dev | seq-tag --entities --lang en --sentences line --to conllu |
        sed -E 's/(NE=.-)(PERSON|LOCATION|ORGANIZATION)/\1\2!/; s/NE=.-[A-Z]+(\||$)/X=X\1/; s/(NE=.-...)[A-Z]*!/\1/' |
        dep-eval --entities --json gold"#;
    let score = &json_lines(&folder.text(script, ""))[0]["entities"]["f"];
    assert!(score.as_f64() >= Some(73.0), "{score}");
}

#[test]
#[ignore = "needs the corpora"]
fn a_search_that_skips_loses_no_match_in_real_text() {
    let japanese =
        bytes("dep-convert --to mecab | dep-convert --to text", unzipped("kwdlc-dev.knp.gz"));
    let english = bytes("sed -n 's/^# text = //p'", unzipped("ewt-dev.conllu.gz"));
    let folder = Folder::new().with("ja", japanese).with("en", english);
    for (arguments, requests) in [("ja", 30), ("-m ja-ud ja", 10), ("en", 12)] {
        crate::skipping::check(&folder, arguments, requests);
    }
}
