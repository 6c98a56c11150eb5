//! Reading and writing each format.

use crate::common::*;

fn second_sentence(script: &str) -> String {
    text(script, GOLD.split_inclusive("EOS\n").nth(1).unwrap())
}

#[test]
fn each_format_is_written_as_its_readers_expect() {
    assert_eq!(
        second_sentence("dep-convert --to kyoto"),
        "# S-ID:test-2\n* 0 1P\n犬 いぬ * 名詞 普通名詞 * *\nや や * 助詞 接続助詞 * *\n\
         * 1 3D\n猫 ねこ * 名詞 普通名詞 * *\nが が * 助詞 格助詞 * *\n\
         * 2 3D\n庭 にわ * 名詞 普通名詞 * *\nで で * 助詞 格助詞 * *\n\
         * 3 -1D\n眠る ねむる * 動詞 * 子音動詞ラ行 基本形\n。 。 * 特殊 句点 * *\nEOS\n"
    );
    assert!(second_sentence("dep-convert --to cabocha").starts_with(
        "# S-ID:test-2\n* 0 1P 0/1 0.000000\n犬\t名詞,普通名詞,*,*,犬,いぬ,*\nや\t助詞,接続助詞,*,*,や,や,*\n* 1 3D"
    ));
    assert_eq!(
        second_sentence("dep-convert --to tree"),
        "犬や-P\n  猫が---D\n    庭で-D\n    眠る。\nEOS\n"
    );
}

#[test]
fn a_tree_carries_links_down_and_marks_open_ones() {
    let input = lattice(&[("a", "4D"), ("b", "-1D"), ("c", "3P"), ("d", "4D"), ("e", "-1D")]);
    let tree = "a-------D\n  b?    |\n    c-P |\n      d-D\n        e\nEOS\n";
    assert_eq!(text("dep-convert --to tree", &input), tree);
    assert_eq!(text("dep-convert --to text", &input), "0:a→4D 1:b→? 2:c→3P 3:d→4D 4:e\n");
}

#[test]
fn conversion_to_the_same_format_changes_no_byte() {
    for format in ["knp", "kyoto", "cabocha", "juman", "mecab"] {
        let input = text(&format!("dep-convert --to {format}"), [GOLD, TRAPS].concat());
        for route in ["", "dep-convert --to jsonl |", "dep-convert --to stream |"] {
            assert_eq!(text(&format!("{route} dep-convert --to {format}"), &input), input);
        }
        assert_eq!(text("dep-convert", &input), input);
    }
}

#[test]
fn words_that_look_like_markup_survive_every_format() {
    let expected = ["#", "*", "+", "@", "EOS", ",", "\"", "\\", " ", "1,000", "を", "打つ"];
    for format in ["knp", "kyoto", "cabocha", "juman", "mecab"] {
        let converted = text(&format!("dep-convert --to {format}"), TRAPS);
        let sentences = json_lines(&text("comp-parse --to jsonl", &converted));
        let tokens = sentences[0]["tokens"].as_array().unwrap();
        for field in ["surface", "lemma"] {
            let found: Vec<_> = tokens.iter().map(|token| token[field].as_str().unwrap()).collect();
            assert_eq!(found, expected, "{format}");
        }
    }
    for format in ["kyoto", "cabocha"] {
        assert_eq!(
            text(&format!("dep-convert --to {format} | dep-convert --to knp"), TRAPS),
            TRAPS
        );
    }
}

#[test]
fn each_way_of_writing_a_space_is_read() {
    for space in ["\\␣", "\\ ", " "] {
        let line = format!("{space} {space} {space} 特殊 1 空白 6 * 0 * 0 NIL\nEOS\n");
        assert_eq!(text("dep-convert --to text", line), " \n", "{space}");
    }
}

