//! The three types of token. Each field is a span of its batch's [values](super::Batch::values),
//! which in a token that was read from a line are still escaped as that line's format escapes them.

use bytemuck::{Pod, Zeroable};

use super::span::Span;

pub trait Token: Pod + Default + Send {
    fn surface(&self) -> Span;
    /// The stretch that holds its tags, which lie side by side so that one hash tells them all.
    fn tags(&self) -> Span;
    fn spans_mut(&mut self) -> &mut [Span];
}

/// A Japanese word.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Morpheme {
    pub surface: Span,
    pub reading: Span,
    /// The surface itself where no lemma is given.
    pub lemma: Span,
    pub pos: Span,
    /// Up to three levels; see [`levels`](super::levels).
    pub subpos: Span,
    pub conjugation_type: Span,
    pub conjugation_form: Span,
    /// Semantic information, and whatever follows it on a line.
    pub semantics: Span,
}

impl Token for Morpheme {
    fn surface(&self) -> Span {
        self.surface
    }

    fn tags(&self) -> Span {
        self.pos.through(self.conjugation_form)
    }

    fn spans_mut(&mut self) -> &mut [Span] {
        bytemuck::cast_mut::<_, [Span; 8]>(self)
    }
}

/// A word as Universal Dependencies has it. A field with no value is `_`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct WordToken {
    pub form: Span,
    pub lemma: Span,
    pub upos: Span,
    pub xpos: Span,
    pub feats: Span,
    /// In a word that has no line: the written token, such as `don't`, if it is one of several
    /// words in that. CoNLL-U gives such a token a line of its own.
    pub multiword: Span,
}

impl Token for WordToken {
    fn surface(&self) -> Span {
        self.form
    }

    /// UPOS and XPOS, with a tab between them.
    fn tags(&self) -> Span {
        self.upos.through(self.xpos)
    }

    fn spans_mut(&mut self) -> &mut [Span] {
        bytemuck::cast_mut::<_, [Span; 6]>(self)
    }
}

/// A word of CoNLL-2000's columns.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct ColumnToken {
    pub word: Span,
    pub pos: Span,
    /// Empty where it has none yet.
    pub chunk: Span,
}

impl Token for ColumnToken {
    fn surface(&self) -> Span {
        self.word
    }

    fn tags(&self) -> Span {
        self.chunk
    }

    fn spans_mut(&mut self) -> &mut [Span] {
        bytemuck::cast_mut::<_, [Span; 3]>(self)
    }
}

/// The lemma's span, or the surface's where the line has `*` for a lemma.
#[inline]
pub fn lemma_or_surface(text: &str, lemma: Span, surface: Span) -> Span {
    let is_absent = lemma.len() == 1 && text.as_bytes()[lemma.start as usize] == b'*';
    if is_absent || lemma.is_empty() { surface } else { lemma }
}
