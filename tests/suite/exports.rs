//! Documents as other programs export them, with all their quirks.

use serde_json::Value;

use crate::common::*;

/// Each sentence after the values of its document.
fn summary(output: &str) -> String {
    let sentence = |line: &Value| {
        let values = line["doc"].as_object().into_iter().flat_map(|own| own.values());
        let values = values
            .map(|value| value.as_str().map_or_else(|| value.to_string(), String::from) + ":");
        String::from_iter(values) + line["text"].as_str().unwrap().trim()
    };
    Vec::from_iter(json_lines(output).iter().map(sentence)).join("|")
}

#[track_caller]
fn assert_reads(folder: &Folder, cases: &[(&str, &str)]) {
    for (arguments, expected) in cases {
        assert_eq!(
            summary(&folder.text(&format!("tokenize --keys doc,text {arguments}"), "")),
            *expected,
            "{arguments}"
        );
    }
}

#[test]
fn a_tables_quoting_and_heading_are_detected_or_named() {
    assert_reads(
        &documents(),
        &[
            ("headless.tsv --field 2", "1:部屋が狭かった。|2:朝食がおいしい。|3:風呂が汚い。"),
            ("headless2.tsv --field 2", "1:部屋が狭かった|2:朝食がおいしい"),
            ("headless2.tsv --field 2 --header-rows 1", "1:朝食がおいしい"),
            (
                "noquote.tsv --field text | tail -n 2",
                "4:4:And that is all I know . \"|5:5:Birds sing in the trees .",
            ),
            (
                "noquote.tsv --field text --quotes doubled | tail -n 1",
                "5:2:Birds sing in the trees .",
            ),
            (
                "spark-escape.csv --field text | sed -n 1,2p",
                "1:1:彼は\"はい\"と言った。|2:2:He said \" yes \" , and left .",
            ),
            ("space-quote.csv --field text", "1:1:Good , but small ."),
            ("stray-multiline.csv --field text --on-error skip", "1:1:猫だ。|3:3:犬だ。"),
            ("extra-header-rows.csv --field Q1", "1:The desks are large ."),
            ("--field 3 < multiline-header-on-stdin.csv", "1:駅が遠い。"),
        ],
    );
    for (arguments, message) in [
        ("short-row.csv --field text", "short-row.csv:4: document 3: this row has fewer cells"),
        ("wide-table-columns-hidden.csv", "the text may be in `ご感想`"),
        (
            "unnamed-first-column.csv --field review",
            "may be in `text`. The columns are ``, `text`, `label`",
        ),
        ("< multiline-header-on-stdin.csv", "this table has the columns `タイムスタンプ`"),
    ] {
        assert_fails(&documents().run(&format!("tokenize {arguments}"), ""), message);
    }
    assert_fails(
        &run("tokenize --field text", "id,text,n\n1,Good, but small.,\n"),
        "this row has 4 cells",
    );
}

#[test]
fn a_record_may_have_several_texts() {
    assert_reads(
        &documents().with("list.json", "[{\"a\":[\"雨\",null,\"傘\"]},\n{\"a\":\"猫\"}]"),
        &[
            ("repeated-column-name.csv --field 理由", "理由:1:部屋が広い。|理由.1:1:駅が遠い。"),
            (
                "several-text-columns.csv --field 良い点 --field 3",
                "良い点:1:1:部屋が広い。|悪い点:1:1:駅が遠い。",
            ),
            (
                "json-list-of-texts.jsonl --field 'messages.*.content' --keep 'messages.*.role'",
                "messages.0.content:user:1:傘を買いたい。|messages.1.content:assistant:1:駅で売っています。",
            ),
            ("list.json --field a", "a.0:1:雨|a.2:1:傘|2:猫"),
            ("nan.jsonl", "a:1:猫が鳴く。"),
        ],
    );
    let script = "several-text-columns.csv --field 2 --field 3";
    let conllu =
        |route: &str| documents().text(&format!("comp-parse {script} {route} --to conllu"), "");
    assert_eq!(conllu("").matches("# newdoc").count(), 1);
    assert_eq!(conllu("--to jsonl | dep-convert"), conllu("--to stream | dep-convert"));
    assert_fails(
        &run("tokenize --field text --field b", "{\"text\":\"雨\"}\n"),
        "no record has the field `b`",
    );
    assert_fails(
        &run("tokenize", "[{\"text\":\"雨\"},\n{\"text\":"),
        "in or after the record on line 2",
    );
}

