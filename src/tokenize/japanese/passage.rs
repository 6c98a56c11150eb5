//! Cuts raw Japanese into blocks and sentences, whatever the length of its lines.

use std::ops::Range;

use memchr::memchr;

use super::sentences::{LOOKAHEAD, Stops, first_sentence_bytes};
use crate::tokenize::lines::{
    BLOCK_BYTES, Sentences, is_blank, paragraph_bytes, readable, whole_paragraphs,
};

/// Where each sentence that starts within the first `limit` bytes is, without the line break after it.
/// Blank stretches are among them, and so are empty lines.
fn ranges(text: &str, limit: usize, sentences: Sentences, stops: Stops<'_>) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    while start < limit {
        let paragraph_end = start + paragraph_bytes(&text[start..], sentences);
        let paragraph = text[..paragraph_end]
            .strip_suffix('\n')
            .map_or(&text[..paragraph_end], |line| line.strip_suffix('\r').unwrap_or(line));
        loop {
            let rest = paragraph.get(start..).unwrap_or_default();
            let length = if sentences == Sentences::Line {
                rest.len()
            } else {
                first_sentence_bytes(rest, stops)
            };
            found.push(start..start + length);
            start += length;
            if start >= paragraph.len() {
                start = paragraph_end;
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
    stops: Stops<'_>,
) -> Vec<Range<usize>> {
    let text = readable(bytes);
    let mut found = ranges(&text, text.len() - lookahead, mode, stops);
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

/// The length of a block at the start of the pending bytes, and how many more it needs to see.
/// `None` until more has been read.
pub fn find_block(pending: &[u8], mode: Sentences, stops: Stops<'_>) -> Option<(usize, usize)> {
    if let Some(length) = whole_paragraphs(pending, mode) {
        Some((length, 0))
    } else if mode == Sentences::Line {
        memchr(b'\n', pending).map(|newline| (newline + 1, 0))
    } else {
        let seen = pending.get(..BLOCK_BYTES + 2 * LOOKAHEAD)?;
        let length = ranges(&readable(seen), BLOCK_BYTES, mode, stops).last()?.start;
        Some((length, LOOKAHEAD + 4))
    }
}