#[test]
fn another_reading_becomes_a_tag_in_knp_output() {
    let juman = "橋 はし 橋 名詞 6 普通名詞 1 * 0 * 0 NIL\n\
                 @ 橋 きょう 橋 名詞 6 普通名詞 1 * 0 * 0 \"代表表記:橋/きょう\"\nEOS\n";
    assert_eq!(
        text(PARSE, juman),
        "* -1D\n+ -1D\n橋 はし 橋 名詞 6 普通名詞 1 * 0 * 0 NIL \
         <ALT-橋-きょう-橋-6-1-0-0-\"代表表記:橋/きょう\">\nEOS\n"
    );
    assert_eq!(text(&format!("{PARSE} --to juman"), juman), juman);
}

#[test]
fn basic_phrases_follow_their_bunsetsu() {
    let moved = GOLD.replacen("* 3D <文頭>", "* 2P <文頭>", 1);
    let parsed = text("comp-parse --keep-links", &moved);
    assert_eq!(parsed, moved.replacen("+ 4D <NE", "+ 3P <NE", 1));

    let rechunked = text("featurize --rechunk | comp-parse", GOLD);
    let markup: Vec<_> =
        rechunked.lines().filter(|line| line.starts_with(['*', '+'])).take(8).collect();
    assert_eq!(markup, ["* 3D", "+ 3D", "* 2D", "+ 2D", "* 3D", "+ 3D", "* -1D", "+ -1D"]);
}

#[test]
fn lattices_of_cabocha_and_jdepp_keep_their_extras() {
    let input = "# S-ID: 1; J.DepP\n* 0 1D 0/1 -0.5\n京都\t名詞,地名,*,*,京都,きょうと,*\tB-LOCATION\n\
                 へ\t助詞,格助詞,*,*,へ,へ,*\tO\n* 1 -1D\n行く\t動詞,*,子音動詞カ行促音便形,基本形,行く,いく,*\tO\nEOS\n";
    let expected = input.replace("-0.5", "1.000000").replace("-1D", "-1D 0/0 0.000000");
    assert_eq!(text(PARSE, input), expected);
    assert_eq!(json_lines(&text("dep-convert --to jsonl", input))[0]["units"][0]["score"], -0.5);
}

#[test]
fn a_json_line_has_tokens_and_units() {
    let sentence = &json_lines(&second_sentence("comp-parse --to jsonl"))[0];
    assert_eq!(sentence["text"], "犬や猫が庭で眠る。");
    assert_eq!(sentence["tokens"][6]["conjugation_form"], "基本形");
    assert_eq!(
        sentence["units"][2],
        serde_json::json!({"text": "庭で", "start": 4, "end": 6, "head_word": 4,
                           "function_word": 5, "head": 3, "type": "D", "lemma": "庭", "norm": "庭", "pos": "名詞", "particle": "で", "negated": false, "score": 1.0})
    );
    assert!(sentence["units"][3]["head"].is_null());
}

#[test]
fn untidy_files_parse_as_clean_ones() {
    for clean in [GOLD, MECAB] {
        let expected = text(PARSE, clean);
        for untidy in [
            format!("\u{feff}{clean}"),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\n\n"),
            clean.replace("EOS\n", "EOS  \n").replace("NIL\n", "NIL \n"),
            clean.trim_end().to_owned(),
            clean.strip_suffix("EOS\n").unwrap().to_owned(),
        ] {
            assert_eq!(text(PARSE, untidy), expected);
        }
    }
}

#[test]
fn the_knb_corpus_counts_basic_phrases_and_is_written_as_plain_knp() {
    let token = |word: &str| format!("{word} {word} {word} 名詞 6 普通名詞 1 * 0 * 0 NIL\n");
    let [a, b, c, d] = ["三毛", "猫", "魚", "好き"].map(token);
    let knb = format!("# S-ID:1\n* 1D\n{a}+ 3D\n{b}* 3P\n{c}* -1D\n{d}EOS\n");
    let expected = "0:三毛猫→2D 1:魚→2P 2:好き\n";
    assert_eq!(text("dep-convert --to text", &knb), expected);
    assert_eq!(text("dep-convert", &knb), knb);
    let rewritten = text("comp-parse --keep-links", &knb);
    assert!(rewritten.starts_with(&format!("# S-ID:1\n* 2D\n+ 1D\n{a}+ 3D\n")), "{rewritten}");
    assert_eq!(text("dep-convert --to text", rewritten), expected);
}
