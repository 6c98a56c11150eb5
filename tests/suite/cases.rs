//! `sem-parse`: its labels in each format, its rules, and ready graphs.

use crate::common::*;
use serde_json::json;

/// 弟が描いた絵を壁に飾った。
fn sentence() -> String {
    GOLD.split_inclusive("EOS\n").nth(2).unwrap().into()
}

const LABELLED: &str = "0:弟が→1D:ガ 1:描いた→2D:rel:ヲ 2:絵を→4D:ヲ 3:壁に→4D:ニ 4:飾った。\n";

#[test]
fn hidden_cases_and_relative_clauses_are_resolved() {
    let parsed = text("dep-convert --to mecab | featurize | sem-parse --to text", GOLD);
    assert!(parsed.starts_with("0:花子は→3D:ガ ") && parsed.contains(LABELLED), "{parsed}");
    for tokens in [IPADIC, include_str!("../data/sentence.unidic"), MECAB] {
        let lines = json_lines(&text("sem-parse --to jsonl", tokens));
        lines.iter().for_each(assert_well_formed);
        assert_eq!(lines[0]["search"], "optimal");
        assert!(lines[0]["units"].as_array().unwrap().iter().any(|unit| unit["label"] == "ヲ"));
    }
}

#[test]
fn each_format_shows_the_labels_and_those_that_are_read_keep_them() {
    for (format, expected) in [
        (
            "knp",
            "* 2D <case:rel:ヲ>\n+ 2D <rel type=\"ガ\" target=\"弟\" sid=\"test-3\" id=\"0\"/><rel type=\"ヲ\" target=\"絵\" sid=\"test-3\" id=\"2\"/>\n",
        ),
        ("kyoto", "* 0 1D <case:ガ>\n"),
        ("cabocha", " <case:ニ>\n壁"),
        ("jsonl", "\"type\":\"D\",\"label\":\"rel:ヲ\""),
        ("conllu", "\tobj\t_\tBunsetuBILabel=B|CaseLabel=ヲ|"),
        ("tree", "壁に-D  ニ\n"),
    ] {
        let written = text(&format!("sem-parse --to {format}"), sentence());
        assert!(written.contains(expected), "{written}");
        if !["conllu", "tree"].contains(&format) {
            assert_eq!(text("dep-convert --to text", &written), LABELLED, "{format}");
            assert!(!text("sr-parse | comp-parse", &written).contains("<case:"), "{format}");
        }
    }
}

#[test]
fn the_inputs_own_labels_change_nothing() {
    let misled = sentence()
        .replace("+ -1D", "+ -1D <rel type=\"デ\" target=\"壁\" sid=\"test-3\" id=\"3\"/>");
    let misled = misled.replace("* 1D", "* 4P <case:ト>");
    assert_eq!(text("sem-parse", misled), text("sem-parse", sentence()));
}

/// The sentence, with `<rel>` tags that no sensible model would agree with.
fn eccentric() -> String {
    let rel = |case, id| format!("<rel type=\"{case}\" target=\"x\" sid=\"test-3\" id=\"{id}\"/>");
    let other_sentence = "<rel type=\"ガ\" target=\"x\" sid=\"test-2\" id=\"2\"/>";
    sentence().replace("+ 2D", &format!("+ 2D {}{}", rel("カラ", 0), rel("デ≒", 2))).replace(
        "+ -1D",
        &format!("+ -1D {}{other_sentence}{}{}", rel("ガ", 0), rel("修飾", 2), rel("ニ", 3)),
    )
}

#[test]
fn rel_tags_are_learned_carried_and_scored() {
    let expected = "0:弟が→1D:カラ 1:描いた→2D:rel:デ 2:絵を→4D 3:壁に→4D:ニ 4:飾った。\n";
    let folder = Folder::new().with("gold", eccentric());
    assert_eq!(folder.text("dep-convert --cases --to text gold", ""), expected);
    let aligned = folder.text("dep-convert --to mecab gold | align --tokens - gold", "");
    assert_eq!(text("dep-convert --to text", &aligned), expected);
    for corpus in [eccentric(), aligned] {
        assert_eq!(
            folder.text("train-stream > m; sem-parse -m m --to text gold", corpus.repeat(3)),
            expected
        );
    }

    let scores = &json_lines(&folder.text("sem-parse gold | dep-eval --json gold", ""))[0];
    let counts = |tally: &serde_json::Value| {
        ["right", "gold", "system"].map(|key| tally[key].as_u64().unwrap())
    };
    assert_eq!(counts(&scores["cases"]), [1, 3, 4]);
    assert_eq!(counts(&scores["by_case_group"]["relative"]), [0, 1, 1]);
    // comp-parse passes the gold tags through, which must earn it nothing.
    assert!(!folder.text("comp-parse gold | dep-eval gold", "").contains("cases"));
}

