//! A token apart from any format, for writing it in another.

use std::borrow::Cow;

use serde::Serialize;

use super::{cabocha, knp};
use crate::sentence::{Batch, Fields, Sentence, Source, Span};

/// A token's fields with the escapes of their format undone. `*` stands for no value.
#[derive(Serialize)]
pub struct Token<'a> {
    pub surface: Cow<'a, str>,
    pub reading: Cow<'a, str>,
    pub lemma: Cow<'a, str>,
    pub pos: &'a str,
    pub subpos: &'a str,
    pub conjugation_type: &'a str,
    pub conjugation_form: &'a str,
    #[serde(skip)]
    pub semantics: Option<Cow<'a, str>>,
}

impl<'a> Token<'a> {
    pub fn new(batch: &'a Batch, fields: &Fields) -> Self {
        let raw = |span: Span| span.of(&batch.text);
        let word = |span: Span| match batch.source {
            Source::Cabocha if span == fields.surface => raw(span).into(),
            Source::Cabocha => cabocha::unquote(raw(span)),
            Source::Knp | Source::Kyoto => knp::unescape(raw(span)),
        };
        Self {
            surface: word(fields.surface),
            reading: word(fields.reading),
            lemma: word(fields.lemma),
            pos: raw(fields.pos),
            subpos: raw(fields.subpos),
            conjugation_type: raw(fields.conjugation_type),
            conjugation_form: raw(fields.conjugation_form),
            semantics: match batch.source {
                Source::Cabocha => cabocha::semantics(raw(fields.rest)),
                Source::Knp => knp::semantics(raw(fields.rest)).map(Cow::from),
                Source::Kyoto => None,
            },
        }
    }
}

/// The surfaces of a sentence's tokens.
pub fn surfaces<'a>(sentence: &Sentence<'a>) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
    let batch = sentence.batch;
    sentence.fields().iter().map(|fields| Token::new(batch, fields).surface)
}

/// The text of each of a sentence's units.
pub fn unit_texts(sentence: &Sentence<'_>) -> Vec<String> {
    let mut surfaces = surfaces(sentence);
    let text_of = |unit| surfaces.by_ref().take(sentence.tokens_of(unit).len()).collect();
    (0..sentence.units().len()).map(text_of).collect()
}

/// The lemma's span, or the surface's where the line has `*` for a lemma.
#[inline]
pub fn lemma_or_surface(text: &str, lemma: Span, surface: Span) -> Span {
    let is_absent = lemma.len() == 1 && text.as_bytes()[lemma.start as usize] == b'*';
    if is_absent || lemma.is_empty() { surface } else { lemma }
}
