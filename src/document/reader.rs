//! Feeds a file's lines to its kind of document.

use super::aozora::Aozora;
use super::html::Page;
use super::json::{JsonLines, JsonValues};
use super::kind::{Kind, MOST_RECORD_BYTES, too_large};
use super::lines::Lines;
use super::markdown::Markdown;
use super::records::{Record, Records};
use super::subtitles::Subtitles;
use super::table::{Separated, Workbook};
use super::wet::Wet;
use super::wiki::Wiki;
use crate::error::{Error, Place, Result};
use crate::format::DocumentKind;
use crate::io::{BARE_RETURN, Buffer};

pub struct Reader {
    kind: Box<dyn Kind>,
    pub records: Records,
    /// How many lines have been taken.
    lines: u64,
    /// So many of the pending bytes are known to hold no newline.
    searched: usize,
    /// The rest of a line that was too long is still to be dropped.
    drops_line: bool,
    has_ended: bool,
    takes_bare_returns: bool,
}

impl Reader {
    /// `start` is the first of the file's bytes.
    pub fn new(kind: DocumentKind, start: &[u8], records: Records) -> Result<Self> {
        let takes_bare_returns = matches!(kind, DocumentKind::Csv | DocumentKind::Tsv);
        let has_fields =
            takes_bare_returns || matches!(kind, DocumentKind::Json | DocumentKind::Xlsx);
        if !has_fields && records.selection.fields.iter().any(|field| field != "text") {
            return Err(Place::file(&records.origin).refusal(
                "--field is for JSON and tables, and this is neither; leave it out, or check --from",
            ));
        }
        let kind: Box<dyn Kind> = match kind {
            DocumentKind::Json if JsonValues::is_needed_for(start) => Box::<JsonValues>::default(),
            DocumentKind::Json => Box::<JsonLines>::default(),
            DocumentKind::Csv => Box::new(Separated::new(None, &records.selection)),
            DocumentKind::Tsv => Box::new(Separated::new(Some(b'\t'), &records.selection)),
            DocumentKind::Xlsx => Box::<Workbook>::default(),
            DocumentKind::Wiki => Box::<Wiki>::default(),
            DocumentKind::Wet => Box::<Wet>::default(),
            DocumentKind::Aozora => Box::<Aozora>::default(),
            DocumentKind::Markdown => Box::<Markdown>::default(),
            DocumentKind::Html => Box::<Page>::default(),
            DocumentKind::Lines => Box::new(Lines),
            DocumentKind::Subtitles => Box::<Subtitles>::default(),
        };
        Ok(Self {
            kind,
            records,
            lines: 0,
            searched: 0,
            drops_line: false,
            has_ended: false,
            takes_bare_returns,
        })
    }

    fn refusal(&self, cause: String) -> Error {
        Place::file(&self.records.origin).refusal(cause)
    }

    /// Takes one line if it is pending, and says whether it was.
    fn take_line(&mut self, buffer: &mut Buffer<'_>) -> Result<bool> {
        let pending = buffer.pending();
        if !self.kind.takes_lines() {
            let (length, number) = (pending.len(), self.lines + 1);
            self.lines += memchr::memchr_iter(b'\n', pending).count() as u64;
            let outcome = self.kind.read_line(buffer.take(length), number, &mut self.records);
            return outcome.map(|()| false).map_err(|cause| self.refusal(cause));
        }
        let end = memchr::memchr(b'\n', &pending[self.searched..])
            .map(|newline| self.searched + newline + 1);
        let length = end.unwrap_or(pending.len());
        if !self.drops_line && length > MOST_RECORD_BYTES {
            self.records.open_broken(None, self.lines + 1, pending, too_large());
            self.drops_line = true;
        }
        if self.drops_line {
            buffer.take(length);
            (self.drops_line, self.searched, self.lines) =
                (end.is_none(), 0, self.lines + u64::from(end.is_some()));
        } else if end.is_some() {
            let first = if self.lines == 0 { pending[..length].trim_ascii_end() } else { &[] };
            if first.contains(&b'\r') && !self.takes_bare_returns {
                return Err(Place::line(&self.records.origin, 1).refusal(BARE_RETURN));
            }
            (self.searched, self.lines) = (0, self.lines + 1);
            self.kind
                .read_line(buffer.take(length), self.lines, &mut self.records)
                .map_err(|cause| self.refusal(cause))?;
        } else {
            self.searched = length;
        }
        Ok(end.is_some() || !self.records.ready.is_empty())
    }

    fn finish(&mut self) -> Result<()> {
        self.kind.finish(&mut self.records).map_err(|cause| self.refusal(cause))?;
        if !self.kind.has_more() {
            self.records.close();
        }
        Ok(())
    }

    /// The next record of the lines that have been read already.
    pub fn next_in_hand(&mut self, buffer: &mut Buffer<'_>) -> Result<Option<Record>> {
        while self.records.ready.is_empty() && self.take_line(buffer)? {}
        while self.records.ready.is_empty() && self.kind.has_more() {
            self.finish()?;
        }
        Ok(self.records.ready.pop_front())
    }

    /// The next record, or `None` at the end of the file.
    pub fn next(&mut self, buffer: &mut Buffer<'_>) -> Result<Option<Record>> {
        loop {
            let record = self.next_in_hand(buffer)?;
            if record.is_some() || self.has_ended {
                return Ok(record);
            }
            let has_more = buffer.read_more().map_err(|error| {
                Error::io(format!("cannot read {}", self.records.origin))(error)
            })?;
            if !has_more && buffer.pending().is_empty() {
                self.has_ended = true;
                self.finish()?;
            } else if !has_more {
                buffer.append(b"\n");
            }
        }
    }
}
