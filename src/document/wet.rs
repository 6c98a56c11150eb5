//! Common Crawl's WET: records of WARC, each of which has the text of a page.

use super::kind::{Kind, MOST_RECORD_BYTES, too_large};
use super::omissions::Omission;
use super::prose::Prose;
use super::records::Records;
use crate::io::WARC;
use crate::sentence::{Counting, Position};

const MOST_HEADERS: usize = 100;
const WRONG_LENGTH: &str = "this record is not as long as its Content-Length says; is the file cut off, or were its line breaks changed?";

struct WarcRecord {
    line: u64,
    headers: Vec<(String, String)>,
    /// `None` until the headers have ended.
    body: Option<Vec<u8>>,
    /// How many bytes have followed the headers.
    length: usize,
    declared: Option<usize>,
}

impl WarcRecord {
    fn header(&self, name: &str) -> Option<String> {
        Some(self.headers.iter().find(|header| header.0.eq_ignore_ascii_case(name))?.1.clone())
    }

    fn take(&mut self, line: &[u8]) {
        if let Some(body) = &mut self.body {
            self.length += line.len();
            body.extend(line.iter().take_while(|_| self.length <= MOST_RECORD_BYTES));
        } else if line.trim_ascii().is_empty() {
            self.declared = self.header("Content-Length").and_then(|length| length.parse().ok());
            self.body = Some(Vec::new());
        } else if let Some((name, value)) = String::from_utf8_lossy(line).split_once(':')
            && self.headers.len() < MOST_HEADERS
        {
            self.headers.push((name.into(), value.trim().into()));
        }
    }

    /// A page may quote the start of a record.
    fn is_within_body(&self) -> bool {
        self.declared.is_some_and(|declared| self.length < declared)
    }

    fn close(mut self, records: &mut Records) -> Result<(), String> {
        match self.header("WARC-Type").as_deref() {
            Some("response" | "request") => {
                return Err(
                    "this is a WARC file of raw pages; give the WET file that goes with it".into(),
                );
            }
            Some("warcinfo" | "metadata") if !self.is_within_body() => {
                records.leave_out(Omission::Record);
                return Ok(());
            }
            _ => {}
        }
        records.note_text_field();
        records.note_fields(self.headers.iter().map(|header| &*header.0));
        records.open(self.header("WARC-Record-ID"), Counting::FromStart, |name| self.header(name));
        records.mark(self.header("WARC-Target-URI").map(|url| ("url", url)));
        match self.body.take() {
            Some(body) if self.length > MOST_RECORD_BYTES => {
                records.push_broken(self.line, &body, too_large())
            }
            Some(body) if !self.is_within_body() => {
                records.push(Prose::whole(body, Position { line: self.line, offset: 0 }));
            }
            body => records.push_broken(self.line, &body.unwrap_or_default(), WRONG_LENGTH),
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Wet(Option<WarcRecord>);

impl Kind for Wet {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        let is_start = line.starts_with(WARC) && line.trim_ascii_end().len() <= WARC.len() + 1;
        match &mut self.0 {
            Some(record) if !is_start || record.is_within_body() => record.take(line),
            _ if is_start => {
                self.finish(records)?;
                let (headers, body, length, declared) = Default::default();
                self.0 = Some(WarcRecord { line: number, headers, body, length, declared });
            }
            _ if line.trim_ascii().is_empty() => {}
            _ => records.open_broken(
                None,
                number,
                line,
                "this line stands before any `WARC/1.0`; is the file's start cut off?",
            ),
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        self.0.take().map_or(Ok(()), |record| record.close(records))
    }
}
