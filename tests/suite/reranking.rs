//! N-best lists, and `rerank`.

use std::collections::HashSet;

use crate::common::*;

const ENGLISH: &str = include_str!("../../examples/sentences.conllu");
const CHUNKS: &str = include_str!("../data/chunks.txt");

#[test]
fn a_list_has_distinct_analyses_in_order_and_the_first_is_the_sentences_own() {
    for (stage, input, key) in [
        ("comp-parse", MECAB, "heads"),
        ("comp-parse", ENGLISH, "heads"),
        ("seq-tag", ENGLISH, "xpos"),
    ] {
        let lines = text(&format!("{stage} --nbest 5 --to jsonl"), input);
        assert_eq!(
            text(
                &format!("{stage} --nbest 5 -j2 | dep-convert --to jsonl | dep-convert --to jsonl"),
                input
            ),
            lines
        );
        for line in json_lines(&lines) {
            let list = line["nbest"].as_array().unwrap();
            let distinct: HashSet<_> = list
                .iter()
                .map(|analysis| format!("{}{}", analysis[key], analysis["upos"]))
                .collect();
            assert_eq!((list.len(), distinct.len()), (5, 5), "{stage}");
            assert!(list.is_sorted_by(|a, b| a["score"].as_f64() >= b["score"].as_f64()));
            let (items, field) = if key == "heads" { ("units", "head") } else { ("tokens", key) };
            assert!(
                line[items]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|item| &item[field])
                    .eq(list[0][key].as_array().unwrap())
            );
        }
    }
    assert_eq!(run("comp-parse --nbest 5 --to tree", MECAB).status, 2);
}

#[test]
fn a_long_list_has_every_tree_and_so_a_perfect_oracle() {
    let gold =
        lattice(&[("一", "2D"), ("二", "2D"), ("三", "4D"), ("四", "4D"), ("五", "-1D")]) + "EOS\n";
    let lines = json_lines(&text("comp-parse --nbest 100 --to jsonl", &gold));
    // The fourth Catalan number.
    assert_eq!(lines[0]["nbest"].as_array().unwrap().len(), 14);
    let scores = &json_lines(
        &Folder::new().with("g", &gold).text("comp-parse --nbest 100 g | dep-eval --json g", ""),
    )[0];
    assert!(scores["oracle"]["arcs"]["f"] == 100.0 && scores["arcs"]["f"] != 100.0, "{scores}");
}

#[test]
fn the_built_in_rerankers_take_streams_and_json_lines_and_never_see_gold() {
    let stripped = text("sed -E 's/^([*+]) [0-9]+[DP]/\\1 -1D/'", GOLD);
    assert_eq!(
        text("comp-parse --nbest 9 | rerank", GOLD),
        text("comp-parse --nbest 9 | rerank", stripped)
    );
    for (stage, input) in [
        ("comp-parse", MECAB),
        ("comp-parse", IPADIC),
        ("comp-parse", ENGLISH),
        ("seq-tag", ENGLISH),
    ] {
        let through = |flags: &str| text(&format!("{stage} --nbest 9 {flags} --to text"), input);
        assert_eq!(through("--to jsonl | rerank"), through("| rerank -j2"));
        assert_eq!(through("| rerank --alpha 0"), through("| dep-convert"));
    }
    assert_fails(&run("comp-parse | rerank", MECAB), "has no n-best list");
}

/// Teaches a reranker an analysis that the base model does not like best.
fn assert_overrules(list: &str, gold: &str, folder: &Folder) {
    folder.bytes(&format!("{list} | train-stream --task rerank > r"), gold.repeat(20));
    let analysis = |chooser: &str| {
        folder.text(&format!("{list} | {chooser} | dep-convert --to jsonl | dep-convert"), gold)
    };
    assert_ne!(analysis("dep-convert"), gold);
    assert_eq!(analysis("rerank -m r --alpha 1"), gold);
}

#[test]
fn a_reranker_learns_each_kind_of_list() {
    let folder =
        Folder::new().with("chunker", bytes("train-stream --task chunk --epochs 1", CHUNKS));
    assert_overrules("seq-tag -m chunker --nbest 1000", "a DT B-NP\nloaf NN B-NP\n\n", &folder);
    assert_overrules(
        "seq-tag --nbest 20",
        "1\tthe\t_\tDET\tDT\t_\t_\t_\t_\t_\n2\twalk\t_\tVERB\tVB\t_\t_\t_\t_\t_\n\n",
        &folder,
    );
    let trees = text("dep-convert --to kyoto", GOLD).replacen("* 0 1D\n弟", "* 0 4D\n弟", 1);
    assert_overrules("comp-parse --nbest 20", &trees, &folder);

    let explained = folder.text("comp-parse --nbest 20 | rerank -m r --alpha 1 --explain", &trees);
    let reasons = explained.split_once("弟が描いた絵を壁に飾った。\n").unwrap().1;
    assert!(reasons.contains("leads analysis 1 by") && reasons.contains("が("), "{explained}");
    assert_fails(
        &folder.run("seq-tag --nbest 2 | rerank -m r", ENGLISH),
        "the model r is for JUMAN",
    );
}

#[test]
fn training_says_what_it_lacks() {
    let train = "train-stream --task rerank";
    assert_fails(&run(train, GOLD), "has no n-best list");
    assert_fails(&run(&format!("comp-parse --nbest 5 | {train}"), MECAB), "no list has gold");
    assert_fails(
        &run(&format!("comp-parse --nbest 5 --to jsonl | {train}"), GOLD),
        "no longer have their gold",
    );
    assert_fails(
        &run(&format!("comp-parse --nbest 20 | {train} --max-memory 1"), GOLD.repeat(200)),
        "need more than 1 MB; raise --max-memory",
    );
    assert_eq!(run("train-stream --sigma 1", GOLD).status, 2);
}

#[test]
fn jackknifing_analyses_each_sentence_with_a_model_that_has_not_seen_it() {
    let jackknife = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/jackknife");
    // Each sentence has a tag of its own, which only a model that had seen it could give.
    let sentence = |number| format!("1\tw{number}\t_\tT{number}\t_\t_\t_\t_\t_\t_\n\n");
    let folder = Folder::new().with("g", ["a", "b", "c", "d", "e"].map(sentence).concat());
    let script = format!("'{jackknife}' '--task pos' seq-tag g | dep-eval --json g");
    let scores = &json_lines(&folder.text(&script, ""))[0];
    assert_eq!((&scores["sentences"], &scores["upos"]["right"]), (&5.into(), &0.into()));
}
