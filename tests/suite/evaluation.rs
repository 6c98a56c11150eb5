//! `dep-eval`, against counts made on paper.

use crate::common::*;
use serde_json::{Value, json};

fn scores(gold: &str, system: &str) -> Value {
    json_lines(&Folder::new().with("gold", gold).text("dep-eval --json gold", system)).remove(0)
}

fn counts(tally: &Value) -> [u64; 3] {
    ["right", "gold", "system"].map(|key| tally[key].as_u64().unwrap())
}

fn five(links: [&str; 5]) -> String {
    lattice(&["あ", "い", "う", "え", "お"].into_iter().zip(links).collect::<Vec<_>>())
}

#[test]
fn accuracy_distance_and_type() {
    let gold = five(["4D", "2P", "4D", "4D", "-1D"]);
    let system = five(["1D", "2D", "4D", "4D", "-1D"]);
    let scores = scores(&gold.repeat(2), &(system + &gold));
    assert_eq!(scores["dependency_accuracy"], json!(87.5));
    assert_eq!(scores["typed_accuracy"], json!(75.0));
    assert_eq!(scores["sentence_accuracy"], json!(50.0));
    assert_eq!(counts(&scores["by_distance"]["1"]), [4, 4, 5]);
    assert_eq!(counts(&scores["by_distance"]["2-5"]), [3, 4, 3]);
    assert_eq!(counts(&scores["by_type"]["P"]), [1, 2, 1]);
    assert_eq!(counts(&scores["by_type"]["D"]), [5, 6, 7]);
}

#[test]
fn distance_classes_end_at_1_5_and_9() {
    let star = lattice(&[[("あ", "11D"); 11].as_slice(), &[("ん", "-1D")]].concat());
    let scores = scores(&star, &star);
    let classes = ["1", "2-5", "6-9", "10+"].map(|class| counts(&scores["by_distance"][class])[0]);
    assert_eq!(classes, [1, 4, 4, 2]);
}

#[test]
fn a_partial_parse_has_precision_and_coverage() {
    let scores =
        scores(&five(["4D", "2D", "4D", "4D", "-1D"]), &five(["-1D", "2D", "3D", "-1D", "-1D"]));
    assert_eq!(scores["coverage"], json!(50.0));
    assert_eq!(scores["decided_precision"], json!(50.0));
    assert_eq!(scores["dependency_accuracy"], json!(25.0));
}

#[test]
fn other_tokens_and_bunsetsu_are_matched_by_their_characters() {
    let gold =
        lattice(&[("Ａ　あ", "1D"), ("い", "4D"), ("う", "3D"), ("え", "4D"), ("お", "-1D")]);
    let system = lattice(&[("Aあ", "1D"), ("い", "3D"), ("うえ", "3D"), ("お", "-1D")]);
    let scores = scores(&gold, &system);
    assert_eq!(counts(&scores["chunks"]), [3, 5, 4]);
    assert_eq!(counts(&scores["arcs"]), [2, 4, 3]);
    assert_eq!(scores["arcs"]["f"], json!(400.0 / 7.0));
}

#[test]
fn the_table_shows_a_stream_against_its_gold() {
    let table = Folder::new()
        .with("gold", GOLD)
        .text("comp-parse --to stream | dep-eval <(featurize gold)", GOLD);
    assert!(table.starts_with("dependency accuracy  100.00  10/10\n"), "{table}");
}

#[test]
fn sentences_that_do_not_pair_up_are_an_error() {
    let (one, other) = (lattice(&[("猫", "-1D")]), lattice(&[("犬", "-1D")]));
    let folder = Folder::new().with("gold", one.repeat(2));
    for (system, message) in [
        (one.clone(), "gold:4: the system's output ends before this sentence"),
        (one.repeat(3), "<stdin>:7: the gold file ends before this sentence"),
        (one.clone() + &other, "<stdin>:4: this sentence, `犬`, is not the one at gold:4, `猫`"),
        (text("dep-convert --to mecab", &one), "<stdin>:1: this sentence has no bunsetsu"),
    ] {
        let outcome = folder.run("dep-eval gold", system);
        assert_fails(&outcome, message);
        assert!(outcome.stdout.is_empty());
    }
}

#[test]
fn a_gold_head_outside_its_sentence_gets_a_warning() {
    let folder = Folder::new().with("gold", lattice(&[("猫", "2D"), ("犬", "-1D")]));
    let outcome = folder.run("comp-parse gold | dep-eval gold", "");
    assert!(outcome.stderr.contains("gold:1: a gold head lies outside"), "{}", outcome.stderr);
}

#[test]
fn words_are_scored_across_different_sentences() {
    let gold = conll("Dogs/2/nsubj bark/0/root") + &conll("Cats/2/nsubj purr/0/root");
    let joined = conll("Dogs/2/nsubj bark/0/root Cats/4/nsubj purr/2/parataxis");
    assert_eq!(counts(&scores(&gold.repeat(2), &(joined.clone() + &gold))["las"]), [7, 8, 8]);
    assert_eq!(counts(&scores(&(joined + &gold), &gold.repeat(2))["las"]), [7, 8, 8]);
}
