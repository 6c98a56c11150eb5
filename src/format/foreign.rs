//! English among Japanese, for the formats that hold only Japanese.

use std::sync::Once;

use super::running_text::JAPANESE;
use crate::message::warn_once;
use crate::sentence::{Batch, Builder, Bunsetsu, Link, LinkType, Span, Stage, Unit, Words};

const TAG: &str = "未定義語,アルファベット,*,*";

/// Each sentence as one bunsetsu, so that its words keep their place in the output.
pub fn as_bunsetsu(words: &Batch<Words>) -> Batch<Bunsetsu> {
    static SAID: Once = Once::new();
    warn_once(
        &SAID,
        &words.sentence(0).place(),
        "this is English, which the output's format cannot hold, so each such sentence is one bunsetsu; \
         `--to jsonl` and `--to conllu` hold both languages, and `--lang ja` takes all for Japanese",
    );
    let (id_prefix, documents) = (words.id_prefix.clone(), words.documents.clone());
    let mut batch =
        Batch { id_prefix, documents, stage: words.stage, ..Batch::new(&words.origin, &JAPANESE) };
    let mut builder = Builder::<Bunsetsu>::new(&mut batch);
    for sentence in words.sentences() {
        let tagged = builder.add_tag(TAG);
        for word in sentence.surfaces() {
            let start = builder.add_text(&word);
            let token = builder.with_words(tagged, [&word; 3]);
            let added = builder.add_token(Span::new(start, start + word.len()), token);
            added.expect("it has as many tokens as it had");
        }
        if words.stage > Stage::Read && !sentence.is_empty() {
            let trees = &mut builder.batch.analysis.trees;
            trees.units.push(Unit::starting_at(0));
            trees.links.push(Link::new(None, LinkType::Dependency, 0.0));
        }
        builder.end_sentence(sentence.line(), sentence.offset(), builder.batch.text.len());
    }
    batch
}
