//! Writes seeded prose in each kind of document, among that kind's marks, and finds every letter once, in
//! its document. Real programs write the tables and the JSON of `tests/table_checks.py`.

use fastrand::Rng;

use crate::common::*;

const PROSE: [&str; 12] = [
    "雨が降った。",
    "底本は古い。",
    "値段は$5と$10だ。",
    "「はい」と答えた。",
    "The cat sat.",
    "It costs $5, not $10.",
    "Note that 1 < 2.",
    "R&D grew by 3%.",
    "She said \"no\".",
    "We import tea from Assam.",
    "12時30分に会う。",
    "猫は犬より小さい。",
];

/// A file, and the text of each of its documents.
type Written = (String, Vec<String>);

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&#x22;")
}

/// Some sentences, each escaped and put in place of the `@` of some frame.
fn framed(rng: &mut Rng, escape: fn(&str) -> String, frames: &[&str]) -> (String, String) {
    let sentences = Vec::from_iter((0..rng.usize(1..12)).map(|_| pick(rng, &PROSE)));
    let marked = sentences.iter().map(|text| pick(rng, frames).replace('@', &escape(text)));
    (marked.collect(), sentences.concat())
}

fn alone((file, text): (String, String)) -> Written {
    (file, vec![text])
}

fn several(rng: &mut Rng, mut write: impl FnMut(&mut Rng) -> (String, String)) -> Written {
    (0..rng.usize(1..5)).map(|_| write(rng)).unzip()
}

fn check(name: &str, flags: &str, write: impl Fn(&mut Rng) -> Written) {
    let (mut folder, mut expected) = (Folder::new(), Vec::new());
    for seed in 0..60 {
        let (file, texts) = write(&mut Rng::with_seed(seed));
        let file =
            if seed % 3 == 0 && !name.ends_with("wet") { file.replace('\n', "\r\n") } else { file };
        folder = folder.with(&format!("{seed:02}{name}"), &file);
        expected.extend(texts.into_iter().map(|text| (text, file.clone())));
    }
    let mut found = vec![String::new(); expected.len()];
    for line in json_lines(&folder.quietly(&format!("tokenize --keys doc,text {flags} ."), "")) {
        found[line["doc"]["number"].as_u64().unwrap() as usize - 1] +=
            line["text"].as_str().unwrap();
    }
    let letters = |text: &str| text.replace(char::is_whitespace, "");
    for (found, (text, file)) in found.iter().zip(&expected) {
        assert_eq!(letters(found), letters(text), "{file}");
    }
}

const HTML: [&str; 10] = [
    "<p>@",
    "<DIV class='a>b'>\n  <b>@</b>\n</DIV>",
    "<script>if (a < b) write('<p>x</p>')</script>@<br>",
    "<style>p > a {}</style><li><a href=\"?a=1&copy=2\">@</a></li>",
    "<!-- <p>old</p> -->@<hr/>",
    "<table><tr><td>@<td></table>",
    "<svg><svg></svg><text>x</text></svg><h2>@</h2>",
    "<ruby>@<rp>(<rt>よみ<rp>)</ruby><br>",
    "<pre>\n@\n</pre><pre><code>let x;</code></pre>",
    "<img alt=\"x\" src=a.png>@</p>",
];

#[test]
fn html_loses_nothing() {
    check(".html", "", |rng| alone(framed(rng, escaped, &HTML)));
    check(".jsonl", "", |rng| {
        several(rng, |rng| {
            let (html, text) = framed(rng, escaped, &HTML);
            (format!("{}\n", serde_json::json!({ "text": html })), text)
        })
    });
}

#[test]
fn markdown_loses_nothing() {
    let frames = [
        "@\n\n",
        "## @ {#id}\n",
        "---\n@\n\n---\n",
        "- [x] @\n\n<!-- x -->\n\n",
        "> [@](a.md \"x\")\n\n",
        "```sh\necho $$\n:::\n```\n@\n\n",
        "$$\na \\\\\n\n- b\n$$\n@\n\n",
        ":::note\n@\n:::\n\n",
        "::::details @\n::::\n\n",
        "!!! tip\n\n    @\n\n",
        "|@|\n|-|\n\n",
        "<q>@</q>\n\n",
        "import A from './a';\n\n![@](a.png)\n\n",
    ];
    check(".md", "", |rng| {
        let (start, (body, text)) =
            (pick(rng, &["", "---\ntitle: x\n---\n"]), framed(rng, str::to_owned, &frames));
        alone((format!("{start}{body}"), text))
    });
}

