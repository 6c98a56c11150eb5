//! Cuts raw Japanese into blocks and sentences, whatever the length of its lines.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memrchr};

use super::settings::Sentences;
use crate::format::is_japanese_token;
use crate::io::{BARE_RETURN, NOT_UTF8};
use crate::tokenize::japanese::sentences::{LOOKAHEAD, first_sentence_bytes};

/// Raw text grows tenfold as it is parsed, so its blocks are smaller than others.
pub const BLOCK_BYTES: usize = 24 << 10;

/// A line, and how many of its characters stand before a place in it.
pub type Position = (u64, u64);

pub fn advance((line, offset): Position, bytes: &[u8]) -> Position {
    let characters =
        |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u64;
    match memrchr(b'\n', bytes) {
        Some(last) => {
            (line + memchr_iter(b'\n', bytes).count() as u64, characters(&bytes[last + 1..]))
        }
        None => (line, offset + characters(bytes)),
    }
}

/// The text, with a letter for each byte that is not UTF-8, so that all keeps its place.
pub fn readable(bytes: &[u8]) -> Cow<'_, str> {
    simdutf8::basic::from_utf8(bytes).map_or_else(
        |_| {
            bytes
                .utf8_chunks()
                .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| '_')))
                .collect()
        },
        Cow::from,
    )
}

fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || c == '\u{feff}')
}

/// The length of the first line, or in wrapped text, of the lines before a blank one. Line breaks count.
pub fn passage_bytes(text: &str, sentences: Sentences) -> usize {
    let (first, rest) =
        text.split_at(memchr(b'\n', text.as_bytes()).map_or(text.len(), |end| end + 1));
    let lines = rest.split_inclusive('\n');
    let is_joined = sentences == Sentences::Wrapped && !is_blank(first);
    first.len() + lines.take_while(|line| is_joined && !is_blank(line)).map(str::len).sum::<usize>()
}

/// Where each sentence that starts within the first `limit` bytes is, without the line break after it.
/// Blank stretches are among them, and so are empty lines.
fn ranges(text: &str, limit: usize, sentences: Sentences, names: &[String]) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    while start < limit {
        let passage_end = start + passage_bytes(&text[start..], sentences);
        let passage = text[..passage_end]
            .strip_suffix('\n')
            .map_or(&text[..passage_end], |line| line.strip_suffix('\r').unwrap_or(line));
        loop {
            let rest = passage.get(start..).unwrap_or_default();
            let length = if sentences == Sentences::Line {
                rest.len()
            } else {
                first_sentence_bytes(rest, names)
            };
            found.push(start..start + length);
            start += length;
            if start >= passage.len() {
                start = passage_end;
                break;
            } else if start >= limit {
                break;
            }
        }
    }
    found
}

/// Where the sentences of a block are. Its last `lookahead` bytes are the next block's.
pub fn sentences(
    bytes: &[u8],
    lookahead: usize,
    mode: Sentences,
    names: &[String],
) -> Vec<Range<usize>> {
    let text = readable(bytes);
    let mut found = ranges(&text, text.len() - lookahead, mode, names);
    found.retain_mut(|range| {
        let is_empty = is_blank(&text[range.clone()]);
        range.end = if is_empty {
            range.start
        } else {
            range.start + text[range.clone()].trim_end_matches(['\r', '\n']).len()
        };
        mode == Sentences::Line || !is_empty
    });
    found
}

/// The length of the whole lines, or in wrapped text the whole paragraphs, that fit in a block.
pub fn whole_passages(pending: &[u8], mode: Sentences) -> Option<usize> {
    let window = &pending[..pending.len().min(BLOCK_BYTES + LOOKAHEAD)];
    let ends_passage = |&newline: &usize| {
        let line = memrchr(b'\n', &window[..newline]).map_or(0, |before| before + 1)..newline;
        mode != Sentences::Wrapped || is_blank(&readable(&window[line]))
    };
    memchr_iter(b'\n', window).rev().find(ends_passage).map(|newline| newline + 1)
}

/// The length of a block at the start of the pending bytes, and how many more it needs to see.
/// `None` until more has been read.
pub fn find_block(pending: &[u8], mode: Sentences, names: &[String]) -> Option<(usize, usize)> {
    if let Some(length) = whole_passages(pending, mode) {
        Some((length, 0))
    } else if mode == Sentences::Line {
        memchr(b'\n', pending).map(|newline| (newline + 1, 0))
    } else {
        let seen = pending.get(..BLOCK_BYTES + 2 * LOOKAHEAD)?;
        let length = ranges(&readable(seen), BLOCK_BYTES, mode, names).last()?.start;
        Some((length, LOOKAHEAD + 4))
    }
}

/// A sentence's text, or why it cannot be prose. `is_named` says that the user called the input text.
pub fn check(bytes: &[u8], is_named: bool) -> Result<&str, &'static str> {
    let text = simdutf8::basic::from_utf8(bytes).map_err(|_| NOT_UTF8)?;
    if bytes.iter().fold(true, |are_printable, &byte| are_printable & (byte >= b' ')) {
        Ok(text)
    } else if text.replace("\r\n", "").contains('\r') {
        Err(BARE_RETURN)
    } else if text.contains(|c: char| c < ' ' && !c.is_whitespace()) {
        Err("this sentence holds a control character; is the input plain text?")
    } else if !is_named && text.lines().any(is_japanese_token) {
        Err(
            "this is a token among raw text; give each format a file of its own, or add `--from text`",
        )
    } else {
        Ok(text)
    }
}
