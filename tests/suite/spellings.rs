//! Japanese as people type it and as PDFs give it, and words that the corpora lack.

use crate::common::*;

/// Each token as `surface/POS/lemma`, between spaces.
fn analysed(folder: &Folder, command: &str, sentences: &str) -> String {
    let show = r#"awk -F '[\t,]' 'NF > 1 { printf " %s/%s/%s", $1, ($3 == "*" ? $2 : $3), $6 }'"#;
    folder.text(&format!("{command} | {show}"), sentences) + " "
}

#[track_caller]
fn assert_has_tokens(cases: &[(&str, &str)]) {
    for (sentence, token) in cases {
        let tokens = analysed(&Folder::new(), "tokenize", sentence);
        assert!(tokens.contains(&format!(" {token} ")), "{token} in {tokens}");
    }
}

#[test]
fn words_that_only_other_dictionaries_have_are_known() {
    assert_has_tokens(&[
        ("姉の自転車が羨ましい。", "羨ましい/形容詞/羨ましい"),
        ("朝から同僚に愚痴った。", "愚痴った/動詞/愚痴る"),
        ("熱いお茶を啜る。", "啜る/動詞/啜る"),
    ]);
    let norms = text("dep-grep 'pattern { X [] }' --print X.norm", "羨ましい。\nうらやましい。\n");
    assert_eq!(norms, "うらやましい\nうらやましい\n");
}

#[test]
fn no_name_hides_a_number() {
    assert_has_tokens(&[
        ("十三時に会う。", "十三/数詞/十三"),
        ("五十六個ある。", "五十六/数詞/五十六"),
    ]);
}

#[test]
fn a_drawn_out_vowel_stays_in_its_word_and_out_of_the_lemma() {
    assert_has_tokens(&[
        ("やっと終わったー。", "終わったー/動詞/終わる"),
        ("宿題が多くて眠い〜", "眠い〜/形容詞/眠い"),
        ("この店は安いなぁ。", "なぁ/終助詞/な"),
        ("景色がすごーい！", "すごーい/形容詞/すごい"),
        ("明日はどーする？", "どー/副詞形態指示詞/どう"),
        ("おー、晴れた。", "おー/感動詞/おー"),
        ("コーヒーを飲む。", "コーヒー/普通名詞/コーヒー"),
    ]);
    let chat = "今日も疲れたー。\nお腹すいたー！\n";
    assert_eq!(text("seq-tag --entities --to mecab | grep -c PERSON || true", chat), "0\n");
}

#[test]
fn a_users_word_keeps_its_long_vowel() {
    let folder = Folder::new().with("words", "たけーる,人名\n");
    let tokens = analysed(&folder, "tokenize --user-words words", "たけーるが来たー。");
    assert!(tokens.starts_with(" たけーる/人名/たけーる が/"), "{tokens}");
}

#[test]
fn a_radical_is_read_as_its_kanji_and_written_as_it_came() {
    assert_has_tokens(&[
        ("⾼校で⽔を飲む。", "⾼校/普通名詞/高校"),
        ("⾼校で⽔を飲む。", "⽔/普通名詞/水"),
        ("⻘森へ⾏く。", "⻘森/地名/青森"),
    ]);
}

#[test]
fn an_emoji_after_a_finished_predicate_ends_the_sentence() {
    let sentences =
        text("tokenize --to text", "試験に受かりました🎉次は旅行です✈\n甘い🍰を食べた。\n");
    assert_eq!(sentences, "試験に受かりました🎉\n次は旅行です✈\n甘い🍰を食べた。\n");
}

#[test]
fn a_straight_quote_joins_the_words_that_it_holds() {
    let tree = text("comp-parse --to text", "母は\"おかえり\"と言った。");
    assert_eq!(tree, "0:母は→2D 1:\"おかえり\"と→2D 2:言った。\n");
}

#[test]
fn the_ka_of_a_question_is_a_final_particle() {
    assert_has_tokens(&[
        ("駅は近いですか。", "か/終助詞/か"),
        ("何を食べましたか？", "か/終助詞/か"),
        ("一緒に行きませんか", "か/終助詞/か"),
    ]);
}
