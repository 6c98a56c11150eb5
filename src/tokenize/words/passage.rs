//! Cuts running text of words into blocks and sentences, whatever the length of its lines.

use std::ops::Range;

use memchr::memchr;

use super::rules::Rules;
use super::worker::{Division, SegmentWorker};
use crate::format::running_text::{DOCUMENT, ENGLISH};
use crate::sentence::Layout;
use crate::tokenize::japanese::sentences::LOOKAHEAD;
use crate::tokenize::lines::{BLOCK_BYTES, Sentences, paragraph_bytes, readable, whole_paragraphs};

#[derive(Clone, Copy, PartialEq)]
pub struct WordText {
    pub sentences: Sentences,
    pub division: Division,
    /// Whether paragraphs and places are written out.
    pub is_document: bool,
    /// Whether its block starts within a paragraph.
    pub continues: bool,
}

impl WordText {
    pub fn layout(self) -> &'static Layout {
        if self.is_document { &DOCUMENT } else { &ENGLISH }
    }

    fn line_joining(self) -> Sentences {
        if self.division == Division::Vertical { Sentences::Wrapped } else { self.sentences }
    }

    /// The length of a block at the start of the pending bytes, and whether it ends within a paragraph.
    /// `None` until more has been read.
    pub fn find_block(
        self,
        pending: &[u8],
        rules: impl FnOnce() -> Rules,
    ) -> Option<(usize, bool)> {
        if let Some(length) = whole_paragraphs(pending, self.line_joining()) {
            return Some((length, false));
        } else if self.division == Division::Vertical {
            let length = paragraph_bytes(&readable(pending), Sentences::Wrapped);
            return memchr(b'\n', &pending[length..]).map(|newline| (length + newline + 1, false));
        } else if self.sentences == Sentences::Line {
            return memchr(b'\n', pending).map(|newline| (newline + 1, false));
        }
        let seen = readable(pending.get(..BLOCK_BYTES + LOOKAHEAD)?);
        let mut worker = SegmentWorker::new(rules());
        worker.find_tokens(&seen);
        let starts = worker.find_sentences(&seen, true).into_iter().map(|found| found.bytes.start);
        let last = starts.filter(|start| (1..BLOCK_BYTES).contains(start)).max();
        Some((last.unwrap_or_else(|| seen.floor_char_boundary(BLOCK_BYTES)), true))
    }

    /// The bytes of each line, or in wrapped text, of each paragraph.
    pub fn paragraphs(self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let end = start + paragraph_bytes(&text[start..], self.line_joining());
            (start < end).then(|| std::mem::replace(&mut start, end)..end)
        })
    }
}
