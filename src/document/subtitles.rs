//! Subtitles in SRT or WebVTT: the text of each cue, with its lines joined.

use std::ops::Range;

use super::kind::Kind;
use super::prose::ProseBuilder;
use super::records::Records;
use super::tags::Tags;
use crate::sentence::Counting;

/// A file that has lost its blank lines is still read a piece at a time.
const MOST_BLOCK_BYTES: usize = 1 << 20;

fn is_timing(line: &[u8]) -> bool {
    let start = line.split(|&byte| byte == b'-').next().unwrap_or_default().trim_ascii();
    start.contains(&b':')
        && start.iter().all(|byte| byte.is_ascii_digit() || b":,.".contains(byte))
        && memchr::memmem::find(line, b"-->").is_some()
}

fn is_number(line: &[u8]) -> bool {
    line.strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(line)
        .trim_ascii()
        .iter()
        .all(u8::is_ascii_digit)
}

pub fn is_subtitles(lines: &[String]) -> bool {
    match lines {
        [first, ..]
            if first.split([' ', '\t']).next() == Some("WEBVTT") || is_timing(first.as_bytes()) =>
        {
            true
        }
        [number, timing, ..] => is_number(number.as_bytes()) && is_timing(timing.as_bytes()),
        _ => false,
    }
}

/// Keeps a line without its tags, and without codes such as `{\an8}`.
fn keep_line(builder: &mut ProseBuilder<'_>, tags: &mut Tags, mut line: Range<usize>) {
    let source = &builder.source[..line.end];
    while let Some(open) =
        memchr::memmem::find(&source[line.start..], b"{\\").map(|at| line.start + at)
        && let Some(length) = memchr::memchr(b'}', &source[open..])
    {
        tags.keep_text(builder, line.start..open, |builder| builder.join_line());
        line.start = open + length + 1;
    }
    tags.keep_text(builder, line, |builder| builder.join_line());
}

/// Gathers the lines up to a blank one.
#[derive(Default)]
pub struct Subtitles {
    block: Vec<u8>,
    first_line: u64,
    has_begun: bool,
}

impl Kind for Subtitles {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        if line.trim_ascii().is_empty() {
            return self.finish(records);
        } else if self.block.len() > MOST_BLOCK_BYTES {
            self.finish(records)?;
        }
        if self.block.is_empty() {
            self.first_line = number;
        }
        self.block.extend_from_slice(line);
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        if !std::mem::replace(&mut self.has_begun, true) {
            records.open_file(&[]);
        }
        let block = std::mem::take(&mut self.block);
        let lines = Vec::from_iter(block.split_inclusive(|&byte| byte == b'\n'));
        let first_word = block.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let mut is_note = matches!(first_word, b"WEBVTT" | b"NOTE" | b"STYLE" | b"REGION");
        let mut builder = ProseBuilder::new(&block, self.first_line, Counting::ByLine);
        let (mut tags, mut end) = (Tags::default(), 0);
        for (index, line) in lines.iter().enumerate() {
            let start = end + line.len() - line.trim_ascii_start().len();
            end += line.len();
            let is_name = lines.get(index + 1).is_some_and(|next| is_timing(next))
                && (index == 0 || is_number(line));
            if is_timing(line) {
                records.push(builder.end_paragraph());
                (is_note, tags) = (false, Tags::default());
            } else if !is_name && !is_note {
                // A dash starts another speaker's words.
                let dash = ["- ", "-", "– ", "—"]
                    .into_iter()
                    .find(|dash| block[start..].starts_with(dash.as_bytes()));
                let dash = dash
                    .filter(|dash| !block.get(start + dash.len()).is_some_and(u8::is_ascii_digit));
                if dash.is_some() {
                    records.push(builder.end_paragraph());
                }
                let line_end = end - (line.len() - line.trim_ascii_end().len());
                keep_line(
                    &mut builder,
                    &mut tags,
                    (start + dash.map_or(0, str::len)).min(line_end)..line_end,
                );
                builder.join_line();
            }
        }
        records.push(builder.end_paragraph());
        Ok(())
    }
}
