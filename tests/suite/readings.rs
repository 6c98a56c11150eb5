//! The readings of raw Japanese that depend on a word's form or on its neighbours.

use crate::common::*;

fn read(command: &str, sentences: &str) -> String {
    let script = format!("{command} --to jsonl");
    let trees = json_lines(&text(&script, sentences));
    let tokens = trees.iter().flat_map(|tree| tree["tokens"].as_array().unwrap());
    tokens.map(|token| token["reading"].as_str().unwrap()).collect()
}

#[test]
fn kuru_is_read_by_its_form() {
    assert_eq!(
        read("tokenize", "冬が来る。バスが来ない。早く来い。春が来れば、また来よう。兄が来た。"),
        "ふゆがくる。ばすがこない。はやくこい。はるがくれば、またこよう。あにがきた。"
    );
}

#[test]
fn a_number_and_its_counter_change_each_other() {
    let cases = [
        ("十二時", "じゅうにじ"),
        ("九時", "くじ"),
        ("四人", "よにん"),
        ("2人", "ふたり"),
        ("12人", "じゅうににん"),
        ("三百円", "さんびゃくえん"),
        ("3本", "さんぼん"),
        ("４本", "よんほん"),
        ("六本", "ろっぽん"),
        ("何匹", "なんびき"),
        ("4分", "よんぷん"),
        ("5分", "ごふん"),
        ("100回", "ひゃっかい"),
        ("8冊", "はっさつ"),
        ("6冊", "ろくさつ"),
        ("3つ", "みっつ"),
        ("4月1日", "しがつついたち"),
        ("24日", "にじゅうよっか"),
        ("20日", "はつか"),
        ("19日", "じゅうくにち"),
        ("1か月", "いっかげつ"),
    ];
    // All are in one batch, where equal words share their fields.
    let sentences = String::from_iter(cases.map(|(written, _)| format!("あと{written}です。\n")));
    let readings = read("tokenize", &sentences);
    let expected = cases.map(|(_, said)| format!("あと{said}です。"));
    assert_eq!(Vec::from_iter(readings.split_inclusive('。')), expected);
}

#[test]
fn a_kanji_is_read_by_its_neighbours() {
    let readings = read("tokenize", "あの人は日本人だ。数が多い。社員数が多い。");
    assert_eq!(
        readings.replace("にっぽん", "にほん"),
        "あのひとはにほんじんだ。かずがおおい。しゃいんすうがおおい。"
    );
}

#[test]
fn a_sign_and_a_code_are_read_as_they_are_written() {
    assert_eq!(read("tokenize", "部屋はB-7です。"), "へやはB-7です。");
}

#[test]
fn of_two_lines_for_a_users_word_the_cheaper_holds_and_then_the_later() {
    let words = "朝活,地名,ちょうかつ\n朝活,人名,あさかつ\n\
                 湖,1,1,10,名詞,接尾,地域,*,*,*,湖,コ,コ\n湖,1,1,90,名詞,接尾,地域,*,*,*,湖,ウミ,ウミ\n";
    let tokens = Folder::new()
        .with("words", words)
        .text("tokenize --user-words words", "朝活で青葉湖へ行く。");
    assert!(tokens.contains("朝活\t名詞,人名,*,*,朝活,あさかつ,"), "{tokens}");
    assert!(tokens.contains("湖\t接尾辞,名詞性特殊接尾辞,*,*,湖,こ,"), "{tokens}");
}
