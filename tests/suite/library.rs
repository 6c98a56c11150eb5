//! The Rust library, beyond what its examples show.

use std::io::Read;

use crate::common::*;
use kakari::{ErrorKind, Language, Model, Parser, Sentences};

#[test]
fn a_tree_is_written_as_the_commands_write_it() {
    let japanese = "雨が降った。山田さんは京都で本を買った。\n";
    for input in [japanese, "I can't go. We won't.\n", GOLD, MECAB] {
        let trees = Parser::builder().build().unwrap().parse(input).unwrap();
        for format in ["conllu", "jsonl", "text"] {
            let written = String::from_iter(trees.iter().map(|tree| tree.to(format).unwrap()));
            assert_eq!(written, text(&format!("comp-parse --to {format}"), input));
        }
    }
    let (mut stream, mut parser) = (Vec::new(), Parser::builder().cases(true).build().unwrap());
    parser
        .parse(japanese)
        .unwrap()
        .iter()
        .for_each(|tree| tree.write("stream", &mut stream).unwrap());
    assert_eq!(text("dep-convert", stream), text("sem-parse", japanese));
}

#[test]
fn tokens_are_where_they_say_they_are() {
    for input in ["\u{feff}😀猫だ。 ｶﾞｽだ。\r\n\n雨だ。", "Café isn't\nopen.  We left.\n\nBye"]
    {
        let trees =
            Parser::builder().sentences(Sentences::Wrapped).build().unwrap().parse(input).unwrap();
        assert_eq!(trees.len(), 3);
        for tree in trees {
            let written = &input[tree.offset().unwrap()..];
            tree.tokens()
                .into_iter()
                .for_each(|token| assert_eq!(written[token.range], token.text));
        }
    }
    let tree = &Parser::new().parse(GOLD).unwrap()[0];
    let last = tree.tokens().pop().unwrap();
    assert_eq!((tree.offset(), &tree.text()[last.range]), (None, "。"));
}

#[test]
fn an_endless_reader_is_parsed_as_it_comes() {
    struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);
    impl Read for Endless {
        fn read(&mut self, bytes: &mut [u8]) -> std::io::Result<usize> {
            Ok(bytes.iter_mut().zip(&mut self.0).map(|(place, byte)| *place = byte).count())
        }
    }
    let mut parser = Parser::new();
    let last = parser.read(Endless("猫が鳴く。\n".bytes().cycle())).nth(9999).unwrap().unwrap();
    assert_eq!((last.line(), last.units.len()), (10_000, 2));
}

#[test]
fn an_error_tells_its_kind_and_its_line_and_a_bad_sentence_loses_no_other() {
    let mut parser = Parser::new();
    let bad = [MECAB, "猫\t名詞,普通名詞,*,*,猫,ねこ,*\nbad\nEOS\n", MECAB].concat();
    let results = Vec::from_iter(parser.read(bad.as_bytes()));
    let error = results[3].as_ref().unwrap_err();
    assert_eq!(
        (error.kind(), error.line()),
        (ErrorKind::Sentence, Some(MECAB.lines().count() as u64 + 2))
    );
    assert_eq!(results.iter().flatten().count(), 6);

    let kind = |result: Result<(), kakari::Error>| result.unwrap_err().kind();
    let cut_off = &bytes("gzip", MECAB)[..40];
    assert_eq!(kind(parser.read(cut_off).last().unwrap().map(drop)), ErrorKind::Io);
    assert_eq!(
        kind(parser.parse("<?xml version=\"1.0\"?><doc>猫が鳴く。</doc>").map(drop)),
        ErrorKind::Input
    );
    assert_eq!(kind(Model::open("Cargo.toml").map(drop)), ErrorKind::Model);
    assert_eq!(kind(Model::open("no such file").map(drop)), ErrorKind::Io);
    assert_eq!(kind(Parser::builder().format("pdf").build().map(drop)), ErrorKind::Usage);
    assert_eq!(kind(Parser::builder().nbest(2).cases(true).build().map(drop)), ErrorKind::Usage);
}

#[test]
fn only_the_builders_parser_splits_english_and_the_language_can_be_named() {
    let two = "It rains. We stay.";
    assert_eq!(Parser::new().parse(two).unwrap().len(), 1);
    assert_eq!(Parser::builder().build().unwrap().parse(two).unwrap().len(), 2);
    let mut japanese = Parser::builder().language(Language::Japanese).build().unwrap();
    assert_eq!(japanese.parse("iPhone").unwrap()[0].tokens()[0].pos, "名詞");
}
