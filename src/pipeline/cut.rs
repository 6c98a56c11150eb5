//! Finds where sentences end in lines of tokens that have not been read yet.

use memchr::{memchr_iter, memrchr};

use crate::format::END_OF_SENTENCE;
use crate::format::frame::Header;
use crate::sentence::{Layout, Split};

/// What a stretch of input holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Tokens(&'static Layout),
    JsonLines,
    Frame(Header),
}

/// How much is kept of a sentence that is too long.
const EXCERPT_BYTES: usize = 200;

pub fn too_long(limit: usize) -> String {
    format!(
        "no sentence ends within {} MB of this line; is this raw text, or are its line breaks lost?",
        limit >> 20
    )
}

/// The start of a sentence that is too long, on one line.
pub fn excerpt(pending: &[u8]) -> Vec<u8> {
    pending
        .iter()
        .take(EXCERPT_BYTES)
        .map(|&byte| if byte == b'\n' { b' ' } else { byte })
        .collect()
}

/// The line that ends a sentence of a format.
pub fn end_line(layout: &'static Layout) -> &'static str {
    if layout.is_japanese() { END_OF_SENTENCE } else { "" }
}

/// The line whose newline is at the end of `bytes`, and what stands above it.
fn last_line(bytes: &[u8]) -> (&[u8], &[u8]) {
    memrchr(b'\n', bytes).map_or((bytes, &[]), |newline| (&bytes[newline + 1..], &bytes[..newline]))
}

fn ends_sentence(bytes: &[u8], newline: usize, content: Content) -> bool {
    let Content::Tokens(layout) = content else { return true };
    let (line, above) = last_line(&bytes[..newline]);
    // A blank line ends a sentence only straight after a row. In columns, `#` is a word.
    let is_row = |line: &[u8]| {
        !line.trim_ascii().is_empty()
            && (matches!(layout.split, Split::Columns(_)) || !line.starts_with(b"#"))
    };
    let is_mark = layout.document_mark.is_some_and(|mark| line.trim_ascii_end() == mark.as_bytes());
    (line.trim_ascii_end() == end_line(layout).as_bytes() || (is_mark && layout.is_japanese()))
        && (layout.is_japanese() || is_row(last_line(above).0))
}

pub fn after_first_sentence(bytes: &[u8], content: Content) -> Option<usize> {
    memchr_iter(b'\n', bytes)
        .find(|&newline| ends_sentence(bytes, newline, content))
        .map(|newline| newline + 1)
}

/// Looks only at the newlines from `from` on.
pub fn after_last_sentence(bytes: &[u8], from: usize, content: Content) -> Option<usize> {
    let mut newlines = memchr_iter(b'\n', &bytes[from..]).rev().map(|offset| from + offset);
    newlines.find(|&newline| ends_sentence(bytes, newline, content)).map(|newline| newline + 1)
}