#[test]
fn subtitles_lose_nothing() {
    let timed = |(file, text): (String, String), start: &str| {
        let cue = |(second, rest)| {
            format!("0:00:{second:02}.00{rest}").replacen(
                '~',
                &format!("0:00:{:02}.00", second + 1),
                1,
            )
        };
        let mut pieces = file.split('^');
        let first = pieces.next().unwrap_or_default();
        alone((format!("{start}{first}{}", String::from_iter(pieces.enumerate().map(cue))), text))
    };
    let cues = [
        "^ --> ~\n@\n\n",
        "7\n^ --> ~ line:0\n<i>@</i>\n\n",
        "NOTE x\n\nname\n^ --> ~\n<v Ann>@</v>\n\n",
        "^ --> ~\n \n{\\an8}@<00:00:01.000>\n\n",
        "^ --> ~\nBo Lee: @\n\n\n",
        "^ --> ~\n（花子）\n- @\n\n",
    ];
    let events = [
        "Dialogue: 0,^,~,a,,0,0,0,,@\n",
        "Dialogue: 0,^,~,a,Ann,0,0,0,,{\\pos(1,2)}@\\N\n",
        "Comment: x\nDialogue: 0,^,~,a,,0,0,0,,{\\p1}m 0 0{\\p0}\\h@\n",
    ];
    for flags in ["", "--sentences wrapped"] {
        check(".vtt", flags, |rng| timed(framed(rng, escaped, &cues), "WEBVTT\nKind: x\n\n"));
        check(".ass", flags, |rng| {
            timed(framed(rng, str::to_owned, &events), "[Script Info]\nTitle: x\n[Events]\n")
        });
    }
}

#[test]
fn aozora_loses_nothing() {
    let rule = "-".repeat(55);
    let legend = format!("{rule}\n【テキスト中に現れる記号について】\n《》：ルビ\n{rule}\n");
    let frames = ["　@\n", "［＃３字下げ］@\n\n", "｜@《よみ》\n", "@［＃「※［＃x］」に傍点］\n"];
    let endings = [
        "※注記。\nこのファイルは、青空文庫で作られました。\n",
        "青空文庫収録ファイル：\nこのファイルは、青空文庫に収録されています。\n",
    ];
    check(".txt", "", |rng| {
        several(rng, |rng| {
            let ((body, text), legend) =
                (framed(rng, str::to_owned, &frames), pick(rng, &[&legend, ""]));
            let ending = pick(rng, &endings);
            (
                format!(
                    "題\n作者\n\n{legend}\n{body}\n底本：「本」\n　1950年1月1日発行\n入力：甲\n{ending}"
                ),
                text,
            )
        })
    });
}

#[test]
fn wikiextractors_articles_and_wet_lose_nothing() {
    check("", "", |rng| {
        several(rng, |rng| {
            let (body, text) = framed(rng, escaped, &["@\n", "\n@\n"]);
            (format!("<doc id=\"1\" title=\"a \"b\" c\" revision=\"2\">\n{body}</doc>\n"), text)
        })
    });
    check(".wet", "", |rng| {
        several(rng, |rng| {
            let body =
                framed(rng, str::to_owned, &["@", "@\n", "@\nWARC/1.0\nContent-Length: 1\n\n"]).0;
            let info = pick(
                rng,
                &["", "WARC/1.0\r\nWARC-Type: warcinfo\r\nContent-Length: 1\r\n\r\nx\r\n\r\n"],
            );
            (
                format!("{info}WARC/1.0\r\nContent-Length: {}\r\n\r\n{body}\r\n\r\n", body.len()),
                body,
            )
        })
    });
}

#[test]
fn wrapped_text_loses_nothing() {
    check(".txt", "--keep file --sentences wrapped", |rng| {
        let (text, width) =
            (framed(rng, str::to_owned, &["@", "@ ", "@\n\n（１）見出し\n　"]).0, rng.usize(8..40));
        let letters = Vec::from_iter(text.chars());
        (letters.chunks(width).map(|line| String::from_iter(line) + "\n").collect(), vec![text])
    });
}
