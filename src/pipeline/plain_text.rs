//! Cuts a file of running text into blocks, whatever the length of its lines.

use std::io;
use std::sync::{Arc, Once};

use memchr::memchr;

use super::cut;
use super::settings::{Prose, ReadSettings};
use crate::error::Place;
use crate::io::Buffer;
use crate::message::warn_once;
use crate::sentence::Position;
use crate::tokenize::lines::BLOCK_BYTES;
use crate::tokenize::words::{Division, WordText};
use crate::tokenize::{Language, Passage, Sentences, Text, TextKind, japanese};

/// Far above any real sentence.
const MOST_SENTENCE_BYTES: usize = 1 << 20;

/// `is_named` says that the user called it text.
pub fn kind_of(language: Language, is_named: bool, settings: &ReadSettings) -> TextKind {
    let sentences = settings.sentences_of(language);
    if language == Language::Japanese {
        return TextKind::Japanese { sentences, is_named };
    }
    let is_document = settings.prose == Prose::Any || sentences != Sentences::Line;
    TextKind::Words(WordText { sentences, division: Division::Ours, is_document, continues: false })
}

pub struct PlainText {
    kind: TextKind,
    position: Position,
    /// The rest of a line that was too long is still to be dropped.
    drops_line: bool,
}

impl PlainText {
    pub fn new(kind: TextKind) -> Self {
        Self { kind, position: Position::START, drops_line: false }
    }

    /// For words that the user has divided.
    pub fn divided(division: Division) -> Self {
        let sentences = Sentences::Line;
        Self::new(TextKind::Words(WordText {
            sentences,
            division,
            is_document: false,
            continues: false,
        }))
    }

    /// The length of a block at the start of the pending bytes, and how many more it needs to see.
    fn find_block(&mut self, pending: &[u8], settings: &ReadSettings) -> Option<(usize, usize)> {
        match &mut self.kind {
            TextKind::Japanese { sentences, .. } => {
                japanese::passage::find_block(pending, *sentences, &settings.user_words.names)
            }
            TextKind::Words(text) => {
                let length;
                (length, text.continues) =
                    text.find_block(pending, || settings.tokenizers().word_rules())?;
                Some((length, 0))
            }
        }
    }

    fn drop_line(&mut self, buffer: &mut Buffer<'_>) -> io::Result<()> {
        while self.drops_line {
            let end = memchr(b'\n', buffer.pending()).map(|newline| newline + 1);
            self.position = self.position.after(buffer.take(end.unwrap_or(buffer.pending().len())));
            self.drops_line = end.is_none() && buffer.read_more()?;
        }
        Ok(())
    }

    pub fn next(
        &mut self,
        buffer: &mut Buffer<'_>,
        origin: &Arc<str>,
        settings: &ReadSettings,
    ) -> io::Result<Option<Text>> {
        self.drop_line(buffer)?;
        let (kind, start, origin) = (self.kind, self.position, origin.clone());
        let (length, lookahead) = loop {
            if let Some(found) = self.find_block(buffer.pending(), settings) {
                break found;
            } else if buffer.pending().len() > MOST_SENTENCE_BYTES {
                self.drops_line = true;
                let (bytes, fault) =
                    (cut::excerpt(buffer.pending()), Some(cut::too_long(MOST_SENTENCE_BYTES)));
                let passage = Passage {
                    is_one_sentence: true,
                    fault,
                    ..Passage::new(kind, 0..bytes.len(), start)
                };
                return Ok(Some(Text { origin, bytes, passages: vec![passage] }));
            } else if !buffer.read_at_most(BLOCK_BYTES)? {
                break (buffer.pending().len(), 0);
            }
        };
        let bytes = buffer.take_and_see(length, lookahead).to_vec();
        self.position = start.after(&bytes[..length]);
        let passages = vec![Passage { lookahead, ..Passage::new(kind, 0..length, start) }];
        Ok((length > 0).then_some(Text { origin, bytes, passages }))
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
