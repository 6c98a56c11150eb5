//! The network for words: how it is trained, and that it answers to every flag.

use crate::common::*;

const TREES: &str = include_str!("../../examples/sentences.conllu");
const PROSE: &str = "When the rain stopped, we walked home along the canal and bought some bread.\n\
                     The maps that my sister keeps in the attic are old, so nobody may touch them.\n\
                     Prices of tin and copper fell again in March as buyers from abroad stayed away.\n";
const LEARN: &str = "train-stream --scorer network --lang en";
const BLANK: &str = r#"awk -F '\t' -v OFS='\t' 'NF == 10 { $7 = $8 = $9 = "_" } 1'"#;

fn links(conllu: &str) -> String {
    text("cut -s -f 2,4,5,7,8", conllu)
}

#[test]
fn a_network_learns_tags_and_links_and_its_bytes_depend_on_the_seed_alone() {
    let folder = Folder::new().with("gold", TREES.repeat(5));
    let outcome = folder.run(&format!("{LEARN} --dev gold gold > model"), "");
    assert!(outcome.stderr.contains("epoch 12: dev UAS 100.00"), "{}", outcome.stderr);
    let words = folder.text("cut -s -f 2 gold | sed 's/^\\.$/.\\n/'", "");
    let parsed = folder.quietly("comp-parse -m model --from vertical", words);
    assert_eq!(links(&parsed), links(&TREES.repeat(5)));
    folder.bytes(&format!("KAKARI_SIMD=none {LEARN} < gold | cmp - model"), "");
    folder.bytes(&format!("! {LEARN} --seed 2 gold | cmp -s - model"), "");
}

#[test]
fn a_few_trees_adapt_the_built_in_network_and_it_keeps_the_rest() {
    let (sentence, unusual) = ("Hens peck corn.\n", "s/\\tobj\\t2:obj/\\tobl:food\\t_/");
    let folder = Folder::new();
    let gold = folder
        .text(&format!("comp-parse | sed '{unusual}'"), sentence.repeat(60) + &PROSE.repeat(20));
    folder.bytes("train-stream --init en > model", gold);
    assert!(folder.quietly("comp-parse -m model --to text", sentence).contains("obl:food"));
    assert_eq!(
        folder.quietly("comp-parse -m model --to text", "She sent him a letter."),
        text("comp-parse --to text", "She sent him a letter.")
    );
}

#[test]
fn a_run_that_goes_on_from_its_checkpoint_ends_in_the_same_bytes() {
    let folder = Folder::new().with("gold", TREES.repeat(4));
    let learn = format!("{LEARN} --epochs 3 gold");
    let resumable = format!("{learn} --checkpoint saved --checkpoint-every 7");
    let outcome = folder.run(&format!("! {resumable} > /dev/full && {resumable}"), "");
    assert!(outcome.stderr.contains("resuming after"), "{}", outcome.stderr);
    assert!(outcome.stdout == folder.bytes(&learn, ""));
}

#[test]
fn neither_the_instructions_nor_the_route_nor_the_neighbours_change_a_parse() {
    let expected = text("comp-parse --probabilities --keys units", PROSE.repeat(30));
    for script in [
        "KAKARI_SIMD=none comp-parse",
        "KAKARI_SIMD=avx2 comp-parse",
        "featurize | sr-parse | comp-parse",
        "sr-parse --to jsonl | comp-parse",
    ] {
        let script = format!("{script} --probabilities --keys units");
        assert!(text(&script, PROSE.repeat(30)) == expected, "{script}");
    }
    let alone = PROSE.lines().map(|line| text("comp-parse --probabilities --keys units", line));
    assert!(String::from_iter(alone).repeat(30) == expected);
}

#[test]
fn the_first_pass_leaves_its_doubts_open() {
    let partial = text("sr-parse --to text", PROSE);
    assert!((1..15).contains(&partial.matches("→?").count()), "{partial}");
}

#[test]
fn given_tags_stay_and_given_links_are_not_seen() {
    let odd = TREES.replace("\tNOUN\t", "\tPROPN\t");
    let parsed = text("comp-parse", &odd);
    assert_eq!(text("cut -s -f 1-6", &parsed), text("cut -s -f 1-6", &odd));
    assert_eq!(links(&text(&format!("{BLANK} | comp-parse"), &odd)), links(&parsed));
}

#[test]
fn kept_links_stay_even_where_they_cross() {
    let parsed = text("comp-parse --keep-links | cut -s -f 7,8", conll("a/3/x b/4/y c d e/1"));
    let rows = Vec::from_iter(parsed.lines());
    assert_eq!(rows[..2], ["3\tx", "4\ty"]);
    assert!(rows[4].starts_with("1\t") && !parsed.contains('_'), "{parsed}");
    assert_eq!(parsed.matches("0\troot").count(), 1);
}

#[test]
fn a_list_starts_with_the_parse_and_its_trees_differ() {
    let parses = json_lines(&text("comp-parse --to jsonl", PROSE));
    for (listed, parse) in
        json_lines(&text("comp-parse --nbest 6 --to jsonl", PROSE)).iter().zip(parses)
    {
        assert_eq!(listed["units"], parse["units"]);
        let trees = listed["nbest"].as_array().unwrap();
        let heads =
            std::collections::HashSet::<_>::from_iter(trees.iter().map(|own| &own["heads"]));
        assert!(heads.len() == trees.len() && trees.len() > 3);
        assert!(trees.is_sorted_by(|a, b| a["score"].as_f64() >= b["score"].as_f64()));
    }
    assert_eq!(text("comp-parse --nbest 6 | rerank | grep -c root", PROSE), "3\n");
}

#[test]
fn a_sentence_of_the_greatest_length_is_one_tree() {
    let words = Vec::from_iter(PROSE.split_whitespace().cycle().take(20_000)).join(" ");
    let heads = text("comp-parse --from horizontal | cut -s -f 7", words);
    let heads = Vec::from_iter(heads.lines().map(|head| head.parse::<usize>().unwrap()));
    assert_eq!(heads.iter().filter(|&&head| head == 0).count(), 1);
    for word in 1..=20_000 {
        let above =
            std::iter::successors(Some(word), |&own| Some(heads[own - 1]).filter(|&head| head > 0));
        assert!(above.take(300).count() < 300);
    }
}

#[test]
fn a_network_is_refused_for_bunsetsu_and_with_the_linear_models_flags() {
    assert_ne!(run("train-stream --scorer network", GOLD).status, 0);
    for flags in ["--beam 4", "--task pos", "--learner perceptron"] {
        assert_eq!(run(&format!("{LEARN} {flags}"), TREES).status, 2, "{flags}");
    }
}
