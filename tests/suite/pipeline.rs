//! The main job, with the built-in model.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::*;

const GOLD_TREES: &str = "\
0:花子は→3D 1:赤い→2D 2:旅行鞄を→3D 3:買った。
0:犬や→1P 1:猫が→3D 2:庭で→3D 3:眠る。
0:弟が→1D 1:描いた→2D 2:絵を→4D 3:壁に→4D 4:飾った。
0:目次
";

/// The gold file with every head pointing at the first bunsetsu, as a coordination.
fn with_wrong_answers(knp: &str) -> String {
    let spoil = |line: &str| match line.split_once(' ') {
        Some((mark @ ("*" | "+"), rest)) => {
            format!("{mark} 0P{}\n", rest.find(' ').map_or("", |tags| &rest[tags..]))
        }
        _ => format!("{line}\n"),
    };
    knp.lines().map(spoil).collect()
}

#[test]
fn plain_sentences_get_their_trees_from_any_input_format() {
    for format in ["knp", "kyoto", "cabocha", "juman", "mecab", "jsonl", "stream"] {
        let script = format!("dep-convert --to {format} | {PARSE} --to text");
        assert_eq!(text(&script, GOLD), GOLD_TREES, "{format}");
    }
}

#[test]
fn the_output_is_the_inputs_own_format_with_bunsetsu() {
    for (input, output) in [("juman", "knp"), ("kyoto", "kyoto"), ("mecab", "cabocha")] {
        let parse = format!("dep-convert --to {input} | {PARSE}");
        assert_eq!(text(&parse, GOLD), text(&format!("{parse} --to {output}"), GOLD));
    }
    assert_eq!(text(PARSE, GOLD), GOLD);
}

#[test]
fn a_lattice_line_has_index_link_offsets_and_score() {
    let lattice = text(PARSE, MECAB);
    let words: Vec<_> =
        lattice.lines().find(|l| l.starts_with("* 3 ")).unwrap().split(' ').collect();
    assert_eq!(words[..4], ["*", "3", "9D", "0/1"]);
    assert_eq!(words[4].split_once('.').unwrap().1.len(), 6);
    let tokens: Vec<_> = lattice.lines().filter(|line| !line.starts_with("* ")).collect();
    assert_eq!(tokens, MECAB.lines().collect::<Vec<_>>());
}

#[test]
fn the_parser_never_sees_gold() {
    for to in ["knp", "kyoto", "cabocha", "jsonl", "text", "tree"] {
        for flag in ["", "--rechunk"] {
            let script = format!("featurize {flag} | sr-parse | comp-parse --to {to}");
            assert_eq!(text(&script, GOLD), text(&script, with_wrong_answers(GOLD)), "{script}");
        }
    }
}

#[test]
fn rechunking_sets_the_inputs_bunsetsu_aside() {
    let unchunked = text("dep-convert --to mecab", GOLD);
    let one_bunsetsu_each: String =
        unchunked.split_inclusive("EOS\n").map(|tokens| format!("* 0 -1D\n{tokens}")).collect();
    assert!(
        text("comp-parse --to text", &one_bunsetsu_each)
            .starts_with("0:花子は赤い旅行鞄を買った。\n")
    );
    assert_eq!(text("featurize --rechunk | comp-parse --to text", one_bunsetsu_each), GOLD_TREES);
}

#[test]
fn every_stage_takes_text_streams_and_json_lines() {
    let expected = text(PARSE, MECAB);
    for script in [
        "comp-parse",
        "sr-parse | comp-parse",
        "featurize --to jsonl | sr-parse --to jsonl | comp-parse",
        "featurize --explain | comp-parse --to jsonl | dep-convert",
        "featurize | sr-parse | comp-parse --to stream | comp-parse",
        "featurize --to cabocha | comp-parse",
    ] {
        assert_eq!(text(script, MECAB), expected, "{script}");
    }
}

