//! Running text as it has been read, before anyone has looked for its sentences and tokens.

use std::ops::Range;
use std::sync::Arc;

use super::japanese::UserWords;
use super::japanese::sentences::Stops;
use super::language::Language;
use super::lines::Sentences;
use super::shortlist::Shortlist;
use super::words::{Rules, WordText};
use crate::error::Cause;
use crate::format::running_text::{DOCUMENT, JAPANESE};
use crate::model::ModelChoice;
use crate::sentence::{Counting, InDocument, Jump, Layout, Position, Walker};

/// How a passage is to be divided.
#[derive(Clone, Copy, PartialEq)]
pub enum TextKind {
    /// `is_named` says that the user called it text, and `as_words` that its tokens become the words of UD.
    Japanese {
        sentences: Sentences,
        is_named: bool,
        as_words: bool,
    },
    Words(WordText),
}

impl TextKind {
    pub fn layout(self) -> &'static Layout {
        match self {
            Self::Japanese { as_words: true, .. } => &DOCUMENT,
            Self::Japanese { .. } => &JAPANESE,
            Self::Words(text) => text.layout(),
        }
    }
}

/// Whole sentences of one language.
#[derive(Clone)]
pub struct Passage {
    pub kind: TextKind,
    /// In its text's bytes.
    pub bytes: Range<usize>,
    /// So many more bytes are the next passage's, and only show where this one's sentences end.
    pub lookahead: usize,
    pub start: Position,
    /// It has been cut down to one sentence already.
    pub is_one_sentence: bool,
    /// Why it could not be read. Its bytes are then only for quoting.
    pub fault: Option<Cause>,
    /// Its `is_first` is about the passage's first sentence.
    pub document: Option<InDocument>,
    /// Its language is not that of its file.
    pub is_foreign: bool,
}

impl Passage {
    pub fn new(kind: TextKind, bytes: Range<usize>, start: Position) -> Self {
        Self {
            kind,
            bytes,
            lookahead: 0,
            start,
            is_one_sentence: false,
            fault: None,
            document: None,
            is_foreign: false,
        }
    }
}

pub struct Text {
    pub origin: Arc<str>,
    pub bytes: Vec<u8>,
    pub passages: Vec<Passage>,
    pub jumps: Vec<Jump>,
}

impl Text {
    pub fn new(origin: &Arc<str>) -> Self {
        Self { origin: origin.clone(), bytes: Vec::new(), passages: Vec::new(), jumps: Vec::new() }
    }

    /// Starts at a passage.
    pub fn walker(&self, passage: &Passage) -> Walker<'_> {
        let counting =
            passage.document.as_ref().map_or(Counting::ByLine, |own| own.document.counting);
        Walker::new(&self.bytes, &self.jumps, counting, passage.bytes.start, passage.start)
    }
}

/// What the user has chosen to divide text with.
#[derive(Clone, Copy)]
pub struct Tokenizers<'a> {
    pub models: &'a ModelChoice,
    pub user_words: &'a UserWords,
    pub language: Option<Language>,
    /// Sentences that it does not have are left out.
    pub shortlist: Option<&'a Shortlist>,
}

impl<'a> Tokenizers<'a> {
    pub fn stops(self) -> Stops<'a> {
        Stops { names: &self.user_words.names, has_pictures: self.models.tokenizer().reads_loosely }
    }

    pub fn wants(self, text: &Text, sentence: &Passage) -> bool {
        self.shortlist
            .is_none_or(|list| list.has(&text.bytes[sentence.bytes.clone()], sentence.kind, self))
    }

    pub fn word_rules(self) -> Rules {
        Rules::of(
            self.models,
            self.language == Some(Language::OfWords),
            self.user_words.as_whole_words(),
        )
    }
}
