//! How an input lays out its tokens. Each format's file describes its own layouts.

use std::borrow::Cow;

use super::span::Span;
use super::tagset::TagSet;
use super::token::{ColumnToken, Morpheme, WordToken};

/// Splits a line of a text into a token, if it is one. The token's type decides the kind of analysis.
#[derive(Clone, Copy)]
pub enum Split {
    Morphemes(fn(&str, Span) -> Option<Morpheme>),
    Words(fn(&str, Span) -> Option<WordToken>),
    Columns(fn(&str, Span) -> Option<ColumnToken>),
}

type Unescape = fn(&str) -> Cow<'_, str>;

pub struct Layout {
    /// Streams and JSON lines store it.
    pub name: &'static str,
    /// For messages: what it is called, and what its tokens' lines hold.
    pub title: &'static str,
    pub shape: &'static str,
    /// The tag set that it usually has.
    pub tag_set: TagSet,
    pub split: Split,
    /// For running text, whose tokens have no lines: the layout in which they are given some.
    pub written_as: Option<&'static Layout>,
    /// The line that stands between documents, or its first word.
    pub document_mark: Option<&'static str>,
    /// For rows that are not CoNLL-U's: the names of their columns, and what is written between them.
    /// A batch holds such rows as CoNLL-U.
    pub columns: Option<(&'static [&'static str], char)>,
    /// Whether `+` lines may stand among the tokens.
    pub has_basic_phrases: bool,
    /// Whether a line gives another reading of the token above it.
    pub is_alternative: fn(&str) -> bool,
    pub unescape_surface: Unescape,
    /// For a lemma or a reading.
    pub unescape_word: Unescape,
    /// Puts hyphens between the levels.
    pub unescape_subpos: Unescape,
    pub unescape_semantics: fn(&str) -> Option<Cow<'_, str>>,
}

impl Layout {
    /// A layout of token lines, with no escapes and no lines of its own.
    pub const fn new(
        name: &'static str,
        title: &'static str,
        tag_set: TagSet,
        split: Split,
    ) -> Self {
        Self {
            name,
            title,
            shape: "",
            tag_set,
            split,
            written_as: None,
            document_mark: None,
            columns: None,
            has_basic_phrases: false,
            is_alternative: |_| false,
            unescape_surface: |field| field.into(),
            unescape_word: |field| field.into(),
            unescape_subpos: |field| field.into(),
            unescape_semantics: |_| None,
        }
    }

    #[inline]
    pub fn has_lines(&self) -> bool {
        self.written_as.is_none()
    }

    /// Itself, unless it is running text.
    pub fn lined(&'static self) -> &'static Layout {
        self.written_as.unwrap_or(self)
    }

    /// Otherwise its sentences end in a blank line, not in `EOS`.
    pub fn is_japanese(&self) -> bool {
        matches!(self.split, Split::Morphemes(_))
    }

    /// Japanese can come in rows of words too.
    pub fn can_have(&self, tag_set: TagSet) -> bool {
        tag_set == self.tag_set || (tag_set.is_japanese() && self.tag_set != TagSet::Columns)
    }

    pub fn is_token(&self, line: &str) -> bool {
        let span = Span::new(0, line.len());
        match self.split {
            Split::Morphemes(split) => split(line, span).is_some(),
            Split::Words(split) => split(line, span).is_some(),
            Split::Columns(split) => split(line, span).is_some(),
        }
    }

    /// A morpheme's fields, without the layout's escapes.
    pub fn unescape<'a>(&self, values: &'a str, token: &Morpheme) -> MorphemeText<'a> {
        let or_star = |field: Cow<'a, str>| if field.is_empty() { "*".into() } else { field };
        let raw = |span: Span| if span.is_empty() { "*" } else { span.of(values) };
        let word = |span: Span| {
            let unescape =
                if span == token.surface { self.unescape_surface } else { self.unescape_word };
            unescape(span.of(values))
        };
        MorphemeText {
            surface: word(token.surface),
            reading: or_star(word(token.reading)),
            lemma: word(token.lemma),
            pos: raw(token.pos),
            subpos: or_star((self.unescape_subpos)(raw(token.subpos))),
            conjugation_type: raw(token.conjugation_type),
            conjugation_form: raw(token.conjugation_form),
            semantics: (self.unescape_semantics)(raw(token.semantics)),
        }
    }
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// A morpheme apart from any format, for writing it in another. `*` stands for no value.
pub struct MorphemeText<'a> {
    pub surface: Cow<'a, str>,
    pub reading: Cow<'a, str>,
    pub lemma: Cow<'a, str>,
    pub pos: &'a str,
    /// Its levels between hyphens.
    pub subpos: Cow<'a, str>,
    pub conjugation_type: &'a str,
    pub conjugation_form: &'a str,
    pub semantics: Option<Cow<'a, str>>,
}
