//! Named entities in the lines of each format. They are put into a sentence that has just been written,
//! so that everything else comes out as it would without them.

mod columns;
mod knp;

use std::iter::Peekable;

pub use columns::{mark_conllu, mark_last_column};
pub use knp::mark_knp;

use super::columns::conll_rows;
use super::definition::{Marked, Writer};
use super::japanese::{knp_tokens, mecab_tokens};
use crate::sentence::{
    AnySentence, Chunk, Kind, OUTSIDE, Sentence, TagSet, chunks, each_kind, is_entity_kind,
};

/// The corpora's tag for what their makers could not decide.
const UNDECIDED: &str = "OPTIONAL";

/// Tells for each token in turn which entity it is in.
struct Cursor<'m, 'a>(Peekable<std::slice::Iter<'m, Chunk<'a>>>);

impl<'m, 'a> Cursor<'m, 'a> {
    fn new(marked: &'m Marked<'a>) -> Self {
        Self(marked.entities.iter().peekable())
    }

    #[inline]
    fn at(&mut self, token: usize) -> Option<&'m Chunk<'a>> {
        while self.0.next_if(|entity| entity.words.end <= token).is_some() {}
        self.0.peek().copied().filter(|entity| entity.words.start <= token)
    }

    /// Appends `O`, or a tag such as `B-PERSON`.
    #[inline]
    fn push_tag(&mut self, out: &mut Vec<u8>, token: usize) {
        let Some(entity) = self.at(token) else { return out.push(b'O') };
        out.extend_from_slice(if entity.words.start == token { b"B-" } else { b"I-" });
        out.extend_from_slice(entity.kind.as_bytes());
    }
}

/// Each token's tag, or none if the sentence's entities have not been decided.
pub fn entity_tags<K: Kind>(sentence: &Sentence<'_, K>) -> Vec<String> {
    let Some(entities) = sentence.entities() else { return Vec::new() };
    let mut tags = vec![OUTSIDE.to_owned(); sentence.len()];
    for Chunk { words, kind } in entities {
        tags[words.clone()].fill(format!("I-{kind}"));
        tags[words.start] = format!("B-{kind}");
    }
    tags
}

/// Replaces the sentence that has been written from `start` on with the same and its entities, if those
/// have been decided and its format has a place for them.
pub fn add_entities(out: &mut Vec<u8>, start: usize, writer: &Writer, sentence: AnySentence<'_>) {
    let Some(mark) = writer.entities else { return };
    if let Some(entities) =
        each_kind!(AnySentence, sentence, own => own.entities().map(Vec::from_iter))
    {
        let written = out.split_off(start);
        mark(out, &written, &Marked { entities, sentence });
    }
}

fn in_lines<'a, K: Kind>(sentence: &Sentence<'a, K>) -> Vec<Chunk<'a>> {
    let layout = sentence.batch.layout;
    let lines = sentence.spans().iter().map(|span| span.of(&sentence.batch.text));
    if layout == &knp_tokens::LAYOUT {
        knp::given(sentence)
    } else if mecab_tokens::LAYOUTS.contains(&layout) || layout.tag_set == TagSet::Columns {
        chunks(
            lines.map(|line| {
                columns::last_tag(line.as_bytes(), layout).map_or("O", |at| &line[at..])
            }),
        )
    } else if layout == &conll_rows::LAYOUT || layout.columns.is_some() {
        chunks(lines.map(columns::misc_tag))
    } else {
        Vec::new()
    }
}

/// The entities that have been decided, or else those that the sentence's lines came with. Its batch
/// needs its tokens.
pub fn entities_of<'a>(sentence: &AnySentence<'a>) -> Vec<Chunk<'a>> {
    let mut found = each_kind!(AnySentence, sentence, sentence => {
        sentence.entities().map_or_else(|| in_lines(sentence), Vec::from_iter)
    });
    found.retain(|entity| entity.kind != UNDECIDED && is_entity_kind(entity.kind));
    found
}

/// An entity's tokens, with spaces only where its text has them: `$3.5 million`.
pub fn text_of_entity(sentence: AnySentence<'_>, tokens: std::ops::Range<usize>) -> String {
    match sentence {
        AnySentence::Words(words) if words.batch.tag_set != TagSet::Unidic => {
            let space = |word| {
                if word + 1 < tokens.end && conll_rows::is_spaced(&words, word) { " " } else { "" }
            };
            tokens
                .clone()
                .flat_map(|word| [words.value(words.tokens()[word].form), space(word)])
                .collect()
        }
        _ => each_kind!(AnySentence, sentence, own => own.text_of(tokens)),
    }
}