#[test]
fn markup_is_no_word_and_keeps_its_place_in_the_offsets() {
    let page = "<!doctype html><meta charset=\"windows-1252\"><title>Menu</title>\n<p>Café &amp\n t<b>e</b>a";
    let deep = "<div>".repeat(300_000) + "雨";
    let folder = documents()
        .with("page", encoding_rs::WINDOWS_1252.encode(page).0)
        .with("saved.htm", page)
        .with("deep.html", deep);
    assert_reads(
        &folder,
        &[
            (
                "html-in-field.csv --field text",
                "1:1:The plot was thin .|1:1:The cast saved the film & the score .",
            ),
            (
                "page saved.htm --keep title",
                "1:Menu:Menu|1:Menu:Café & tea|2:Menu:Menu|2:Menu:Café & tea",
            ),
            ("deep.html", "1:雨"),
            (
                "wikiextractor.jsonl --keep title",
                "1:1:AT&T:AT&T sold a phone .|1:1:AT&T:It holds that 1 < 2 .",
            ),
            ("cirrus-extract.txt --keep title", "1:1:Cat:Cat|1:1:Cat:The cat sat ."),
            ("page.wet", "1:https://example.org/a:The dog barked ."),
            ("rule.md | sed -n 3,4p", "1:二枚目の本文です。|1:続きの段落です。"),
            (
                "markdown-math.md markdown-directive.md",
                "1:面積|1:円の面積を求める。|1:半径は正である。|2:準備|2:鍵を忘れないでください。",
            ),
            (
                "inline.md",
                "1:The tag long and Emma are here .|1:See the icon for more .|1:It was 10³ m .|1:Sets { a , b }",
            ),
        ],
    );
    let record = "{\"text\":\"<b>雨</b><br>List<T>&amp;傘\"}\n";
    let lines = json_lines(&text("tokenize --keys text,tokens", record));
    assert_eq!(
        (&lines[1]["text"], &lines[1]["tokens"][0]["start"]),
        (&"List<T>&傘".into(), &12.into())
    );
    assert!(text("tokenize --markup none --keys text", record).contains("<br>"));
    assert_warns(
        &folder.run("tokenize --stats markdown-math.md references.vtt", ""),
        "comments=1 formulas=1 ruby=2",
    );
}

#[test]
fn subtitles_give_what_is_said_once_and_who_says_it() {
    let twice = "1\n00:00:01,000 --> 00:00:02,000\nNo.\n\n2\n00:00:02,000 --> 00:00:03,000\nNo.\n";
    assert_reads(
        &documents().with("twice.srt", twice),
        &[
            ("rolling-captions.vtt", "1:we bake bread|1:then we make soup"),
            ("twice.srt", "1:No .|1:No ."),
            (
                "speaker-label.vtt",
                "1:Ann Lee:Sounds good .|1:Bob Ray:Needs more time .|1:Ann Lee:Got the file .",
            ),
            ("minutes.txt", "○山田委員|政府は予算を増やした。"),
            (
                "sentence-over-cues.vtt --sentences wrapped",
                "1:甲:来週の会議で新しい予算案を説明します。",
            ),
            ("subtitle-furigana.srt ass-subtitles.ass", "1:電車が遅れた|2:駅で傘を買った。"),
            (
                "references.vtt | sed -n 1,3p",
                "1:漢字を読む。|1:Mr. Smith:Café is open — I ’m told …|1:Ann:Are you there",
            ),
        ],
    );
}

#[test]
fn a_rolling_caption_is_the_same_line_with_any_kind_of_space() {
    let captions = include_str!("../data/documents/rolling-captions.vtt");
    for space in ["&nbsp;", "&#160;", "\u{a0}"] {
        let blank_lines = captions.replace("\n \n", &format!("\n{space}\n"));
        let padded = captions.replace(" bread\n", &format!("{space}bread{space}\n"));
        let folder = Folder::new().with("blank.vtt", blank_lines).with("padded.vtt", padded);
        let said = "1:we bake bread|1:then we make soup";
        assert_reads(&folder, &[("blank.vtt", said), ("padded.vtt", said)]);
    }
}

#[test]
fn a_work_of_aozora_has_the_letters_that_are_meant() {
    assert_reads(
        &documents(),
        &[
            (
                "teihon.txt --from aozora",
                "1:猫が鳴く。|1:底本：岩波文庫を使った。|1:犬が走る。|1:鳥が飛ぶ。",
            ),
            ("teihon.txt | tail -n 1", "鳥が飛ぶ。"),
            (
                "aozora-joined.txt --keep title",
                "1:作品一:猫が鳴く。|2:作品二:犬が走る。|3:作品三:鳥が飛ぶ。",
            ),
            (
                "aozora-jis-gaiji.txt aozora-repeat-mark.txt aozora-odd-ruby.txt",
                "1:彼は庭を見𢌞した。|2:そろそろ家へ帰る。|3:○○会の幹事が来た。",
            ),
            (
                "aozora-no-legend.txt --keep title,author | sed -n 1p",
                "見本太郎:1:雨の日:朝から雨が降った。",
            ),
            (
                "aozora-marks.txt --keep author,translator",
                "ジョン・スミス:1:山田太郎:まあまあ、実を挘いだ。|ジョン・スミス:1:山田太郎:Eugéneは先来た。",
            ),
            ("--from aozora <<< しみ／″＼と、時／＼思う。", "1:しみじみと、時時思う。"),
        ],
    );
}

