//! Cuts a file of running text into blocks, whatever the length of its lines.

use std::io;
use std::sync::{Arc, Once};

use memchr::memchr;

use super::cut;
use super::passages::{Cutter, Known, MOST_SENTENCE_BYTES};
use super::settings::ReadSettings;
use crate::document::{has_ruby, seems_wrapped};
use crate::error::Place;
use crate::io::Buffer;
use crate::sentence::{Counting, InDocument, Position};
use crate::tokenize::lines::{BLOCK_BYTES, is_blank_bytes, readable};
use crate::tokenize::{Language, Passage, Text};

pub struct PlainText {
    cutter: Cutter,
    known: Known,
    position: Position,
    /// The rest of a line that was too long is still to be dropped.
    drops_line: bool,
    /// The file as a document, if its name is to be kept.
    pub document: Option<InDocument>,
}

impl PlainText {
    pub fn new(language: Language, known: Known, settings: &ReadSettings) -> Self {
        Self {
            cutter: Cutter::new(language, known, settings),
            known,
            position: Position::START,
            drops_line: false,
            document: None,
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
        let (start, mut text) = (self.position, Text::new(origin));
        let cut = loop {
            if let Some(cut) = self.cutter.find_cut(buffer.pending(), settings) {
                break cut;
            } else if buffer.pending().len() > MOST_SENTENCE_BYTES {
                let (bytes, cause) =
                    (cut::excerpt(buffer.pending()), cut::too_long(MOST_SENTENCE_BYTES));
                let bad = self.cutter.bad(&text, bytes.len(), start, cause, settings);
                let passages = vec![Passage { document: self.document.clone(), ..bad }];
                self.drops_line = true;
                return Ok(Some(Text { bytes, passages, ..text }));
            } else if !buffer.read_at_most(BLOCK_BYTES)? {
                if buffer.pending().is_empty() {
                    return Ok(None);
                } else if !buffer.pending().ends_with(b"\n") {
                    // Otherwise its last word would seem to run into the next file.
                    buffer.append(b"\n");
                }
                break self.cutter.last_cut(buffer.pending().len());
            }
        };
        let mut whole = Passage {
            document: self.document.clone(),
            ..self.cutter.whole(&text, cut, start, settings)
        };
        text.bytes = buffer.take_and_see(cut.length, cut.lookahead).to_vec();
        self.position = start.after(&text.bytes[..cut.length]);
        if let Some(document) = &mut self.document {
            document.is_first &= is_blank_bytes(&text.bytes);
        }
        if !matches!(self.known, Known::AsWords(_))
            && let Some(prose) = settings.unwrap(&text.bytes[..cut.length], start, Counting::ByLine)
        {
            (whole.bytes, text.jumps) = (0..prose.text.len(), prose.jumps);
            text.bytes.splice(..cut.length, prose.text);
        }
        if self.known == Known::ByGuess {
            warn_of_ruby(&text, start, settings);
        }
        self.cutter.add_passages(&mut text, whole, settings);
        Ok(Some(text))
    }
}

fn warn_of_ruby(text: &Text, start: Position, settings: &ReadSettings) {
    static SAID: Once = Once::new();
    if !SAID.is_completed()
        && memchr::memmem::find(&text.bytes, "《".as_bytes()).is_some()
        && let Some(index) = readable(&text.bytes).lines().position(has_ruby)
    {
        let cause = "this line seems to have ruby in 《》, which is being parsed as words; `--from aozora` leaves it out";
        settings.warn_once(&SAID, &Place::line(&text.origin, start.line + index as u64), cause);
    }
}

/// Says so once if many of a text's first lines break off in the middle of a sentence.
pub fn hint_if_wrapped(start: &[u8], place: &Place, settings: &ReadSettings) {
    static SAID: Once = Once::new();
    if seems_wrapped(start) {
        settings.warn_once(
            &SAID,
            place,
            "this text seems to be hard-wrapped, and each line is being taken apart from the next; `--sentences wrapped` joins them",
        );
    }
}
