//! Cuts running text of words into blocks and sentences, whatever the length of its lines.

use std::ops::Range;
use std::sync::Once;

use memchr::memchr;

use super::raw_text::{
    self, BLOCK_BYTES, Position, advance, passage_bytes, readable, whole_passages,
};
use super::settings::Sentences;
use crate::error::{Place, Result};
use crate::format::running_text::{DOCUMENT, ENGLISH};
use crate::message::warn_once;
use crate::sentence::{Batch, Layout, Words};
use crate::tokenize::japanese::sentences::LOOKAHEAD;
use crate::tokenize::words::{Division, Rules, SegmentWorker};

#[derive(Clone, Copy, PartialEq)]
pub struct WordText {
    pub sentences: Sentences,
    pub division: Division,
    /// Whether paragraphs and places are written out.
    pub is_document: bool,
    /// Whether its block starts within a paragraph.
    pub continues: bool,
}

/// A sentence of a block.
pub struct Found {
    pub bytes: Range<usize>,
    pub start: Position,
    pub opens_paragraph: bool,
    /// Its tokens in the worker, which counts their bytes from `passage`.
    tokens: Range<usize>,
    passage: usize,
}

impl WordText {
    pub fn layout(self) -> &'static Layout {
        if self.is_document { &DOCUMENT } else { &ENGLISH }
    }

    fn passages(self) -> Sentences {
        if self.division == Division::Vertical { Sentences::Wrapped } else { self.sentences }
    }

    /// The length of a block at the start of the pending bytes, and whether it ends within a paragraph.
    /// `None` until more has been read.
    pub fn find_block(
        self,
        pending: &[u8],
        rules: impl FnOnce() -> Rules,
    ) -> Option<(usize, bool)> {
        if let Some(length) = whole_passages(pending, self.passages()) {
            return Some((length, false));
        } else if self.division == Division::Vertical {
            let length = passage_bytes(&readable(pending), Sentences::Wrapped);
            return memchr(b'\n', &pending[length..]).map(|newline| (length + newline + 1, false));
        } else if self.sentences == Sentences::Line {
            return memchr(b'\n', pending).map(|newline| (newline + 1, false));
        }
        let (seen, mut worker, rules) =
            (readable(pending.get(..BLOCK_BYTES + LOOKAHEAD)?), SegmentWorker::default(), rules());
        worker.find_tokens(&rules, self.division, &seen);
        let starts =
            worker.find_sentences(&rules, &seen, true).into_iter().map(|(_, bytes)| bytes.start);
        let last = starts.filter(|start| (1..BLOCK_BYTES).contains(start)).max();
        Some((last.unwrap_or_else(|| seen.floor_char_boundary(BLOCK_BYTES)), true))
    }

    /// Visits each sentence of a block, while the worker holds its tokens.
    pub fn for_each_sentence(
        self,
        (worker, rules): (&mut SegmentWorker, &Rules),
        (bytes, mut position, is_one_sentence): (&[u8], Position, bool),
        mut visit: impl FnMut(&mut SegmentWorker, Found) -> Result<()>,
    ) -> Result<()> {
        let (text, mut passage, mut passed) = (readable(bytes), 0, 0);
        while passage < text.len() {
            let rest = &text[passage..];
            let rest =
                if is_one_sentence { rest } else { &rest[..passage_bytes(rest, self.passages())] };
            worker.find_tokens(rules, self.division, rest);
            for (tokens, own) in worker.find_sentences(
                rules,
                rest,
                self.sentences != Sentences::Line && !is_one_sentence,
            ) {
                let own = passage + own.start..passage + own.end;
                position =
                    advance(position, &bytes[std::mem::replace(&mut passed, own.start)..own.start]);
                let opens_paragraph =
                    self.is_document && tokens.start == 0 && (passage > 0 || !self.continues);
                visit(
                    worker,
                    Found { bytes: own, start: position, opens_paragraph, tokens, passage },
                )?;
            }
            passage += rest.len();
        }
        Ok(())
    }

    pub fn add(
        self,
        (worker, rules): (&mut SegmentWorker, &Rules),
        batch: &mut Batch<Words>,
        block: &[u8],
        found: Found,
    ) -> Result<()> {
        let text = raw_text::check(&block[found.bytes.clone()], true)
            .map_err(String::from)
            .and_then(|text| {
                let is_control = |c: char| c.is_control() && !c.is_whitespace();
                let is_plain = text.bytes().all(|byte| byte != 0x7f && byte != 0xc2)
                    || !text.contains(is_control);
                is_plain.then_some(text).ok_or_else(|| {
                    "this sentence holds a control character; is the input plain text?".into()
                })
            });
        text.and_then(|text| {
            worker.add_sentence(
                (rules, self.division),
                batch,
                (text, found.bytes.start - found.passage, found.tokens),
                found.start,
            )
        })
        .map_err(|cause| Place::line(&batch.origin, found.start.0).error(cause))?;
        let index = batch.len() as u32 - 1;
        batch.analysis.paragraphs.extend(found.opens_paragraph.then_some(index));
        Ok(())
    }
}

/// Says so once if many of a text's first lines break off in the middle of a sentence.
pub fn hint_if_wrapped(start: &[u8], place: &Place) {
    const WIDEST: usize = 120;
    static SAID: Once = Once::new();
    let text = String::from_utf8_lossy(&start[..start.len().min(BLOCK_BYTES)]);
    let lines = Vec::from_iter(text.lines().map(str::trim).take(100));
    let breaks = || lines.windows(2).filter(|pair| !pair[0].is_empty() && !pair[1].is_empty());
    let is_cut = |pair: &&[&str]| {
        pair[0].split(' ').count() >= 4
            && pair[0].ends_with(|c: char| c.is_alphanumeric() || c == ',')
            && pair[1].starts_with(char::is_lowercase)
    };
    let has_capitals = lines.iter().any(|line| line.starts_with(char::is_uppercase));
    if has_capitals
        && lines.iter().all(|line| line.len() <= WIDEST)
        && 3 * breaks().filter(is_cut).count() > breaks().count()
    {
        warn_once(
            &SAID,
            place,
            "this text seems to be hard-wrapped, and each line is being taken apart from the next; `--sentences wrapped` joins them",
        );
    }
}