#[test]
fn the_first_pass_leaves_open_what_the_second_completes() {
    // Sentences with their words in reverse give the model little to be sure of.
    let backwards: Vec<_> = MECAB.lines().rev().filter(|&line| line != "EOS").collect();
    let input = format!("{MECAB}{}\nEOS\n", backwards.join("\n"));
    let heads = |script| -> Vec<Option<u64>> {
        let sentences = json_lines(&text(script, &input));
        let dependents = |sentence: &serde_json::Value| {
            let (_root, dependents) = sentence["units"].as_array().unwrap().split_last().unwrap();
            dependents.iter().map(|unit| unit["head"].as_u64()).collect::<Vec<_>>()
        };
        sentences.iter().flat_map(dependents).collect()
    };
    let partial = heads("sr-parse --to cabocha | dep-convert --to jsonl");
    let complete = heads("sr-parse | comp-parse --to jsonl");
    assert!(partial.contains(&None) && partial.iter().any(Option::is_some));
    assert!(!complete.contains(&None));
    assert!(partial.iter().zip(&complete).all(|(sure, head)| sure.is_none() || sure == head));
}

#[test]
fn kept_links_stay_and_the_rest_fit_around_them() {
    let open = text("featurize --to kyoto", GOLD);
    let partial = open.replacen("* 0 -1D\n弟", "* 0 3A\n弟", 1);
    let parsed = text("featurize | sr-parse | comp-parse --keep-links --to text", partial);
    let expected = GOLD_TREES.replace("弟が→1D", "弟が→3A").replace("絵を→4D", "絵を→3D");
    assert_eq!(parsed, expected);
}

#[test]
fn empty_sentences_and_empty_inputs_come_out_as_they_went_in() {
    assert_eq!(text(PARSE, ""), "");
    assert_eq!(text(PARSE, "EOS\nEOS\n"), "EOS\nEOS\n");
    assert_eq!(text(PARSE, format!("EOS\n{GOLD}EOS\n")), format!("EOS\n{GOLD}EOS\n"));
    assert_eq!(text("comp-parse --to text", "EOS\n"), "\n");
}

#[test]
fn files_and_streams_can_be_joined() {
    let folder = Folder::new().with("a.knp", GOLD).with("b.mecab", MECAB);
    let expected = text(PARSE, GOLD) + &text(PARSE, MECAB);
    assert_eq!(folder.text("comp-parse a.knp -", MECAB), expected);
    assert_eq!(folder.text("(featurize a.knp; sr-parse b.mecab) | comp-parse", ""), expected);
    let mixed_lines = "(sr-parse --to jsonl a.knp; featurize --to jsonl b.mecab) | comp-parse";
    assert_eq!(folder.text(mixed_lines, ""), expected);
}

#[test]
fn each_sentence_is_answered_before_the_next_is_sent() {
    for jobs in [1, 3] {
        let script =
            format!("featurize -j{jobs} | sr-parse -j{jobs} | comp-parse -j{jobs} --to text");
        let mut child =
            shell(&script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut requests = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for (sentence, tree) in GOLD.split_inclusive("EOS\n").zip(GOLD_TREES.lines()) {
            requests.write_all(sentence.as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), tree);
        }
        drop(requests);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_stages_quietly() {
    let outcome = run(&format!("{PARSE} | head -n 1"), MECAB.repeat(5000));
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[test]
fn the_width_of_digits_and_letters_does_not_change_the_features() {
    let atoms = |word: &str| {
        let line = format!("* 0 -1D\n{word}\t名詞,普通名詞,*,*,*,*,*\nEOS\n");
        json_lines(&text("featurize --explain", line))[0]["units"][0]["atoms"].clone()
    };
    assert_eq!(atoms("Ｂ５"), atoms("B5"));
    assert_ne!(atoms("B5")["lemma"], atoms("C5")["lemma"]);
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    let trees = text(&format!("{PARSE} --to tree"), "猫が魚を食べた。\n");
    assert!(include_str!("../../README.md").contains(&format!("```text\n{trees}```")), "{trees}");
}
