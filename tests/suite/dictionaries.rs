//! Each of MeCab's common dictionaries, from saved output and from MeCab itself.

use crate::common::*;

const UNIDIC: &str = include_str!("../data/sentence.unidic");
const UNIDIC_COLUMNS: &str = include_str!("../data/sentence.unidic-columns");

/// UniDic's 26 fields as the 17 and the 29 of its other releases.
fn other_unidic_releases() -> [String; 2] {
    let rewrite = |change: fn(&str) -> String| {
        let line = |line: &str| {
            if line.matches(',').count() > 6 { change(line) + "\n" } else { format!("{line}\n") }
        };
        UNIDIC.lines().map(line).collect()
    };
    [
        rewrite(|line| line.split(',').take(17).collect::<Vec<_>>().join(",")),
        rewrite(|line| format!("{line},*,1,2")),
    ]
}

#[test]
fn each_layout_is_detected_and_its_lines_come_out_untouched() {
    let [short, long] = other_unidic_releases();
    for input in [IPADIC, UNIDIC, UNIDIC_COLUMNS, &short, &long] {
        let lattice = text(PARSE, format!("EOS\n{input}"));
        let tokens: String =
            lattice.split_inclusive('\n').filter(|line| !line.starts_with("* ")).collect();
        assert_eq!(tokens, format!("EOS\n{input}"));
        assert_eq!(text("comp-parse --from cabocha", &lattice), lattice);
        assert_eq!(text("featurize --to jsonl | comp-parse", input), lattice["EOS\n".len()..]);
        let with_third_column = lattice.lines().map(|line| {
            if line.contains('\t') { format!("{line}\tO\n") } else { format!("{line}\n") }
        });
        let parsed = text("comp-parse --to text", with_third_column.collect::<String>());
        assert_eq!(parsed, text("dep-convert --to text", &lattice));
        assert!(parsed.contains(":(ABC)の→") && parsed.ends_with(":買った。\n"), "{parsed}");
    }
}

#[test]
fn unidic_has_the_same_features_in_every_layout() {
    let units = |input: &str| json_lines(&text("featurize --explain", input))[0]["units"].clone();
    for input in other_unidic_releases().iter().map(String::as_str).chain([UNIDIC_COLUMNS]) {
        assert_eq!(units(input), units(UNIDIC));
    }
}

#[test]
fn unknown_words_alone_tell_the_dictionary() {
    for (features, format) in [
        ("名詞,組織名,*,*,*,*,*", "cabocha"),
        ("名詞,固有名詞,組織,*,*,*,*", "cabocha-ipadic"),
        ("名詞,固有名詞,地域,一般,*,*,*", "cabocha-ipadic"),
        ("名詞,数詞,*,*,*,*", "cabocha-unidic"),
        ("感動詞,*,*,*,*,*,*\nx\t名詞,一般,*,*,*,*,*", "cabocha-ipadic"),
    ] {
        assert_eq!(
            json_lines(&text("comp-parse --to jsonl", format!("ぴょ\t{features}\nEOS\n")))[0]["format"],
            format
        );
    }
}

#[test]
fn dictionaries_mix_between_files_but_not_within_one() {
    let folder = Folder::new().with("a", IPADIC).with("b", UNIDIC).with("c", MECAB);
    let apart = [IPADIC, UNIDIC, MECAB].map(|input| text(PARSE, input)).concat();
    let together = folder.run("featurize a b c | sr-parse | comp-parse", "");
    assert_eq!((together.text(), together.stderr.as_str()), (apart.as_str(), ""));
    let message = "is a MeCab (UniDic) token, but the input is being read as MeCab (IPADIC)";
    assert_fails(&folder.run("cat a b | featurize", ""), message);
}

#[test]
fn a_model_is_refused_for_tags_that_it_never_saw() {
    let folder = Folder::new().with("gold", GOLD).with("ipadic", text(PARSE, IPADIC));
    folder.bytes("train-stream gold > juman.model && train-stream gold ipadic > joint.model", "");
    let outcome = folder.run("comp-parse -m juman.model", IPADIC);
    assert_fails(
        &outcome,
        "<stdin>:1: these tokens have IPADIC's tags, but the model juman.model is for JUMAN;",
    );
    assert!(outcome.stdout.is_empty());
    assert_eq!(folder.run("comp-parse -m joint.model gold ipadic", "").status, 0);
    assert_fails(
        &folder.run("featurize | sr-parse -m joint.model", UNIDIC),
        "UniDic's tags, but the model joint.model is for JUMAN and IPADIC;",
    );
}

#[test]
fn knp_written_from_another_dictionary_keeps_its_tags() {
    for format in ["knp", "kyoto"] {
        let written = text(&format!("comp-parse --to {format}"), IPADIC);
        assert_eq!(text("dep-convert --to text", &written), text("comp-parse --to text", IPADIC));
        assert_eq!(text("comp-parse --to text", &written), text("comp-parse --to text", IPADIC));
    }
}

#[test]
fn real_mecab_is_parsed_with_each_dictionary() {
    let input = "赤い鞄を店で買った。\n\nズビャッコがXYZ社の3人と*や,を話す。\r\n";
    for dictionary in ["juman", "ipadic", "unidic", "unidic -O ''"] {
        let Some(mecab) = mecab_with(dictionary) else { continue };
        let parsed = text(&format!("{mecab} | {PARSE} --to text"), input);
        assert!(
            parsed.starts_with("0:赤い→1D 1:鞄を→3D 2:店で→3D 3:買った。\n\n0:ズビャッコが→"),
            "{parsed}"
        );
        assert_eq!(parsed.lines().count(), 3);
    }
}
