//! Undoes what editors and file systems do to text: carriage returns, byte-order marks within joined
//! files, and decomposed kana and accents.

use std::borrow::Cow;

use unicode_normalization::char::compose;

use crate::error::Cause;

pub const BARE_RETURN: &str =
    "this line ends in a bare carriage return; convert the file with `tr '\\r' '\\n'`";

/// Whether there may be anything to undo. One pass without branches, which vector instructions make fast.
fn may_be_untidy(bytes: &[u8]) -> bool {
    let (seconds, thirds) =
        (bytes.get(1..).unwrap_or_default(), bytes.get(2..).unwrap_or_default());
    let is_sign = |((&a, &b), &c): ((&u8, &u8), &u8)| {
        (a == b'\r')
            | (a | 1 == 0xcd)
            | ((a == 0xe3) & (b == 0x82) & (c.wrapping_sub(0x99) < 2))
            | ((a == 0xef) & (b == 0xbb))
    };
    let signs = bytes
        .iter()
        .zip(seconds)
        .zip(thirds)
        .fold(0, |found, bytes| found | u8::from(is_sign(bytes)));
    signs != 0 || bytes[thirds.len()..].iter().any(|&byte| byte == b'\r' || byte | 1 == 0xcd)
}

/// The tidy text, up to whatever makes the rest unreadable.
pub fn tidy(bytes: &[u8]) -> (Cow<'_, str>, Option<Cause>) {
    let (text, obstacle) = match simdutf8::basic::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(_) => {
            (bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()), Some(Cause::Encoding))
        }
    };
    if !may_be_untidy(text.as_bytes()) {
        return (text.into(), obstacle);
    }
    let mut tidied = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let next = text.as_bytes().get(at + c.len_utf8());
        match c {
            '\r' if next == Some(&b'\n') => {}
            // MeCab makes a word of a carriage return or a byte-order mark in raw text.
            '\r' if !matches!(next, None | Some(b'\t' | b'\r')) => {
                return (tidied.into(), Some(BARE_RETURN.into()));
            }
            '\u{feff}' if next != Some(&b'\t') && (tidied.is_empty() || tidied.ends_with('\n')) => {
            }
            '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}' => {
                let composed = tidied.chars().next_back().and_then(|base| compose(base, c));
                composed.inspect(|_| _ = tidied.pop());
                tidied.push(composed.unwrap_or(c));
            }
            _ => tidied.push(c),
        }
    }
    (tidied.into(), obstacle)
}
