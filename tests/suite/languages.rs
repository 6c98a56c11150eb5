//! Text that mixes languages, and prose that only resembles something else.

use crate::common::*;

const MOSTLY_JAPANESE: &str =
    "駅前に新しい店ができたので、友達と見に行った。\nIt was full.\nOK\n店を出た。\n";

/// `j` or `e` for each sentence, by the model that parsed it.
fn languages(lines: &str) -> String {
    json_lines(lines)
        .iter()
        .map(|line| if line["tokens"][0]["upos"].is_null() { 'j' } else { 'e' })
        .collect()
}

#[test]
fn each_line_and_document_goes_to_the_model_of_its_language() {
    let corpus = "{\"text\":\"雨だ。\"}\n{\"text\":\"It rained on the whole town all day.\\n傘だ。\\nOK\"}\n{\"text\":\"iPhone最高\"}\n";
    let folder = documents().with("mostly", MOSTLY_JAPANESE).with("corpus", corpus);
    for (name, expected) in
        [("mixedlang.txt", "ej"), ("langguess.txt", "j"), ("mostly", "jejj"), ("corpus", "jejej")]
    {
        for command in ["comp-parse", "sem-parse", "comp-parse --entities"] {
            assert_eq!(
                languages(&folder.quietly(&format!("{command} --to jsonl {name}"), "")),
                expected,
                "{command} {name}"
            );
        }
        assert_eq!(
            folder.text(&format!("< {name} {PARSE}"), ""),
            folder.text(&format!("comp-parse {name}"), "")
        );
    }
    let conllu = folder.quietly("comp-parse english-head.txt", "");
    assert!(
        conllu.contains("\t電源\t電源\tNOUN\t") && conllu.contains("\tlicense\tlicense\tNOUN\t")
    );
    let long =
        format!("{}\n{}\n雨だ。\n", "猫が鳴く。".repeat(5000), "The cat is asleep. ".repeat(3000));
    assert!(
        languages(&text("comp-parse --keys tokens", long))
            == "j".repeat(5000) + &"e".repeat(3000) + "j"
    );
}

#[test]
fn a_sentence_that_cannot_be_in_its_own_language_gets_a_warning() {
    let lattice = run(PARSE, MOSTLY_JAPANESE);
    assert_warns(&lattice, "<stdin>:2: this is English, which the output's format cannot hold");
    assert_eq!(text("dep-convert --to text", &lattice.stdout).lines().nth(1), Some("0:Itwasfull."));
    assert_warns(
        &run("comp-parse --from text", MOSTLY_JAPANESE),
        "<stdin>:2: this is English, but",
    );
    assert_warns(
        &documents().run("seq-tag mixedlang.txt", ""),
        "mixedlang.txt:2: this is Japanese, but",
    );
    assert_warns(
        &run("comp-parse", "猫が鳴く。\n고양이가 창가에서 잔다.\n犬が走る。\n"),
        "<stdin>:2: this seems to be neither",
    );
    Folder::new().quietly("comp-parse --lang ja", MOSTLY_JAPANESE);
}

#[test]
fn prose_is_parsed_with_a_warning_at_most() {
    documents()
        .quietly("comp-parse latin-spaces.txt; comp-parse --to jsonl del.txt | comp-parse", "");
    for (prose, guess) in [
        ("はい,そうです\nいいえ,違います\n", "it may be CSV"),
        ("田中\t雨ですね。\n鈴木\t傘はありますか。\n", "it may be a table"),
        ("猫 が 鳴く 。\n", "it may be words that"),
        ("<div> は入れ物の要素です。\n", "it may be HTML"),
        ("# 題\n[猫](a.md)が鳴く。\n", "it may be Markdown"),
    ] {
        assert_warns(&run("comp-parse", prose), guess);
    }
    for prose in [
        "設定は次の通りです。\n{\"a\": 1}\n",
        "雨だ。\nIt rained on the whole town all day long.\n",
        "[\"猫\"]が鳴く。\n",
        "品詞を学ぶ。\n名詞, 動詞, 形容詞\n以上です。\n",
    ] {
        Folder::new().quietly("comp-parse --to jsonl", prose);
    }
}

#[test]
fn conllu_is_composed_and_has_a_space_between_files() {
    assert!(
        documents()
            .quietly("comp-parse --to conllu nfd.txt", "")
            .contains("# text = がっこうへ行った。\n")
    );
    let twice = documents().quietly("comp-parse no-newline.txt no-newline.txt", "");
    assert_eq!(twice.matches("SpacesAfter=\\n").count(), 2);
}

#[test]
fn english_that_starts_with_strange_names_gets_no_warning() {
    let names = "Zorvath Quillik Mbeko Tranh Ulvsted Prakk\n".repeat(60);
    Folder::new()
        .quietly("comp-parse", names + &"We went to the shop and bought some bread.\n".repeat(300));
}

#[test]
fn a_few_stops_within_a_corpus_of_tokens_get_no_warning() {
    let tokens = |plain| {
        text(
            "tokenize --sentences line",
            "雨だ。傘を買う。\n".to_owned() + &"猫が鳴く。\n".repeat(plain),
        )
    };
    Folder::new().quietly("comp-parse", tokens(100));
    assert_warns(&run("comp-parse", tokens(3)), "several sentences");
}
