//! The lines and paragraphs of running text, in any language.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter, memrchr};

use super::japanese::sentences::LOOKAHEAD;
use crate::error::Cause;
use crate::io::BARE_RETURN;

/// Raw text grows tenfold as it is parsed, so its blocks are smaller than others.
pub const BLOCK_BYTES: usize = 24 << 10;

/// How sentences lie on the lines of a text.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sentences {
    /// A line may hold several, and none runs over its end.
    Split,
    #[default]
    Line,
    /// Lines are joined up to a blank one, and then split.
    Wrapped,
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

pub fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || c == '\u{feff}')
}

pub fn is_blank_bytes(bytes: &[u8]) -> bool {
    // Most text shows at its first character that it is not.
    let start = bytes[..bytes.len().min(4)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    is_blank(start) && is_blank(&readable(bytes))
}

/// The length of the first line, or in wrapped text, of the lines before a blank one. Line breaks count.
pub fn paragraph_bytes(text: &str, sentences: Sentences) -> usize {
    let (first, rest) =
        text.split_at(memchr(b'\n', text.as_bytes()).map_or(text.len(), |end| end + 1));
    let lines = rest.split_inclusive('\n');
    let is_joined = sentences == Sentences::Wrapped && !is_blank(first);
    first.len() + lines.take_while(|line| is_joined && !is_blank(line)).map(str::len).sum::<usize>()
}

/// The length of the whole lines, or in wrapped text the whole paragraphs, that fit in a block.
pub fn whole_paragraphs(pending: &[u8], mode: Sentences) -> Option<usize> {
    let window = &pending[..pending.len().min(BLOCK_BYTES + LOOKAHEAD)];
    let ends_paragraph = |&newline: &usize| {
        let line = memrchr(b'\n', &window[..newline]).map_or(0, |before| before + 1)..newline;
        mode != Sentences::Wrapped || is_blank_bytes(&window[line])
    };
    memchr_iter(b'\n', window).rev().find(ends_paragraph).map(|newline| newline + 1)
}

/// A sentence's text, or why it cannot be prose.
pub fn check(bytes: &[u8]) -> Result<&str, Cause> {
    let text = simdutf8::basic::from_utf8(bytes).map_err(|_| Cause::Encoding)?;
    if bytes.iter().fold(true, |are_printable, &byte| are_printable & (byte >= b' ')) {
        Ok(text)
    } else if text.replace("\r\n", "").contains('\r') {
        Err(BARE_RETURN.into())
    } else if text.contains(|c: char| c < ' ' && !c.is_whitespace()) {
        Err("this sentence holds a control character; is the input plain text?".into())
    } else {
        Ok(text)
    }
}
