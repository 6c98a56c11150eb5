//! The output of wikiextractor: each article between `<doc id="…" url="…" title="…">` and `</doc>`.

use super::kind::{Kind, MOST_RECORD_BYTES, too_large};
use super::prose::ProseBuilder;
use super::records::Records;
use super::references::{keep_unescaped, unescaped};
use crate::sentence::Counting;

const OPENING: &str = "<doc id=\"";

pub fn is_wiki(line: &[u8]) -> bool {
    line.starts_with(OPENING.as_bytes()) && line.trim_ascii_end().ends_with(b"\">")
}

/// Titles may hold quotes that are not escaped, so a value ends only where another attribute starts.
fn attributes(line: &str) -> Vec<(&str, String)> {
    let inside = line.trim_end().trim_start_matches("<doc ");
    let (mut found, mut rest) = (Vec::new(), inside.strip_suffix("\">").unwrap_or(inside));
    while let Some((name, after)) = rest.split_once("=\"") {
        let starts_attribute = |rest: &str| {
            let name = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '_');
            name.len() < rest.len() && name.starts_with("=\"")
        };
        let end = after.match_indices("\" ").find(|end| starts_attribute(&after[end.0 + 2..]));
        let value;
        (value, rest) = end.map_or((after, ""), |(at, _)| (&after[..at], &after[at + 2..]));
        found.push((name, unescaped(value)));
    }
    found
}

#[derive(Default)]
pub struct Wiki {
    /// The line of the tag that opened the article, if it is within one.
    opened_on: Option<u64>,
    body: Vec<u8>,
}

impl Wiki {
    fn close(&mut self, is_whole: bool, records: &mut Records) {
        let Some(line) = self.opened_on.take() else { return };
        if self.body.len() > MOST_RECORD_BYTES {
            records.push_broken(line, &self.body, too_large());
        } else if is_whole {
            let mut builder = ProseBuilder::new(&self.body, line, Counting::FromStart);
            keep_unescaped(&mut builder, 0..self.body.len(), false);
            records.push(builder.end_paragraph());
        } else {
            records.push_broken(
                line,
                &self.body,
                "this article has no `</doc>`; is the file cut off?",
            );
        }
        self.body.clear();
    }
}

impl Kind for Wiki {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        let tag = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
        records.note_text_field();
        if is_wiki(tag) {
            self.close(false, records);
            let tag = String::from_utf8_lossy(tag);
            let attributes = attributes(&tag);
            let value =
                |name: &str| Some(attributes.iter().find(|found| found.0 == name)?.1.clone());
            records.note_fields(attributes.iter().map(|found| found.0));
            records.open(value("id"), Counting::FromStart, value);
            self.opened_on = Some(number);
        } else if self.opened_on.is_none() {
            if !tag.is_empty() {
                let cause =
                    "this line stands outside any `<doc id=…>`; is the file's start cut off?";
                records.open_broken(None, number, line, cause);
            }
        } else if tag == b"</doc>" {
            self.close(true, records);
        } else if self.body.len() <= MOST_RECORD_BYTES {
            self.body.extend_from_slice(line);
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        self.close(false, records);
        Ok(())
    }
}
