//! JSON that is not one object a line: an array of records, or objects that are spread over lines. Only
//! one record is held at a time.

use super::JsonLines;
use super::object::Strings;
use crate::document::kind::{Kind, MOST_RECORD_BYTES, too_large};
use crate::document::records::Records;

#[derive(Default)]
pub struct JsonValues {
    reader: JsonLines,
    strings: Strings,
    is_in_array: bool,
    /// The record in hand, with the line on which it starts and how many of its brackets are open.
    record: Vec<u8>,
    line: u64,
    depth: usize,
}

impl JsonValues {
    pub fn is_needed_for(start: &[u8]) -> bool {
        let first =
            start.trim_ascii_start().split(|&byte| byte == b'\n').next().unwrap_or_default();
        first.starts_with(b"[") || matches!(first.trim_ascii_end(), [.., b'{' | b'['])
    }

    fn end_record(&mut self, records: &mut Records) {
        let record = std::mem::take(&mut self.record);
        match record.trim_ascii() {
            _ if record.len() > MOST_RECORD_BYTES => {
                records.open_broken(None, self.line, &record, too_large());
            }
            [] | b"null" => {}
            // A bare string is a record with nothing but its text.
            text @ [b'"', ..] if records.selection.fields.is_empty() => {
                self.reader.read_record(&[b"{\"text\":", text, b"}"].concat(), self.line, records);
            }
            json => self.reader.read_record(json, self.line, records),
        }
    }
}

impl Kind for JsonValues {
    fn takes_lines(&self) -> bool {
        false
    }

    fn read_line(
        &mut self,
        bytes: &[u8],
        mut line: u64,
        records: &mut Records,
    ) -> Result<(), String> {
        for &byte in bytes {
            line += u64::from(byte == b'\n');
            let is_mark = !self.strings.take(byte);
            match byte {
                _ if !is_mark => {}
                b'[' if self.depth == 0 && !self.is_in_array => {
                    self.end_record(records);
                    self.is_in_array = true;
                    continue;
                }
                b',' | b']' if self.depth == 0 => {
                    self.end_record(records);
                    self.is_in_array &= byte == b',';
                    continue;
                }
                b'{' | b'[' => self.depth += 1,
                b'}' | b']' => self.depth = self.depth.saturating_sub(1),
                _ if byte.is_ascii_whitespace() && self.record.is_empty() => continue,
                _ => {}
            }
            if self.record.is_empty() {
                self.line = line;
            }
            self.record.extend((self.record.len() <= MOST_RECORD_BYTES).then_some(byte));
            if is_mark && byte == b'}' && self.depth == 0 {
                self.end_record(records);
            }
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        // No record after one that is left open could be told apart, so it cannot just be skipped.
        if self.depth > 0 || self.is_in_array {
            let line = self.line.max(1);
            return Err(format!(
                "this JSON does not end; it is cut off, or a bracket or a quote is missing in or after the record on line {line}"
            ));
        }
        self.end_record(records);
        Ok(())
    }
}
