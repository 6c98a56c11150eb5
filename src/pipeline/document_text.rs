//! Gathers the text of documents into blocks. A long document fills several, and short ones share one.

use std::collections::VecDeque;

use super::cut;
use super::passages::{Cutter, Known, MOST_SENTENCE_BYTES};
use super::settings::ReadSettings;
use crate::document::{Reader, Record, blank_controls};
use crate::error::Result;
use crate::io::Buffer;
use crate::sentence::{Counting, InDocument, Walker, moved_jumps};
use crate::tokenize::lines::{BLOCK_BYTES, is_blank_bytes, readable};
use crate::tokenize::{Evidence, Language, Passage, Sentences, Text, evidence};

pub struct DocumentText {
    pub reader: Reader,
    /// Made once the first records have shown the file's language.
    cutter: Option<Cutter>,
    waiting: VecDeque<Record>,
    /// How many bytes of the first of those are in blocks already.
    taken: usize,
}

fn language_of(record: &Record) -> Option<Language> {
    let start = &record.prose.text[..record.prose.text.len().min(BLOCK_BYTES)];
    match evidence(&readable(start)) {
        Evidence::Of(language) if record.fault.is_none() => Some(language),
        _ => None,
    }
}

fn lines(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = memchr::memchr(b'\n', rest).map_or(rest.len(), |newline| newline + 1);
        rest.split_off(..length).filter(|line| !line.is_empty())
    })
}

impl DocumentText {
    pub fn new(reader: Reader) -> Self {
        Self { reader, cutter: None, waiting: VecDeque::new(), taken: 0 }
    }

    fn wait_with(&mut self, mut record: Record, settings: &ReadSettings) {
        if record.fault.is_none() {
            let (prose, counting) = (&mut record.prose, record.document.counting);
            blank_controls(&mut prose.text);
            if prose.jumps.is_empty()
                && let Some(unwrapped) = settings.unwrap(&prose.text, prose.start, counting)
            {
                *prose = unwrapped;
            }
            let text = &mut prose.text;
            text.extend(text.last().is_none_or(|&last| last != b'\n').then_some(b'\n'));
        }
        self.waiting.push_back(record);
    }

    /// That of the model or of an earlier file, or else of the first record in hand that shows one.
    fn main_language(
        &mut self,
        buffer: &mut Buffer<'_>,
        settings: &ReadSettings,
    ) -> Result<Language> {
        if let Some(language) = settings.language.or(self.reader.records.progress.language) {
            return Ok(language);
        } else if settings.models.has_japanese_words() {
            return Ok(Language::Japanese);
        } else if settings.models.of_words().is_some() || settings.is_for_tagging() {
            return Ok(Language::OfWords);
        } else if settings.models.own().is_some() {
            return Ok(Language::Japanese);
        }
        loop {
            if let Some(language) = self.waiting.back().and_then(language_of) {
                return Ok(language);
            }
            let Some(record) = self.reader.next_in_hand(buffer)? else { break };
            self.wait_with(record, settings);
        }
        let has_letters = |record: &Record| {
            record.fault.is_none() && record.prose.text.iter().any(u8::is_ascii_alphabetic)
        };
        Ok(if self.waiting.iter().any(has_letters) {
            Language::OfWords
        } else {
            Language::Japanese
        })
    }

    /// Adds the first waiting record, or as much of it as a block takes.
    fn add(&mut self, text: &mut Text, settings: &ReadSettings) {
        let (Some(cutter), Some(record)) = (&mut self.cutter, self.waiting.front_mut()) else {
            return;
        };
        if self.taken == 0 {
            // The paragraphs of a file are too short to tell more than their own language.
            let is_whole =
                cutter.mixes_languages() && record.document.counting == Counting::FromStart;
            let has_lines = || lines(record.prose.text.trim_ascii()).nth(1).is_some();
            cutter.usual = (is_whole && has_lines())
                .then(|| language_of(record))
                .flatten()
                .unwrap_or(cutter.main);
        }
        let (prose, counting) = (&record.prose, record.document.counting);
        let (rest, mut walker) = (
            &prose.text[self.taken..],
            Walker::new(&prose.text, &prose.jumps, counting, self.taken, prose.start),
        );
        let blank = lines(rest).take_while(|line| is_blank_bytes(line) && line.ends_with(b"\n"));
        let start = self.taken + blank.map(<[u8]>::len).sum::<usize>();
        let (mut rest, position) = (&prose.text[start..], walker.position_of(start));
        if settings.sentences == Some(Sentences::Line) {
            // A blank line of a document needs no answer.
            rest = lines(rest).next().unwrap_or_default();
        }
        let found = (rest.len() > BLOCK_BYTES).then(|| cutter.find_cut(rest, settings)).flatten();
        let cut = found.unwrap_or_else(|| cutter.last_cut(rest.len()));
        let document =
            Some(InDocument { document: record.document.clone(), is_first: record.opens_document });
        let overlong =
            (cut.length > MOST_SENTENCE_BYTES).then(|| cut::too_long(MOST_SENTENCE_BYTES).into());
        let mut end = start + cut.length;
        if let Some(cause) = record.fault.clone().or(overlong) {
            let quoted =
                if record.fault.is_some() { prose.text.clone() } else { cut::excerpt(rest) };
            text.passages.push(Passage {
                document,
                ..cutter.bad(text, quoted.len(), position, cause, settings)
            });
            text.bytes.extend(quoted);
            end = if record.fault.is_some() { prose.text.len() } else { end };
        } else if cut.length > 0 {
            let whole = Passage { document, ..cutter.whole(text, cut, position, settings) };
            text.jumps.extend(moved_jumps(&prose.jumps, start..end, text.bytes.len()));
            text.bytes.extend_from_slice(&rest[..cut.length + cut.lookahead]);
            cutter.add_passages(text, whole, settings);
        }
        if end < prose.text.len() {
            (record.prose.start, record.opens_document, self.taken) =
                (walker.position_of(end), false, end);
        } else {
            self.waiting.pop_front();
            self.taken = 0;
        }
    }

    /// Waits for one record at most, so that a stage still answers each as it comes.
    pub fn next(
        &mut self,
        buffer: &mut Buffer<'_>,
        settings: &ReadSettings,
    ) -> Result<Option<Text>> {
        let mut text = Text::new(&self.reader.records.origin);
        while text.bytes.len() < BLOCK_BYTES {
            if self.waiting.is_empty() {
                let next = if text.passages.is_empty() {
                    self.reader.next(buffer)
                } else {
                    self.reader.next_in_hand(buffer)
                };
                let Some(record) = next? else { break };
                self.wait_with(record, settings);
            }
            if self.cutter.is_none() {
                let main = self.main_language(buffer, settings)?;
                self.reader.records.progress.language = Some(main);
                self.cutter = Some(Cutter::new(main, Known::AsDocuments, settings));
            }
            self.add(&mut text, settings);
        }
        Ok((!text.passages.is_empty()).then_some(text))
    }
}
