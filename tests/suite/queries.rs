//! `dep-grep`.

use crate::common::*;

const CORPUS: &str = include_str!("../../examples/corpus.jsonl");
const TREEBANK: &str = include_str!("../../examples/sentences.conllu");
const BUYS: &str = "dep-grep 'pattern { V -[ヲ|obj]-> O; V [lemma=買う|buy] }'";

fn rows(script: &str, input: &str) -> String {
    Folder::new().quietly(script, input).replace('\t', " ").replace('\n', "|")
}

#[test]
fn each_match_is_a_row_whatever_stage_the_input_has_reached() {
    let expected = "傘 傘を a1|パン パンを a2|tractor a red tractor a3|傘 傘を a4|";
    for before in [
        "cat",
        "featurize",
        "sr-parse --to jsonl",
        "comp-parse --to stream",
        "sem-parse --to jsonl",
    ] {
        assert_eq!(
            rows(&format!("{before} | {BUYS} -j2 --print O.lemma,O.subtree,meta.id"), CORPUS),
            expected,
            "{before}"
        );
    }
    assert_eq!(rows(&format!("{BUYS} --count"), CORPUS), "4|");
    assert_eq!(rows(&format!("{BUYS} -vc"), CORPUS), "3|");
    assert_eq!(rows(&format!("{BUYS} -v --print meta.id"), CORPUS), "a1|a2|a3|");
    assert_eq!(
        rows("dep-grep 'pattern { e: V -> O; meta.id = a4; O [particle=を] }' --print e,V", CORPUS),
        "ヲ 買いたいらしい。|"
    );
}

#[test]
fn sentences_are_written_in_any_format_with_their_matches_marked() {
    let input = "雨が降った。傘を買った。\n";
    assert_eq!(text(BUYS, input), text("sem-parse", "傘を買った。\n"));
    assert_eq!(
        text(&format!("{BUYS} -v --to stream | dep-convert --to text"), input),
        "0:雨が→1D:ガ 1:降った。\n"
    );
    assert_eq!(
        text(&format!("{BUYS} --to html"), "母は傘を買った。\n")
            .matches("<rect class=\"matched\"")
            .count(),
        2
    );
    let on_terminal = |flags: &str| {
        let spawn =
            "python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' env TERM=xterm NO_COLOR=";
        Folder::new().with("a", "母は傘を買った。\n").text(&format!("{spawn} {BUYS} {flags} a"), "")
    };
    for (flags, marked) in
        [("", "傘を"), ("--to tree", "傘を"), ("--to cabocha", "傘\t"), ("--to conllu", "3\t傘")]
    {
        let shown = on_terminal(flags);
        assert!(
            shown.contains(&format!("\x1b[1;31m{marked}")) && !shown.contains("31m母"),
            "{shown}"
        );
    }
}

#[test]
fn given_trees_are_searched_as_they_are() {
    let odd = conll("the/0/root cat/1/odd sleeps/2/odd");
    assert_eq!(
        rows("dep-grep 'pattern { A -[odd]-> B }' --print A,B.subtree", &odd),
        "the cat sleeps|cat sleeps|"
    );
    assert_eq!(text("dep-grep 'pattern { A [] }'", TREEBANK), TREEBANK);
    let crossing = lattice(&[("猫", "2P"), ("犬", "3D"), ("鳥", "3D"), ("魚", "-1D")]);
    assert_eq!(rows("dep-grep 'pattern { A -[P]-> B }' --print A,B", &crossing), "鳥 猫|");
    let labelled = lattice(&[("猫", "1D <case:ヲ>"), ("魚", "-1D")]);
    assert_eq!(rows("dep-grep --preset pairs", &labelled), "猫 魚|");
    let cycle = conll("a/2/x b/1/x c/9/x");
    assert_eq!(rows("dep-grep 'pattern { A ->> B }' --print A.subtree", &cycle), "a b|a b|");
}

#[test]
fn entities_are_found_only_if_they_are_asked_for() {
    let input = "山田さんは京都で本を買った。\n";
    assert_eq!(
        rows("dep-grep 'pattern { X [entity] }' --print X.lemma,X.entity", input),
        "山田さん PERSON|京都 LOCATION|"
    );
    let line = &json_lines(&text("dep-grep 'pattern { X [lemma=本] }' --to jsonl", input))[0];
    assert!(line["entities"].is_null() && line["units"][2]["label"].is_null());
}

#[test]
fn presets_work_in_both_languages_and_can_be_changed() {
    let input = "母は駅前の新しい店でパンを買った。部屋は広くありません。\nThe old farmer bought a tractor. The room isn't clean.\n";
    for (preset, expected) in [
        ("pairs", "パン 買う|tractor buy|"),
        ("triples", "母 買う パン|farmer buy tractor|"),
        ("noun-phrases", "母|駅前の新しい店|パン|部屋|The old farmer|a tractor|The room|"),
        ("opinions", "店 新しい |部屋 広い yes|farmer old |room clean yes|"),
    ] {
        assert_eq!(rows(&format!("dep-grep --preset {preset}"), input), expected);
        assert_eq!(
            rows(
                &format!("dep-grep --preset {preset} --show-request > own; dep-grep -f own"),
                input
            ),
            expected
        );
    }
}

