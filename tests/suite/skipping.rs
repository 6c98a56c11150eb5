//! A search skips text that lacks the letters of its words. It must find what a search of the full parse does.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::common::*;

const COLUMNS: &str = "--print meta.line,meta.sent_id,X.form,X.subtree";

/// Asks for seeded random values that the text has, and compares each answer with the rows that have the value
/// in a table of every node.
pub fn check(folder: &Folder, arguments: &str, requests: usize) {
    let all = folder.text(&format!("dep-grep 'pattern {{ X [] }}' --print X.lemma,X.form,meta.line,meta.sent_id,X.form,X.subtree {arguments}"), "");
    let rows = Vec::from_iter(all.lines().map(|row| Vec::from_iter(row.splitn(3, '\t'))));
    let is_unlike = |row: &&Vec<&str>| {
        row[0].chars().next().is_some_and(|first| !row[1].to_lowercase().contains(first))
    };
    let (unlike, mut rng) = (Vec::from_iter(rows.iter().filter(is_unlike)), Rng::with_seed(1));
    let mut asked = BTreeSet::new();
    for round in 0..requests {
        let row = if round % 2 == 0 && !unlike.is_empty() {
            unlike[rng.usize(..unlike.len())]
        } else {
            &rows[rng.usize(..rows.len())]
        };
        let column = usize::from(round % 5 == 1);
        let (feature, value) = (["lemma", "form"][column], row[column]);
        if value.chars().all(char::is_alphanumeric) && asked.insert((feature, value)) {
            let found = folder.text(
                &format!(
                    "dep-grep -j1 'pattern {{ X [{feature}=\"{value}\"] }}' {COLUMNS} {arguments}"
                ),
                "",
            );
            let expected =
                rows.iter().filter(|row| row[column] == value).map(|row| format!("{}\n", row[2]));
            assert_eq!(found, String::from_iter(expected), "{feature}={value} {arguments}");
        }
    }
    assert!(asked.len() > requests / 5);
}

/// Nothing is skipped in the first block, so the text comes after more than a block of blank lines.
fn late(first: &str, text: &str) -> String {
    format!("{first}\n{}{text}", " \n".repeat(20_000))
}

#[test]
fn no_spelling_of_a_japanese_word_is_skipped() {
    let text = "本を買った。雨だ。傘も買ぇば？\nｺｰﾋｰを飲んだ。カ\u{3099}スが出た。\n写真をご覧になった。⾒た。\nスマホを使う。\n\
                高ーい山だ。お読みになる。\n葛\u{e0100}城へ来た。\nCats purr.\n";
    let folder = Folder::new()
        .with("text", late("猫だ。", text))
        .with("words", "スマホ,普通名詞,すまほ,携帯電話\n");
    for arguments in ["text --user-words words", "text -m ja-ud --sentences line"] {
        check(&folder, arguments, 60);
    }
    let count = |lemma: &str| {
        folder.text(
            &format!("dep-grep -c 'pattern {{ X [lemma={lemma}] }}' --user-words words text"),
            "",
        )
    };
    assert_eq!(["見る", "携帯電話"].map(count), ["2\n", "1\n"]);
}

#[test]
fn no_form_of_an_english_word_is_skipped() {
    let text = "She bought it. They went home, but we BUY more.\nI won’t go; I'm gonna stay and cannot leave.\n\
                The of\u{fb01}cer ex\u{ad}plained the mice.\n";
    check(&Folder::new().with("text", late("Cats purr.", text)), "text", 60);
}

#[test]
fn skipping_changes_no_number_no_mark_and_no_error() {
    let record = |n: usize| {
        format!(
            "{{\"text\":\"{}\\n雨だ。本を{}。\"}}\n",
            ["傘を買う。", "晴れだ。"][n % 2],
            ["読む", "買った", "売る"][n % 3]
        )
    };
    let folder = Folder::new().with("corpus", String::from_iter((0..3000).map(record)));
    for flags in ["--print meta.number,meta.line", "--to conllu", "--to jsonl -j3", "-v -c"] {
        let [skipping, whole] = ["買う", "re\"買う\""].map(|value| {
            folder.text(&format!("dep-grep 'pattern {{ X [lemma={value}] }}' {flags} corpus"), "")
        });
        assert!(skipping == whole, "{flags}");
    }
    let outcome = run("dep-grep 'pattern { X [lemma=買う] }'", late("猫だ。", "犬\0だ。\n"));
    assert_fails(&outcome, "<stdin>:20002: this sentence holds a control character");
}
