//! Sentences that the built-in English model gets wrong, each with its right answer.
//! `cargo test known_mistakes -- --ignored` shows whether a new model mends them.

use crate::common::*;

#[test]
#[ignore = "the model takes the noun for a name"]
fn a_capital_at_the_start_makes_no_name() {
    assert_eq!(text("comp-parse | cut -s -f 3", "Geese flew."), "goose\nfly\n.\n");
}

#[test]
#[ignore = "the model takes the clause for a compound"]
fn a_clause_after_a_copula_has_an_outer_subject() {
    let labels = text("comp-parse | cut -s -f 2,8", "The problem is the door sticks.");
    assert!(
        labels.contains("problem\tnsubj:outer\n") && labels.contains("door\tnsubj\n"),
        "{labels}"
    );
}

#[test]
#[ignore = "the model takes the comparative for a plain adjective"]
fn a_comparative_has_its_lemma() {
    assert!(text("comp-parse | cut -s -f 3", "I wish the pillow were firmer.").contains("firm\n"));
}

#[test]
#[ignore = "the model joins the second verb to the noun"]
fn a_verb_is_joined_to_a_verb() {
    let rows =
        text("dep-grep --preset events", "The baker kneads dough and bakes rolls and cakes.");
    assert!(rows.contains("baker\tbake\troll"), "{rows}");
}
