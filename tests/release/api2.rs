//! A program on the Rust API of release e91afb0. scripts/compare-release builds it on that release
//! and on today's code. Never change what it does.

use std::error::Error;

use kakari::{
    Analysis, Builder, Entity, ErrorKind, Language, Model, Parser, Sentences, Token, Tree, Trees,
    Unit,
};

fn show_units(units: &[Unit]) {
    for Unit { text, head, label, score, tokens, head_word, children, case, .. } in units {
        println!("{text} {head:?} {label} {score} {tokens:?} {head_word} {children:?} {case:?}");
    }
}

fn show(tree: &Tree) -> Result<(), kakari::Error> {
    println!("{} {} {} {:?}", tree.text(), tree.line(), tree.column(), tree.offset());
    show_units(&tree.units);
    for token in tree.tokens() {
        let Token { text, lemma, reading, pos, subpos, features, range, .. } = &token;
        println!("{text} {lemma} {reading} {pos} {subpos} {features} {range:?}");
        println!("{} {}", token.conjugation_type, token.conjugation_form);
    }
    for Entity { text, label, tokens, range, .. } in tree.entities() {
        println!("{text} {label} {tokens:?} {range:?}");
    }
    for Analysis { score, units, .. } in tree.nbest() {
        println!("{score}");
        show_units(&units);
    }
    print!("{}", tree.to("text")?);
    tree.write("conllu", std::io::stdout())
}

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let text = std::fs::read_to_string(&arguments[0])?;
    let opened: Builder = Parser::builder().model(Model::open(&arguments[1])?);
    let from_bytes = Parser::builder().model(Model::from_bytes(&std::fs::read(&arguments[1])?)?);
    for builder in [opened.clone().cases(true).probabilities(true), from_bytes.nbest(3)] {
        builder.build()?.clone().parse(&text)?.iter().try_for_each(show)?;
    }
    let mut parser = Parser::builder()
        .model(Model::bundled())
        .format("text")
        .language(Language::Japanese)
        .sentences(Sentences::Line)
        .user_words(["推し活"])
        .entities(true)
        .build()?;
    let trees: Trees<'_> = parser.read("山田さんの推し活。\n犬が\0走る。\n".as_bytes());
    for result in trees {
        match result {
            Ok(tree) => show(&tree)?,
            Err(error) => println!("{} {:?}", error.kind() == ErrorKind::Sentence, error.line()),
        }
    }
    let missing = opened.user_words_file("no such file").build().err();
    println!("{:?}", missing.map(|error| error.kind()));
    Ok(())
}
