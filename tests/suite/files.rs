//! Files as people save them give the result of a clean one.

use std::io::Read;

use crate::common::*;
use encoding_rs::{EUC_JP, SHIFT_JIS};
use unicode_normalization::UnicodeNormalization;

const ENGLISH: &str =
    "1\tcafés\t_\tNOUN\tNNS\t_\t_\t_\t_\t_\n2\tclose\t_\tVERB\tVBP\t_\t_\t_\t_\t_\n\n";

fn saved_forms(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    let halves = clean.split_at(clean.floor_char_boundary(clean.len() / 2));
    vec![
        ("byte-order mark", format!("\u{feff}{clean}").into()),
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("UTF-16LE", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE", utf16("\u{feff}", u16::to_be_bytes)),
        ("UTF-16LE, unmarked", utf16("", u16::to_le_bytes)),
        ("gzip in two members", [bytes("gzip", halves.0), bytes("gzip", halves.1)].concat()),
        ("decomposed", clean.nfd().collect::<String>().into()),
        ("no last newline", clean.trim_end().into()),
        ("blank lines", format!("\n\n{clean}\n\n").into()),
    ]
}

#[test]
fn each_saved_form_of_each_format_gives_the_same_analysis() {
    let (kyoto, jsonl) = (text("dep-convert --to kyoto", GOLD), text("sr-parse --to jsonl", GOLD));
    for (stage, clean) in [
        ("comp-parse", GOLD),
        ("comp-parse", MECAB),
        ("comp-parse", IPADIC),
        ("comp-parse", &kyoto),
        ("comp-parse", &jsonl),
        ("comp-parse", ENGLISH),
        ("seq-tag | comp-parse", "Cafés close.\nShops don't.\n"),
    ] {
        let expected = text(stage, clean);
        let mut forms = saved_forms(clean);
        for encoding in [EUC_JP, SHIFT_JIS].into_iter().filter(|_| !clean.contains('é')) {
            let encoded = encoding.encode(clean).0;
            forms.extend([
                (encoding.name(), encoded.to_vec()),
                ("gzipped too", bytes("gzip", &encoded)),
            ]);
        }
        for (form, saved) in forms {
            // Blank lines move a plain sentence's `sent_id`.
            let renumbered = |text: &str| {
                text.lines().filter(|line| !line.starts_with("# sent_id")).collect::<String>()
            };
            assert_eq!(renumbered(&text(stage, saved)), renumbered(&expected), "{form}");
        }
    }
}

#[test]
fn the_encoding_is_detected_for_each_file_however_late_it_shows() {
    let late = "EOS\n".repeat(50_000) + MECAB;
    let folder = Folder::new()
        .with("a", EUC_JP.encode(&late).0)
        .with("b", "")
        .with("c", SHIFT_JIS.encode(MECAB).0);
    assert!(folder.text("comp-parse a b c", "") == text("comp-parse", late + MECAB));
    assert_eq!(text("comp-parse", format!("\u{feff}{GOLD}").repeat(2)), GOLD.repeat(2));
}

#[test]
fn what_cannot_be_detected_is_named_with_a_flag() {
    let latin1 = encoding_rs::WINDOWS_1252.encode(ENGLISH).0;
    assert_fails(&run("comp-parse", &latin1), "<stdin>:1: this line is not UTF-8");
    assert_eq!(
        text("featurize --encoding latin1 | comp-parse --encoding latin1", &latin1),
        text("comp-parse", ENGLISH)
    );
    let broken = [&EUC_JP.encode(MECAB).0, &b"\x8f\x20\nEOS\n"[..]].concat();
    assert_fails(
        &run("comp-parse", broken),
        &format!("<stdin>:{}: this line is not", MECAB.lines().count() + 1),
    );
    assert_eq!(run("comp-parse --encoding klingon", "").status, 2);
}

#[test]
fn a_cut_off_gzip_file_fails() {
    let gzipped = bytes("gzip", GOLD);
    for length in [5, gzipped.len() / 2, gzipped.len() - 1] {
        assert_fails(&run("comp-parse --on-error skip", &gzipped[..length]), "cannot read <stdin>");
    }
}

#[test]
fn junk_after_gzip_is_named_and_loses_nothing_before_it() {
    for junk in ["x", "\0\0犬が走る。犬が走る。\n"] {
        let outcome =
            run("comp-parse --to text", [bytes("gzip", "猫が鳴く。\n"), junk.into()].concat());
        assert_fails(&outcome, "something that is not gzip follows the gzip data");
        assert_eq!(outcome.text(), "0:猫が→1D 1:鳴く。\n");
    }
}

fn compressed(text: &str) -> [(&'static str, Vec<u8>); 3] {
    let all = |mut encoder: Box<dyn Read + '_>| {
        let mut bytes = Vec::new();
        encoder.read_to_end(&mut bytes).map(|_| bytes).unwrap()
    };
    let mut zstd = zstd::stream::read::Encoder::new(text.as_bytes(), 1).unwrap();
    zstd.window_log(31).unwrap();
    [
        ("zstd", all(Box::new(zstd))),
        ("xz", all(Box::new(liblzma::read::XzEncoder::new(text.as_bytes(), 0)))),
        ("bzip2", all(Box::new(bzip2::read::BzEncoder::new(text.as_bytes(), Default::default())))),
    ]
}

#[test]
fn zstd_xz_and_bzip2_are_read_as_gzip_is() {
    let expected = text("dep-convert", GOLD.repeat(2));
    for ((name, member), (_, empty)) in compressed(GOLD).into_iter().zip(compressed("")) {
        assert_eq!(text("dep-convert", [&member[..], &empty, &member, &[0; 8]].concat()), expected);
        for length in [12, member.len() / 2, member.len() - 1] {
            assert_fails(
                &run("comp-parse --on-error skip", &member[..length]),
                &format!("the {name} data is cut off"),
            );
        }
        assert_fails(
            &run("dep-convert", [&member, &b"junk"[..]].concat()),
            &format!("not {name} follows"),
        );
    }
    let skippable = [b"\x50\x2a\x4d\x18\x01\0\0\0x", &compressed(GOLD)[0].1[..]].concat();
    assert_eq!(text("dep-convert", skippable), text("dep-convert", GOLD));
    assert!(documents().quietly("tokenize compressed.txt.xz", "").ends_with("EOS\n"));
}

#[test]
fn other_containers_are_named_with_a_command_that_converts_them() {
    for (start, command) in [
        (&b"PAR1\x15\x04\x15"[..], "duckdb"),
        (b"PK\x03\x04\x14\0xl/workbook.xml", "save it again as xlsx or CSV"),
        (b"PK\x03\x04\x14\0a.txt", "unzip"),
        (b"%PDF-1.7\n", "pdftotext"),
    ] {
        assert_fails(&run("comp-parse --on-error skip", start), command);
    }
    Folder::new().quietly("comp-parse", "PAR1 is a protein in the cell wall.\n");
}

#[test]
fn a_job_that_skips_everything_fails_only_if_its_input_is_no_text() {
    assert_eq!(
        text(
            "comp-parse --on-error skip --from conllu 2> /dev/null",
            "1\ta\ta\tX\tX\t_\t0\troot\t_\t_\nbad\n\n"
        ),
        ""
    );
    assert_fails(
        &run("comp-parse --on-error skip --lang ja", b"\xff\xfd\n\xfe\n"),
        "no sentence at all could be read",
    );
}