fn with_rules(rules: &str) -> Outcome {
    Folder::new().with("rules", rules).run("sem-parse --rules rules --to text", sentence())
}

#[test]
fn rules_move_labels_and_heads() {
    assert_eq!(with_rules("\u{feff}# nothing\r\n\r\n").text(), LABELLED);
    for (rules, expected) in [
        ("frame 飾る ヲ", "3:壁に→4D 4:"),
        ("weight 50 particle=に|へ head=飾る case=デ  # a place", "3:壁に→4D:デ"),
        ("forbid dependent=弟 distance=1-3", "0:弟が→4D:ガ"),
        ("weight 50 dependent=絵 head-pos=普通名詞 case=none", "2:絵を→3D 3:"),
    ] {
        let outcome = with_rules(rules);
        assert!(outcome.text().contains(expected), "{rules}: {}{}", outcome.text(), outcome.stderr);
    }
    // The subject takes ヲ, so the relative clause cannot.
    let outcome = with_rules("weight 50 dependent=弟 head=描く case=ヲ");
    assert!(outcome.text().starts_with("0:弟が→1D:ヲ 1:描いた→2D"), "{}", outcome.text());
    assert!(!outcome.text().contains("rel:ヲ"), "{}", outcome.text());
}

#[test]
fn rules_that_allow_no_tree_are_reported() {
    let outcome = with_rules(
        "forbid dependent=弟 distance=1\nforbid dependent=弟 distance=3-\nforbid dependent=描く distance=1",
    );
    assert_eq!(outcome.text(), "0:弟が→? 1:描いた→? 2:絵を→? 3:壁に→? 4:飾った。 (infeasible)\n");
    assert_eq!(
        outcome.stderr,
        "sem-parse: warning: sentences marked unproven: 0; marked infeasible: 1\n"
    );
}

#[test]
fn a_bad_rule_is_named_by_its_line() {
    for (rule, message) in [
        ("allow x", "`allow x` is not a rule"),
        ("forbid", "`forbid` is not a rule"),
        ("frame 飾る が", "no case is named `が`"),
        ("weight nan head=x", "the weight `nan` is not a number"),
        ("forbid verb=x", "no condition is named `verb`"),
        ("forbid head", "`head` is not KEY=VALUE"),
        ("forbid distance=3-2", "the distance `3-2`"),
    ] {
        assert_fails(&with_rules(&format!("\n{rule}")), &format!("rules:2: {message}"));
    }
}

#[test]
fn a_ready_graph_is_searched() {
    let graph = include_str!("../../examples/graph.jsonl");
    let solved = &json_lines(&text("sem-parse --from graph", graph))[0];
    let ids: String =
        solved["tree"].as_array().unwrap().iter().map(|arc| arc["id"].as_str().unwrap()).collect();
    assert_eq!(
        (&*ids, &solved["weight"], &solved["search"]),
        ("bce", &json!(10.0), &json!("optimal"))
    );
    let hurried = &json_lines(&text("sem-parse --from graph --budget 1 --plain-search", graph))[0];
    assert_eq!((&hurried["weight"], &hurried["search"]), (&json!(8.0), &json!("unproven")));

    let lacking = json!({"nodes": 3, "arcs": [{"dependent": 0, "head": 2, "weight": 1}]});
    let solved = &json_lines(&text("sem-parse --from graph", lacking.to_string()))[0];
    assert_eq!((&solved["tree"], &solved["search"]), (&json!(null), &json!("infeasible")));
    let backward = json!({"nodes": 2, "arcs": [{"dependent": 1, "head": 0, "weight": 1}]});
    let outcome = run("sem-parse --from graph", format!("{graph}{backward}\n"));
    assert_fails(&outcome, "<stdin>:2: the head of arc 0 is not a later node");
    assert_eq!(outcome.text().lines().count(), 1);
    assert_eq!(run("comp-parse --from graph", graph).status, 2);
}
