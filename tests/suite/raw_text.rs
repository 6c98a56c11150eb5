//! Raw Japanese, from its sentences and words to its trees.

use crate::common::*;

const LEXICON: &str = include_str!("../data/lexicon.csv");

/// One line a sentence, with a bar between its tokens.
fn bars(mecab: &str) -> String {
    let surfaces = mecab.lines().map(|line| line.split_once('\t').map_or("\n", |token| token.0));
    Vec::from_iter(surfaces).join("|").replace("|\n|", "\n").replace("|\n", "")
}

#[track_caller]
fn assert_trees(input: &str, expected: &str) {
    assert_eq!(text("comp-parse --to text", input), expected);
}

#[test]
fn every_parser_takes_raw_text_and_gives_a_tree_for_each_sentence() {
    let expected = "0:雨が→1D 1:降った。\n0:しかし→2D 1:彼は→2D 2:来た。\n";
    for parser in [PARSE, "comp-parse", "tokenize | comp-parse", "comp-parse --nbest 4 | rerank"] {
        assert_eq!(text(&format!("{parser} --to text"), "雨が降った。しかし彼は来た。"), expected);
    }
    let cases = json_lines(&text("sem-parse --to jsonl", "猫が魚を食べた。\n"));
    assert_eq!([&cases[0]["units"][0]["label"], &cases[0]["units"][1]["label"]], ["ガ", "ヲ"]);
}

#[test]
fn a_token_has_its_tags_lemma_and_reading_in_any_width() {
    assert_eq!(
        text("tokenize", "ｶﾞｽを使った\n"),
        "ｶﾞｽ\t名詞,普通名詞,*,*,ガス,がす,*\nを\t助詞,格助詞,*,*,を,を,*\n\
         使った\t動詞,*,子音動詞ワ行,タ形,使う,つかった,*\nEOS\n"
    );
}

#[test]
fn addresses_numbers_faces_and_unknown_words_stay_whole() {
    for expected in [
        "詳細|は|https://example.jp/a?b=1.5|を|見て|。",
        "連絡|は|a.b@example.jp|まで|。",
        "１，２００|円|と|3.5|キロ",
        "家族|👨‍👩‍👧|と|遊んだ|(^_^)",
        "Blue| |Note|で|聴く",
        "ヌペラギョン|が|現れた|。",
        "店|て\u{3099}|ハ\u{309a}ン|を|買った",
    ] {
        assert_eq!(bars(&text("tokenize", expected.replace('|', ""))), expected);
    }
}

#[test]
fn a_paragraph_a_message_and_an_indent_get_the_right_bunsetsu() {
    assert_trees(
        "私は駅へ走った。電車はもう出ていた。バスに乗った。\n",
        "0:私は→2D 1:駅へ→2D 2:走った。\n0:電車は→2D 1:もう→2D 2:出ていた。\n0:バスに→1D 1:乗った。\n",
    );
    let bunsetsu = "comp-parse --to text | sed 's/→[^ ]*//g'";
    assert_eq!(
        text(bunsetsu, "明日ひま？映画に行こう\nうまかった😋また行く\n"),
        "0:明日 1:ひま？\n0:映画に 1:行こう\n0:うまかった😋\n0:また 1:行く\n",
    );
    assert_trees(
        "「帰るの？」と聞いた。\n　その晩、父は帰った。\n",
        "0:「帰るの？」と→1D 1:聞いた。\n0:　その→1D 1:晩、→3D 2:父は→3D 3:帰った。\n",
    );
}

#[test]
fn the_three_modes_divide_the_same_lines_differently() {
    let sentences = |mode: &str| {
        let script = format!("tokenize --sentences {mode} | dep-convert --to text");
        text(&script, "雨だ。傘を\r\n買う。\r\n\r\n見出し\n")
    };
    assert_eq!(sentences("split"), "雨だ。\n傘を\n買う。\n見出し\n");
    assert_eq!(sentences("line"), "雨だ。傘を\n買う。\n\n見出し\n");
    assert_eq!(sentences("wrapped"), "雨だ。\n傘を買う。\n見出し\n");
}

#[test]
fn conllu_gives_each_token_its_line_and_offsets() {
    let conllu = text("comp-parse --to conllu", "\n雨だ。Blue Noteへ行く。\n");
    assert!(conllu.contains("# sent_id = 2-3\n# text = Blue Noteへ行く。\n1\tBlue\t"), "{conllu}");
    assert!(conllu.contains("|Line=2|TokenRange=3:7\n2\tNote\t"), "{conllu}");
    assert!(conllu.contains("|Line=2|SpaceAfter=No|TokenRange=8:12\n"), "{conllu}");
}

#[test]
fn a_file_without_line_breaks_streams_in_little_memory() {
    let script = "ulimit -v 200000; tokenize -j1 | grep -c EOS";
    assert_eq!(text(script, "まず,雨が降った。".repeat(150_000)), "150000\n");
    // With no kana, its start could pass for Shift_JIS.
    assert_eq!(text(script, format!("あ{}", "漢".repeat(399_999))), "400\n");
}

#[test]
fn encodings_gzip_and_bad_lines_are_treated_as_in_other_input() {
    let input = "雨が降った。傘を買う。\n猫が鳴く。\n";
    let expected = text("comp-parse", input);
    for encoding in [encoding_rs::EUC_JP, encoding_rs::SHIFT_JIS] {
        assert_eq!(text("gzip | comp-parse", encoding.encode(input).0), expected);
    }
    let bad =
        ["雨が降った。傘を買う。\n".as_bytes(), b"\xff\n", "猫が鳴く。\n".as_bytes()].concat();
    assert_fails(&run("comp-parse", &bad), "<stdin>:2: this line is not UTF-8");
    assert_eq!(text("comp-parse --on-error skip", &bad), expected);
    assert_eq!(text("comp-parse --on-error pass | grep -c ^EOS", &bad), "4\n");
}