#[test]
fn a_users_text_breaks_no_row_and_is_no_formula() {
    let record = "{\"id\":\"=1+1\",\"a\":\"x\\t\\\"y\\\"\\n\\\\\",\"text\":\"猫\"}\n";
    let script = "dep-grep 'pattern { X [] }' --keep a --print meta.id,meta.a,X.particle,X";
    assert_eq!(text(script, record), "=1+1\tx\\t\"y\"\\n\\\\\t\t猫\n");
    let csv = "\u{feff}meta.id,meta.a,X.particle,X\r\n\"'=1+1\",\"x\t\"\"y\"\"\n\\\",\"\",猫\r\n";
    assert_eq!(text(&format!("{script} --csv"), record), csv);
    assert_eq!(
        text(&format!("{script} --on-error pass"), format!("{record}{{\n")),
        text(script, record)
    );
}

#[test]
fn a_mistake_is_shown_with_a_caret_and_a_hint() {
    let outcome = run("dep-grep 'pattern { 動詞 [lema=買う] }'", "");
    let message = "dep-grep: the request: no node has a feature `lema`; did you mean `lemma`?\n  pattern { 動詞 [lema=買う] }\n                  ^\n";
    assert_eq!((outcome.status, &*outcome.stderr), (2, message));
    for (arguments, hint) in [
        ("'V -> O'", "a request starts with `pattern`"),
        ("'pattern { V -> O'", "`}` is due"),
        ("'pattern { V -> O [upos=NOUN] }'", "clauses of their own"),
        ("'pattern { V [upos=verb] }'", "did you mean `VERB`?"),
        ("'pattern { V -[を]-> O }'", "a link's case is one of"),
        ("'pattern { * -[root]-> V }'", "no node above the root"),
        ("'pattern { V [form=/(/] }'", "this pattern is wrong"),
        ("'pattern { V []; W.lemma = V.lemma }'", "no node is named `W`"),
        ("'pattern { V [] }' --print W.lemma", "the pattern has no node `W`"),
        ("'global { is_tree }'", "Grew's `global` is not supported"),
        ("'pattern { V -[1=obj]-> O }'", "Grew's label with features"),
        ("'pattern { global.is_tree }'", "Grew's `global`"),
        ("'pattern { V [modality=hope] }'", "it is one of `wish`"),
        ("'pattern { V -[E:が]-> S }'", "an argument's case is one of"),
        ("'pattern { V$ -> O }'", "Grew's `$`"),
        ("'pattern { e: A -> B; f: C -> D; e >< f }'", "Grew's comparison of links"),
        ("'pattern { V []; height(V) = 2 }'", "Grew's function `height`"),
    ] {
        let Outcome { status, stderr, .. } = run(&format!("dep-grep {arguments}"), "");
        assert!(
            status == 2 && stderr.contains(hint) && stderr.ends_with("^\n"),
            "{arguments}: {stderr}"
        );
    }
    assert_fails(
        &run("dep-grep 'pattern { V [upos=VERB] }'", "猫が鳴く。\n"),
        "`upos`, which only words have",
    );
    assert_fails(
        &run("dep-grep 'pattern { V [] }' --print meta.url", CORPUS),
        "as by `--keep url`",
    );
}

#[test]
fn a_request_that_takes_too_long_loses_only_its_sentence() {
    let input = conll(&Vec::from_iter((0..60).map(|_| "a/0/x")).join(" "))
        + &conll("a/0/x b/1/x c/1/x d/1/x e/1/x");
    let script = "dep-grep 'pattern { A []; B []; C []; D []; E [] }' --count";
    assert_fails(&run(script, &input), "<stdin>:1: the request takes more than 2 million steps");
    assert_eq!(text(&format!("{script} --on-error skip"), &input), "120\n");
}

#[test]
fn a_chain_of_ancestors_is_found_in_a_deep_tree() {
    let chain = conll(&Vec::from_iter((0..85).map(|head| format!("a/{head}/x"))).join(" "));
    assert_eq!(text("dep-grep 'pattern { A ->> B; B ->> C; C ->> D; D ->> E }'", &chain), chain);
}

#[test]
fn grews_own_patterns_are_read_as_it_reads_them_or_with_a_warning() {
    let input = conll("a/0/x ./1/x (b)/1/x");
    assert_eq!(rows(r#"dep-grep 'pattern { X [form=re"\\."]; !X.Mood }' --print X"#, &input), ".|");
    assert_warns(&run(r#"dep-grep -c 'pattern { X [form=re"(b)"] }'"#, &input), "plain characters");
}

#[test]
fn a_noun_phrase_is_one_run_of_words() {
    assert_eq!(
        rows("dep-grep --preset noun-phrases", "Of the pupils, 12% were keen runners."),
        "the pupils|12%|keen runners|"
    );
}
