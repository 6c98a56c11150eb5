//! Everyday constructions, in sentences that no model has learned.

use std::collections::BTreeSet;

use crate::common::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const WITH: &str = "友達と映画を見た。\n母と夕飯を作った。\n弟とテニスをした。\n先生と話をした。\n彼女と食事に行った。\n\
                    犬と公園を歩いた。\n同僚とお酒を飲んだ。\n妹とゲームをした。\n父と山に登った。\n友人と旅行に行った。\n";
const AND: &str = "豆腐と葱を刻んだ。\n太郎と次郎が走った。\n皿と箸を並べた。\n";
const CASES: &str = "寿司は昨日食べた。\n宿題はもう終えた。\n花子が読んでいる本を借りた。\n東京から大阪まで行った。\n";

/// Nothing for our own tokeniser, and then MeCab with each dictionary that is installed.
fn tokenizers() -> Vec<String> {
    let installed = ["juman", "ipadic", "unidic"].into_iter().filter_map(mecab_with);
    [String::from("cat")].into_iter().chain(installed).collect()
}

#[test]
fn to_is_told_apart_as_with_and_as_and() {
    for tokenizer in tokenizers() {
        let first_links = |input| {
            text(
                &format!("{tokenizer} | comp-parse --to text | cut -d ' ' -f 1 | sed 's/.*→//'"),
                input,
            )
        };
        assert_eq!(first_links(WITH), "2D\n".repeat(10), "{tokenizer}");
        assert_eq!(first_links(AND), "1P\n".repeat(3), "{tokenizer}");
    }
}

#[test]
fn raw_text_in_kana_is_divided_into_its_bunsetsu() {
    let tree = text("comp-parse --to text", "ねこがにわでねていた。\n");
    assert_eq!(tree, "0:ねこが→2D 1:にわで→2D 2:ねていた。\n");
}

#[test]
fn topics_relative_clauses_and_ranges_get_their_cases() {
    for tokenizer in tokenizers() {
        let trees = json_lines(&text(&format!("{tokenizer} | sem-parse --to jsonl"), CASES));
        let labels = [(0, 0), (1, 0), (2, 1), (3, 0)]
            .map(|(tree, unit)| &trees[tree]["units"][unit]["label"]);
        assert_eq!(labels, ["ヲ", "ヲ", "rel:ヲ", "カラ"], "{tokenizer}");
    }
}

fn letter_pairs(sentence: &str) -> BTreeSet<(char, char)> {
    sentence.chars().zip(sentence.chars().skip(1)).collect()
}

/// Whether two sentences share seven in ten of their pairs of letters.
fn are_near(one: &BTreeSet<(char, char)>, other: &BTreeSet<(char, char)>) -> bool {
    20 * one.intersection(other).count() >= 7 * (one.len() + other.len())
}

#[test]
fn neither_these_sentences_nor_the_held_out_ones_are_learned() {
    let plain = |files: &str| {
        text(&format!("cd '{ROOT}'; {files} | grep -v '^# ' | LC_ALL=C tr -d ' >1-9A-Za-z-'"), "")
    };
    let (learned, held_out) =
        (plain("scripts/data/vary-treebank treebank/train/*"), plain("cat treebank/held-out/*"));
    assert!(learned.lines().count() > 4000 && held_out.lines().count() > 300);
    for sentence in [WITH, AND, CASES].into_iter().flat_map(str::lines) {
        assert!(!learned.lines().any(|line| line == sentence), "{sentence}");
    }
    let learned = Vec::from_iter(learned.lines().map(|line| (line, letter_pairs(line))));
    for sentence in held_out.lines().filter(|line| !line.is_empty()) {
        let pairs = letter_pairs(sentence);
        for (line, others) in &learned {
            assert!(!are_near(&pairs, others), "{sentence} is nearly {line}");
        }
    }
    assert!(are_near(&letter_pairs("姉はもう帰った。"), &letter_pairs("弟はもう帰った。")));
}

#[test]
fn the_notation_gives_links_types_and_cases_and_refuses_a_crossing() {
    if mecab_with("juman").is_none() {
        return;
    }
    let script = format!("'{ROOT}/scripts/data/everyday-trees' /dev/stdin | dep-convert --to text");
    assert_eq!(
        text(&script, "# note\n昨日> 母が 焼いたro パンとP 餅は2o 棚に 置いた。\n"),
        "0:昨日→6D 1:母が→2D:ガ 2:焼いた→3D:rel:ヲ 3:パンと→4P 4:餅は→6D:ヲ 5:棚に→6D:ニ 6:置いた。\n"
    );
    assert_fails(&run(&script, "猫が2 魚を> 食べて 寝た。\n"), ":1: the link of `猫が` crosses");
}

#[test]
fn casual_speech_drops_a_particle_and_keeps_the_tree() {
    let script = format!(
        "sem-parse --to cabocha | '{ROOT}/scripts/data/drop-particles' 1 | dep-convert --to text"
    );
    assert_eq!(
        text(&script, "赤い傘をなくした。\nとても寒い。\n"),
        "0:赤い→1D:rel:ガ 1:傘→2D:ヲ 2:なくした。\n"
    );
}