#[test]
fn what_is_not_prose_is_named_unless_it_is_called_text() {
    for (input, name) in [
        ("<doc><s>雨が降った。</s></doc>\n", "looks like XML"),
        ("<sentence>\n <tok>雨が</tok>\n", "looks like CaboCha's XML"),
        ("id,text\n1,雨が降った。\n2,傘を買う。\n", "this table has the columns"),
        ("雨\t名詞,普通名詞\nが\t助詞\nEOS\n", "is not a MeCab"),
    ] {
        let outcome = run("comp-parse", input);
        assert_fails(&outcome, name);
        assert!(outcome.stdout.is_empty());
        assert!(text("comp-parse --from text --lang ja", input).contains("\n雨\t名詞"));
    }
    assert_fails(
        &run("comp-parse", format!("雨だ。\n{}{MECAB}", "傘を買う。\n".repeat(200))),
        "is a token among raw text",
    );
}

#[test]
fn the_language_is_detected_unless_it_is_named() {
    assert!(text("tokenize", "Cats can't fly.\n").contains("\tca\t"));
    assert!(text("tokenize --lang ja", "Cats fly.\n").starts_with("Cats\t名詞"));
    assert!(text("dep-convert --from text", "猫が 鳴く\n").contains("\n1\t猫が\t"));
    assert_eq!(bars(&text("dep-convert --from text --lang ja", "猫だ。犬だ\n")), "猫|だ|。|犬|だ");
}

#[test]
fn joined_tokens_get_one_warning_or_are_split() {
    let tokens = text("tokenize --sentences line", "雨だ。傘を買う。\n猫だ。犬だ。\n");
    let outcome = run(&format!("{PARSE} | grep -c EOS"), &tokens);
    assert_eq!((outcome.text(), outcome.stderr.matches("several sentences").count()), ("2\n", 1));
    let outcome = run("comp-parse --sentences split | grep -c EOS", &tokens);
    assert_eq!((outcome.text(), &outcome.stderr[..]), ("4\n", ""));
}

#[test]
fn a_users_words_win_but_do_not_break_up_others() {
    let words = "推し活;サ変名詞\n,,\n京都\n君の名は。,固有名詞,きみのなは\n\
                 Blue Note,1288,1288,100,名詞,固有名詞,組織,*,*,*,Blue Note,ブルーノート,ブルーノート\n";
    let folder = Folder::new().with("words", words).with("bad", "猫\n走る,動詞\n");
    let tokens =
        folder.text("tokenize --user-words words", "東京都のBlue Noteで推し活だ。君の名は。みた？");
    assert_eq!(bars(&tokens), "東京|都|の|Blue Note|で|推し活|だ|。\n君の名は。|みた|？");
    assert!(tokens.contains("Blue Note\t名詞,組織名,*,*,Blue Note,ぶるーのーと,*"), "{tokens}");
    assert_warns(&folder.run("tokenize --user-words bad", "猫だ。"), "bad:2: `動詞` is not");
}

#[test]
fn a_users_adjective_takes_its_endings() {
    let tokens =
        text("tokenize --user-words <(echo チル,形状詞)", "チルな曲です。夜もチルでした。");
    assert_eq!(bars(&tokens), "チルな|曲|です|。\n夜|も|チルでした|。");
    assert!(tokens.contains("チルな\t形容詞,*,ナ形容詞,ダ列基本連体形,チルだ,ちるな,"), "{tokens}");
}

#[test]
fn a_trained_tokenizer_and_a_trained_parser_both_serve_raw_text() {
    let folder = Folder::new().with("gold", GOLD).with("lexicon", LEXICON);
    folder.bytes("train-stream gold --task tokenize --lexicon lexicon > tokenizer", "");
    folder.bytes("train-stream gold > parser; train-stream gold --init tokenizer > both", "");
    assert!(folder.text("tokenize -m tokenizer", "犬が走った。").contains("タ形,走る,はしった"));
    let raw = folder.text("dep-convert --to mecab gold | dep-convert --to text", "");
    for model in ["parser", "both", "tokenizer"] {
        let scores = folder.text(&format!("comp-parse -m {model} | dep-eval --json gold"), &raw);
        assert_eq!(json_lines(&scores)[0]["arcs"]["f"], 100.0, "{model}");
    }
}

#[test]
fn a_parse_is_scored_across_another_split_into_sentences() {
    let scores = |gold: &[&[(&str, &str)]], system: &[&[(&str, &str)]]| {
        let [gold, system] =
            [gold, system].map(|trees| String::from_iter(trees.iter().map(|tree| lattice(tree))));
        let report = Folder::new().with("gold", gold).text("dep-eval --json gold", system);
        let arcs = json_lines(&report).remove(0)["arcs"].take();
        [&arcs["precision"], &arcs["recall"]].map(|share| share.as_f64().unwrap().round())
    };
    let apart: &[&[_]] = &[&[("猫", "1D"), ("犬", "-1D")], &[("鳥", "1D"), ("魚", "-1D")]];
    let joined: &[&[_]] = &[&[("猫", "1D"), ("犬", "3D"), ("鳥", "3D"), ("魚", "-1D")]];
    assert_eq!(scores(apart, joined), [67.0, 100.0]);
    assert_eq!(scores(joined, apart), [100.0, 67.0]);
}
