//! Corpora and documents: where their text is, and which document each sentence is from.

use serde_json::{Value, json};

use crate::common::*;

const CORPUS: &str = r#"{"id":"a 1","text":"雨が降った。\n傘を買った。","meta":{"shop":"北口\n<b>店","stars":5}}
{"id":12345678901234567890123,"text":""}

{"text":null}
{"id":4,"content":"楽しい\ud83d猫が鳴く。"}
"#;

fn parsed(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Vec<Value> {
    json_lines(
        &Folder::new()
            .with(name, content)
            .quietly(&format!("comp-parse --to jsonl {flags} {name}"), ""),
    )
}

fn column(lines: &[Value], pointer: &str) -> Value {
    lines.iter().map(|line| line.pointer(pointer).cloned().unwrap_or_default()).collect()
}

/// Each sentence as the pieces of the file that its tokens' offsets give, between bars.
fn pieces_of_file(name: &str, content: &str) -> Vec<String> {
    let piece = |token: &Value| {
        let [line, start, end] =
            ["line", "start", "end"].map(|key| token[key].as_u64().unwrap() as usize);
        let rest = String::from_iter(content.split_inclusive('\n').skip(line - 1));
        String::from_iter(rest.chars().take(end).skip(start))
    };
    let pieces = |line: &Value| {
        Vec::from_iter(line["tokens"].as_array().unwrap().iter().map(piece)).join("|")
    };
    parsed(name, content, "").iter().map(pieces).collect()
}

fn texts(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Value {
    column(&parsed(name, content, flags), "/text")
}

#[test]
fn a_sentence_has_its_documents_number_id_and_kept_fields_as_text() {
    let lines = parsed("corpus", CORPUS, "--keep meta.shop,meta.stars");
    let first = json!({"number": 1, "id": "a 1", "meta.shop": "北口\n<b>店", "meta.stars": "5"});
    assert_eq!(column(&lines, "/doc"), json!([first, first, {"number": 4, "id": "4"}]));
    let long_id = parsed("corpus", CORPUS.replace(r#":"""#, r#":"猫""#), "");
    assert_eq!(long_id[2]["doc"]["id"], "12345678901234567890123");
}

#[test]
fn offsets_count_from_the_start_of_a_records_text() {
    let lines = parsed("corpus", CORPUS, "");
    assert_eq!(column(&lines, "/tokens/0/line"), json!([1, 1, 5]));
    assert_eq!(column(&lines, "/tokens/0/start"), json!([0, 7, 0]));
    assert_eq!(
        (&lines[2]["tokens"][2]["surface"], &lines[2]["tokens"][2]["start"]),
        (&json!("猫"), &json!(4))
    );
}

#[test]
fn documents_pass_through_every_stage_format_and_number_of_threads() {
    let record = |n: usize| {
        format!(
            "{}\n",
            json!({"id": format!("d{n}"), "a b": " x\ty = 1 2 3 名詞 * * ", "text": "雨だ。\n傘を買う。".repeat(n % 3 + n / 1499 * 3000)})
        )
    };
    let folder = Folder::new().with("corpus", String::from_iter((0..1500).map(record)));
    let keys = "--keys doc,text";
    let expected = folder.quietly(&format!("comp-parse -j1 --keep 'a b' {keys} corpus"), "");
    for script in [
        "featurize -j3 $flags | sr-parse | comp-parse -j2",
        "featurize $flags --to jsonl | sr-parse --to jsonl | sem-parse",
        "tokenize $flags | comp-parse | seq-tag --entities",
        "tokenize $flags --to juman | comp-parse | dep-convert --to kyoto | dep-convert",
        "comp-parse $flags --nbest 2 | rerank",
    ] {
        let script = format!("{} {keys}", script.replace("$flags", "--keep 'a b' corpus"));
        assert!(folder.text(&script, "") == expected, "{script}");
    }
    let places = |script: &str| folder.text(&format!("{script} --keys doc,tokens"), "");
    assert!(
        places("comp-parse corpus --to jsonl | featurize | comp-parse")
            == places("comp-parse corpus")
    );
    let last = json_lines(&places("comp-parse corpus")).pop().unwrap();
    assert_eq!(last["tokens"][0]["start"], 3001 * 9 + 4);
}

#[test]
fn each_format_names_the_document_as_its_readers_allow() {
    let written =
        |format: &str| text(&format!("comp-parse --keep meta.shop --to {format}"), CORPUS);
    let comments = "# doc_number = 1\n# doc_id = a 1\n# doc_meta.shop = 北口\\n<b>店\n";
    assert!(
        written("conllu").starts_with(&format!("# newdoc id = a\\s1\n{comments}# sent_id = 1\n"))
    );
    assert_eq!(written("conllu").matches("# newdoc").count(), 2);
    assert!(written("cabocha").starts_with(&format!("{comments}* 0 1D")));
    assert!(written("xml").starts_with(
        r#"<sentence doc_number="1" doc_id="a 1" doc_meta.shop="北口&#10;&lt;b&gt;店">"#
    ));
    assert!(written("html").contains("id: a 1 · meta.shop: 北口\n&lt;b&gt;店"));
    assert!(written("cabocha-strict").starts_with("* 0"));
    assert_eq!(
        text("comp-parse --to conllu | dep-convert --keys doc", CORPUS),
        text("comp-parse --keys doc", CORPUS)
    );
}

#[test]
fn a_broken_record_is_a_bad_sentence_with_its_line_and_id() {
    let deep = format!("{{\"id\":\"b\",\"a\":{}{}}}", "[".repeat(200), "]".repeat(200));
    for (record, cause) in [
        (r#"{"id":"b","text":"切れ"#, "this record is not a whole JSON object"),
        (r#"{"id":"b","text":{"a":"猫"}}"#, "the field `text` is"),
        (r#"{"id":"b","text":"猫\u0000"}"#, "this sentence holds a control character"),
        (&deep, "this record is nested more than 128 deep"),
    ] {
        let corpus = format!("{{\"text\":\"雨だ。\"}}\n{record}\n{{\"text\":\"傘だ。\"}}\n");
        assert_fails(&run("comp-parse", &corpus), &format!("<stdin>:2: document `b`: {cause}"));
        let script = "featurize --on-error pass | comp-parse | dep-convert --to jsonl | dep-convert --keys doc";
        let passed = json_lines(&text(script, &corpus));
        assert_eq!(
            column(&passed, "/doc"),
            json!([{"number": 1}, {"number": 2, "id": "b"}, {"number": 3}])
        );
        assert!(passed[1]["error"].as_str().unwrap().contains(cause));
    }
    let huge = "{ echo '{\"text\":\"雨だ。\"}'; head -c 70000000 /dev/zero | tr '\\0' a; echo; echo '{\"text\":\"傘だ。\"}'; }";
    let outcome = run(&format!("{huge} | comp-parse --on-error skip --to text"), "");
    assert_warns(&outcome, "<stdin>:2: document 2: this record is larger than 64 MB");
    assert_eq!(outcome.text(), "0:雨だ。\n0:傘だ。\n");
}

#[test]
fn a_field_that_no_record_has_is_an_error() {
    for (script, input, message) in [
        (
            "comp-parse --field body",
            CORPUS,
            "no record has the field `body`, which --field names. The fields are `content`, `id`, `meta`, `text`",
        ),
        ("comp-parse --keep meta.shoq", CORPUS, "`meta.shoq`, which --keep names"),
        ("comp-parse", "{\"body\":\"猫\"}\n", "name the one with the text by --field"),
        (
            "comp-parse",
            "id,感想\n1,良い\n",
            "this table has the columns `id`, `感想`; name or number",
        ),
        (
            "comp-parse --field 意見",
            "id,感想\n1,良い\n",
            "no column is named `意見`, which --field names. The columns are `id`, `感想`",
        ),
        ("comp-parse --keep id", "猫が鳴く。\n", "plain text, which has no fields"),
    ] {
        assert_fails(&run(script, input), message);
    }
    let shards =
        Folder::new().with("a", "{\"text\":\"雨\"}\n").with("b", "{\"text\":\"傘\",\"k\":1}\n");
    let lines = json_lines(&shards.quietly("comp-parse --keep k --keys doc b a", ""));
    assert_eq!(column(&lines, "/doc"), json!([{"number": 1, "k": "1"}, {"number": 2}]));
    assert_warns(&run("comp-parse", "{\"text\":\"\"}\n"), "no document has any text");
}

#[test]
fn the_ids_of_published_corpora_are_found() {
    let corpus = "{\"index\":{\"_id\":\"9\"}}\n{\"text\":\"猫\"}\n{\"content\":\"犬\",\"warc_headers\":{\"warc-record-id\":\"<urn:1>\"}}\n";
    assert_eq!(column(&parsed("corpus", corpus, ""), "/doc/id"), json!(["9", "<urn:1>"]));
    let lines =
        json_lines(&documents().quietly("comp-parse --keys doc,text foreignjson.jsonl", ""));
    assert_eq!(lines, [json!({"doc": {"number": 1, "id": "1"}, "text": "It rained all day ."})]);
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    let lines = json_lines(&documents().quietly("comp-parse --keys doc,text onecolumn.csv", ""));
    assert_eq!(column(&lines, "/doc/number"), json!([1, 1, 2, 3]));
    assert_eq!(lines[3]["text"], "店員が\"最高\"だった。");
    let table = "ID,店,感想\r\n007,北,\"安い,\r\n近い\"\r\n,,\r\n8,南,\r\n9,東,良\u{8}い\r\n";
    for (name, content, field) in [
        ("a.csv", table.into(), "感想"),
        ("a.csv", format!("\u{feff}{table}"), "3"),
        ("a.csv", format!("調査の結果,,\n\n{table}"), "感想"),
        ("a", table.replace(',', ";").replace("安い;", "安い,"), "感想"),
        ("a.tsv", table.replace(',', "\t").replace("安い\t", "安い,"), "感想"),
        ("a.csv", format!("sep=,\r{}", table.replace("\r\n", "\r")), "感想"),
    ] {
        let lines = parsed(name, &content, &format!("--field {field} --keep 店"));
        assert_eq!(column(&lines, "/text"), json!(["安い,", "近い", "良 い"]), "{content}");
        assert_eq!(lines[0]["doc"], json!({"number": 1, "id": "007", "店": "北"}));
        assert_eq!(lines[2]["doc"]["number"], 3);
    }
    let headless = run("comp-parse --field 2 --to text", "1,雨だ。\n2,傘だ。\n");
    assert_warns(&headless, "the first row does not seem to name the columns");
    assert_eq!(headless.text(), "0:雨だ。\n0:傘だ。\n");
}

#[test]
fn a_stray_quote_or_comma_spoils_only_its_own_row() {
    let table = "id,text\n1,\"雨だ\n2,傘だ\n3,\"猫\n犬\"\n4,鳥,魚\n5,\"虫\n6,花\n";
    let lines = json_lines(&text("comp-parse --field text --on-error pass --to jsonl", table));
    assert_eq!(column(&lines, "/doc/id"), json!(["1", "2", "3", "3", "4", "5", "6"]));
    assert_eq!(column(&lines, "/text"), json!([null, "傘だ", "猫", "犬", null, null, "花"]));
    assert_eq!(
        texts("a.tsv", "id\ttext\n1\t\"雨\n2\t\"傘\"だ\n", "--field text"),
        json!(["\"雨", "\"傘\"だ"])
    );
}

#[test]
fn wikiextractors_articles_are_read() {
    let article = "<doc id=\"5\" url=\"https://example.org/?a=5\" title=\"\"猫\" &amp; 犬\">\n猫\n\nA&amp;Bが鳴く。\n</doc>\n";
    let lines = parsed("wiki_00", article, "--keep title");
    assert_eq!(lines[1]["doc"], json!({"number": 1, "id": "5", "title": "\"猫\" & 犬"}));
    assert_eq!(
        (&lines[1]["text"], &lines[1]["tokens"].as_array().unwrap().last().unwrap()["end"]),
        (&json!("A&Bが鳴く。"), &json!(14))
    );
    assert_fails(
        &run("comp-parse", article.replace("</doc>", "")),
        "<stdin>:1: document `5`: this article has no `</doc>`",
    );
}

#[test]
fn ruby_and_notes_are_left_out_of_the_text_and_left_in_the_offsets() {
    let ruby = include_str!("../data/documents/ruby.txt");
    assert_eq!(pieces_of_file("a", ruby), ["少年|は|石|を|拾《ひろ》って|川|へ|投《な》げた|。"]);
    let rule = "-".repeat(55);
    let work = format!(
        "川の話\n山田花子\n\n{rule}\n【テキスト中に現れる記号について】\n\n《》：ルビ\n{rule}\n\n\
         ［＃３字下げ］朝｜小川《おがわ》で《青い鳥》を見た［＃「見た」に傍点］。\n※［＃「口＋七」、U+53F1］る。\n\n\
         底本：「川の本」\nこのファイルは、青空文庫で作られました。\n"
    );
    let lines =
        parsed("a", encoding_rs::SHIFT_JIS.encode(&work.repeat(2)).0, "--keep title,author");
    assert_eq!(column(&lines[..2], "/text"), json!(["朝小川で《青い鳥》を見た。", "叱る。"]));
    assert_eq!(lines[3]["doc"], json!({"number": 2, "title": "川の話", "author": "山田花子"}));
    assert_eq!(
        text("comp-parse --to jsonl | comp-parse --to conllu", &work),
        text("featurize | comp-parse --to conllu", &work)
    );
    assert!(Folder::new().quietly("comp-parse --from text --to text", ruby).contains('《'));
    assert_warns(
        &run("comp-parse", "雨だ。\n".repeat(20) + ruby),
        "<stdin>:21: this line seems to have ruby",
    );
}

#[test]
fn no_mark_of_markdown_is_a_word() {
    for (name, expected) in [
        ("md-code.md", "使い方 型を定義します。"),
        ("md-comment.md", "使い方 電源を入れます。"),
        ("markdown.md", "A red barn"),
    ] {
        let lines = json_lines(&documents().quietly(&format!("comp-parse --keys text {name}"), ""));
        assert_eq!(
            Vec::from_iter(lines.iter().map(|line| line["text"].as_str().unwrap())).join(" "),
            expected
        );
    }
    let page = "---\ntitle: 題\n---\n> **「猫」**が[魚](a.md)を\n> `食べた`[^1]。\n\n- [x] Cats *really*\n  purr &lt; 3.\n\n\
                <details><summary>犬</summary><!-- 鳥\n-->\n</details>\n\n|雨|傘|\n|-|-|\n\n[^1]: 注\n";
    assert_eq!(
        pieces_of_file("a.md", page),
        ["「|猫|」|が|魚|を|食べた|。", "Cats|really|purr|&lt;|3|.", "犬", "雨", "傘", "注"]
    );
    assert!(
        text("comp-parse --to text", include_str!("../data/documents/md-code.md"))
            .starts_with("0:使い方\n")
    );
}

#[test]
fn a_cues_lines_are_joined_without_its_times_and_tags() {
    let srt = include_str!("../data/documents/subtitles.srt");
    assert_eq!(texts("a", srt, ""), json!(["駅前で買った傘を電車に忘れたんだ"]));
    let vtt = "WEBVTT\nKind: captions\n\nNOTE no speech\n\nintro\n00:01.000 --> 00:02.000 line:0\n<v Ann>{\\an8}<i>The cat</i>\nsleeps &amp; purrs.\n\
               2\n00:03.000 --> 00:04.000\n- Who is it?\n- The vet\n";
    assert_eq!(
        pieces_of_file("a", vtt),
        ["The|cat|sleeps|&amp;|purrs|.", "Who|is|it|?", "The|vet"]
    );
}

#[test]
fn keys_are_chosen() {
    assert_eq!(
        text("comp-parse --keys stage,text", "猫\n"),
        "{\"text\":\"猫\",\"stage\":\"complete\"}\n"
    );
    assert_eq!(run("comp-parse --keys txt", "").status, 2);
    assert_eq!(run("comp-parse --keys text --to tree", "").status, 2);
}
