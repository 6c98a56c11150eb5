//! What people look at: drawings, pages, probabilities, progress and help.

use crate::common::*;

const BINARIES: [&str; 10] = [
    "featurize",
    "sr-parse",
    "comp-parse",
    "train-stream",
    "align",
    "sem-parse",
    "seq-tag",
    "rerank",
    "dep-eval",
    "dep-convert",
];

fn hostile() -> String {
    lattice(&[("<script>&amp;", "2D"), ("\"];\\N\x1b[2J", "-1D"), ("</svg>", "-1D")])
}

/// What a command writes when its output is a terminal.
fn on_terminal(command: &str) -> String {
    Folder::new()
        .with("g", GOLD)
        .text(&format!("TERM=xterm NO_COLOR= script -qec '{command}' /dev/null"), "")
}

#[test]
fn a_tree_has_colours_only_on_a_terminal() {
    let coloured = on_terminal("dep-convert --to tree g");
    assert!(coloured.contains("犬や\x1b[2m-\x1b[0m\x1b[36mP\x1b[0m"), "{coloured}");
    assert_eq!(
        on_terminal("NO_COLOR=1 dep-convert --to tree g").replace('\r', ""),
        text("dep-convert --to tree", GOLD)
    );
}

#[test]
fn progress_shows_only_on_a_terminal() {
    assert!(on_terminal("comp-parse g > parsed").contains("4 sentences"));
    assert_eq!(run(PARSE, GOLD).stderr, "");
}

#[test]
fn a_users_text_stays_text() {
    let page = text("dep-convert --to html", hostile());
    assert!(
        page.contains(">&lt;script&gt;&amp;amp;</text>") && page.contains(">?</text>"),
        "{page}"
    );
    assert_eq!((page.matches("</svg>").count(), page.matches("<script").count()), (1, 0));
    assert!(
        page.starts_with("<!doctype html>")
            && page.ends_with("</html>\n")
            && !page.contains("http")
    );
    let graph = text("dep-convert --to dot", hostile());
    assert!(
        graph.contains("  1 [label=\"\\\"];\\\\N [2J\\n?\"];\n")
            && graph.contains("  0 -> 2 [label=\"\"];\n"),
        "{graph}"
    );
    assert!(!text("dep-convert --to tree", hostile()).contains('\x1b'));
}

#[test]
fn doubtful_links_are_marked() {
    let lines = text("comp-parse --to jsonl", lattice(&[("猫", "-1D"), ("犬", "-1D")]));
    for (score, marks) in [("1.0", 0), ("0.1", 1)] {
        let edited = lines.replace("\"score\":1.0", &format!("\"score\":{score}"));
        assert_eq!(
            text("dep-convert --to html", &edited).matches("class=\"doubtful\"").count(),
            marks
        );
        assert_eq!(text("dep-convert --to dot", &edited).matches("dashed").count(), marks);
    }
}

#[test]
fn the_page_of_errors_has_the_wrong_sentences_alone() {
    let page =
        Folder::new().with("g", GOLD).text("dep-eval --html g", GOLD.replacen("* 1P", "* 3P", 1));
    assert_eq!((page.matches("<figure>").count(), page.matches("class=\"wrong\"").count()), (1, 2));
    assert!(page.contains("犬や") && page.contains("dependency accuracy   90.00"));
}

#[test]
fn probabilities_change_the_scores_and_nothing_else() {
    for input in [MECAB, include_str!("../../examples/sentences.conllu")] {
        assert_eq!(
            text("sr-parse | comp-parse --probabilities --to text", input),
            text("comp-parse --to text", input)
        );
        let lines = text("comp-parse --probabilities --to jsonl", input);
        assert_eq!(text("comp-parse --probabilities --to jsonl", &lines), lines);
        let units = json_lines(&lines)
            .into_iter()
            .flat_map(|line| line["units"].as_array().unwrap().clone());
        assert!(
            units.into_iter().all(|unit| (0.0..=1.0).contains(&unit["score"].as_f64().unwrap()))
        );
    }
}

#[test]
fn each_binary_has_an_example_a_man_page_and_completions() {
    for binary in BINARIES {
        for flag in ["-h", "--help"] {
            let help = text(&format!("{binary} {flag}"), "");
            let [job, example, ..] = Vec::from_iter(help.split("\n\n"))[..] else {
                panic!("{help}")
            };
            assert!(
                job.ends_with('.') && example.starts_with("Example: ") && example.contains(binary),
                "{help}"
            );
            assert!(help.contains("--on-error") && help.contains("Rarely needed:"), "{help}");
        }
        assert!(text(&format!("{binary} --generate man"), "").contains(&format!(".TH {binary} 1")));
        assert!(
            text(&format!("source <({binary} --generate bash); complete -p {binary}"), "")
                .contains("-F")
        );
        assert!(text(&format!("{binary} --generate zsh"), "").contains("--encoding"));
    }
}

#[test]
fn the_python_example_is_answered_sentence_by_sentence() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/coprocess.py");
    assert_eq!(
        text(&format!("timeout 60 '{example}'"), "The cat\n\nbad\0\nDogs bark\n"),
        "The→cat\n\nDogs→bark\n"
    );
    let links =
        text(&format!("timeout 60 '{example}' ja"), "OK\n# 猫が鳴く。\nbad\0\n雨が降る。\n");
    assert!(
        links.starts_with("\n# ") && links.ends_with("猫が→鳴く。\n\n雨が→降る。\n"),
        "{links}"
    );
}

#[test]
fn an_ambiguous_link_is_less_probable_than_a_plain_one() {
    let first_link = |sentence: &str| {
        let lines = json_lines(&text("comp-parse --probabilities --to jsonl", sentence));
        lines[0]["units"][0]["score"].as_f64().unwrap()
    };
    let (plain, ambiguous) =
        (first_link("この本を読んだ。\n"), first_link("古い町の写真を見た。\n"));
    assert!(plain > 0.95 && (0.3..plain - 0.05).contains(&ambiguous), "{plain} {ambiguous}");
}