#[test]
fn text_from_a_page_has_whole_words_and_headings() {
    assert_reads(
        &documents().with("kept.txt", "It was a wine-\ncoloured coat.\n"),
        &[
            (
                "en-line-hyphen.txt en-ligature.txt --sentences wrapped",
                "The committee approved the new budget last week .|The first officer fixed the floor .",
            ),
            ("kept.txt --sentences wrapped", "It was a wine - coloured coat ."),
            (
                "wrapped-heading.txt --sentences wrapped",
                "（２）今後の見通し|当社は海外での販売を強化します。",
            ),
        ],
    );
}

#[test]
fn what_may_have_gone_wrong_is_said() {
    let folder = documents().with("empty\x1b.txt", "\n");
    for (arguments, message) in [
        ("mixed.jsonl otherkey.jsonl", "otherkey.jsonl: no record has the field `text`"),
        ("otherkey.jsonl mixed.jsonl", "otherkey.jsonl: no record has the field `text`"),
        ("empty* minutes.txt", "empty\\u{1b}.txt: this file has no sentence"),
        ("chinese.txt", "neither Japanese nor English"),
        ("ja-hard-wrap.txt", "seems to be hard-wrapped"),
        ("en-ligature.txt minutes.txt", "the output has two formats"),
    ] {
        assert_warns(&folder.run(&format!("comp-parse {arguments}"), ""), message);
    }
    assert!(folder.text("comp-parse --to conllu chat.jsonl", "").contains("\tsad\tsad\tADJ"));
    assert!(!folder.text("comp-parse --on-error pass raw-esc.jsonl", "").contains('\x1b'));
    assert_fails(&folder.run("comp-parse needs-dictionary.zst", ""), "made with a dictionary");
}

#[test]
fn other_tools_lists_of_words_are_read() {
    let folder = Folder::new()
        .with("mixed", "月見沢,地名\n走る,動詞\n")
        .with("ime", "えもい\tエモい\t形容詞\nぐぐ\tググ\tら行五段\n");
    folder.bytes(&format!("cp '{}'/tests/data/dictionaries/* .", env!("CARGO_MANIFEST_DIR")), "");
    for (list, sentence, token) in [
        ("sudachi-lower.csv", "JR東海ツアーズで行く", "JR東海ツアーズ\t名詞,固有名詞"),
        ("sudachi-part-only.csv", "駅の東", "\n東\t名詞"),
        ("sudachi-v1.csv", "月見沢だ", "月見沢\t名詞,固有名詞,*,*,月見沢,つきみざわ"),
        ("sudachi-own-pos.csv", "月見沢だ", "月見沢\t名詞"),
        ("sudachi-verb.csv", "曲がバズらない", "バズら\t動詞,*,子音動詞ラ行,未然形,バズる,ばずら"),
        ("ipadic-verb.csv", "曲がバズった", "バズった\t動詞,*,子音動詞ラ行,タ形,バズる"),
        ("ipadic-verb.csv -m ja-ud", "曲がバズった", "\tバズっ\tバズる\tVERB"),
        ("msime.txt", "月見沢だ", "月見沢\t名詞,地名"),
        ("atok.txt", "月見沢だ", "月見沢\t名詞,人名"),
        ("mozc.txt", "チルな曲", "チルな\t形容詞"),
        ("ime", "曲がエモかった", "エモかった\t形容詞,*,イ形容詞アウオ段,タ形,エモい"),
        ("ime", "店をググれば", "ググれば\t動詞,*,子音動詞ラ行,基本条件形,ググる,ぐぐれば"),
        ("kuromoji-comments.txt", "月見沢と#月見坂", "\n坂\t"),
    ] {
        let tokens = folder.quietly(&format!("comp-parse --user-words {list}"), sentence);
        assert!(tokens.contains(token), "{list}: {tokens}");
    }
    let outcome = folder.run("tokenize --user-words mixed", "月見沢だ");
    assert_warns(&outcome, "mixed:2: `動詞` is not a part of speech");
    assert!(outcome.text().starts_with("月見沢\t名詞,地名"));
}
