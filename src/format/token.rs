//! A token apart from any format, for writing it in another.

use std::borrow::Cow;

use serde::Serialize;

use super::{knp, mecab};
use crate::sentence::{Batch, Fields, Sentence, Source, Span, levels};

/// A token's fields with the escapes of their format undone. `*` stands for no value.
#[derive(Serialize)]
pub struct Token<'a> {
    pub surface: Cow<'a, str>,
    pub reading: Cow<'a, str>,
    pub lemma: Cow<'a, str>,
    pub pos: &'a str,
    /// Its levels between hyphens.
    pub subpos: Cow<'a, str>,
    pub conjugation_type: &'a str,
    pub conjugation_form: &'a str,
    #[serde(skip)]
    pub semantics: Option<Cow<'a, str>>,
}

fn or_star(field: Cow<'_, str>) -> Cow<'_, str> {
    if field.is_empty() { "*".into() } else { field }
}

fn word<'a>(batch: &'a Batch, fields: &Fields, span: Span) -> Cow<'a, str> {
    let raw = span.of(&batch.text);
    match batch.source {
        Source::Knp | Source::Kyoto => knp::unescape(raw),
        Source::Cabocha | Source::Ipadic | Source::Unidic if span != fields.surface => {
            mecab::unquote(raw)
        }
        _ => raw.into(),
    }
}

impl<'a> Token<'a> {
    pub fn new(batch: &'a Batch, fields: &Fields) -> Self {
        let raw = |span: Span| if span.is_empty() { "*" } else { span.of(&batch.text) };
        let subpos = match batch.source {
            Source::Ipadic | Source::Unidic => {
                levels(raw(fields.subpos)).collect::<Vec<_>>().join("-").into()
            }
            _ => raw(fields.subpos).into(),
        };
        Self {
            surface: word(batch, fields, fields.surface),
            reading: or_star(word(batch, fields, fields.reading)),
            lemma: word(batch, fields, fields.lemma),
            pos: raw(fields.pos),
            subpos: or_star(subpos),
            conjugation_type: raw(fields.conjugation_type),
            conjugation_form: raw(fields.conjugation_form),
            semantics: match batch.source {
                Source::Cabocha => mecab::semantics(raw(fields.rest)),
                Source::Knp => knp::semantics(raw(fields.rest)).map(Cow::from),
                _ => None,
            },
        }
    }
}

/// The surfaces of a sentence's tokens.
pub fn surfaces<'a>(sentence: &Sentence<'a>) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
    let batch = sentence.batch;
    sentence.fields().iter().map(|fields| word(batch, fields, fields.surface))
}

/// The surfaces joined: with spaces if they are CoNLL's words.
pub fn plain_text(sentence: &Sentence<'_>) -> String {
    let separator = if sentence.batch.source.is_japanese() { "" } else { " " };
    surfaces(sentence).collect::<Vec<_>>().join(separator)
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
