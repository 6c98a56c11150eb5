//! HTML's references to characters, such as `&amp;`, which other kinds of document borrow.

use std::ops::Range;

use html5gum::Token;

use super::markup::tokenizer;
use super::prose::ProseBuilder;
use crate::sentence::Counting;

/// That of `&CounterClockwiseContourIntegral;`.
const LONGEST: usize = 33;

/// What a reference at the start of `bytes` stands for, and its length. A page may leave out the
/// semicolon, but elsewhere `&copy` is more likely a part of an address.
fn reference(bytes: &[u8], is_in_page: bool) -> Option<(Vec<u8>, usize)> {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'#';
    let name = bytes[1..].iter().take(LONGEST).take_while(is_part).count();
    let is_ended = bytes.get(name + 1) == Some(&b';');
    let written = &bytes[..name + 1 + usize::from(is_ended)];
    (name > 0 && (is_ended || is_in_page && bytes.get(name + 1) != Some(&b'='))).then_some(())?;
    let mut text = tokenizer(written).flatten().find_map(|token| match token {
        Token::String(text) => Some(text.value.0),
        _ => None,
    })?;
    // Only the start of a name may have been known, as `&not` is in `&nothing`.
    let is_whole = str::from_utf8(&text).is_ok_and(|text| text.chars().count() <= 2)
        && (text.len() == 1 || !text.ends_with(&written[written.len() - 1..]));
    if text.first().is_some_and(u8::is_ascii_control) {
        text = b" ".into();
    }
    is_whole.then_some((text, written.len()))
}

/// Keeps some bytes of the source, with a character for each reference.
pub fn keep_unescaped(builder: &mut ProseBuilder<'_>, range: Range<usize>, is_in_page: bool) {
    let (source, mut kept) = (&builder.source[..range.end], range.start);
    for at in memchr::memchr_iter(b'&', &source[range.start..]).map(|at| range.start + at) {
        if let Some((text, length)) = reference(&source[at..], is_in_page) {
            builder.keep(kept..at);
            builder.replace(at..at + length, &text);
            kept = at + length;
        }
    }
    builder.keep(kept..range.end);
}

pub fn unescaped(text: &str) -> String {
    let mut builder = ProseBuilder::new(text.as_bytes(), 1, Counting::FromStart);
    keep_unescaped(&mut builder, 0..text.len(), false);
    String::from_utf8_lossy(&builder.end_paragraph().text).into()
}
