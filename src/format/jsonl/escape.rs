//! Writes text as it stands between JSON's quotation marks, a block at a time.

use wide::u8x16;

use crate::format::bytes::print::push_part;
use crate::sentence::Span;

const BLOCK: usize = 32;

/// How many bytes at the start of a block need no escape.
#[inline(always)]
fn plain_length(block: &[u8; BLOCK]) -> usize {
    let [first, second] = bytemuck::cast::<_, [u8x16; 2]>(*block).map(|half| {
        let is = |byte| half.cmp_eq(u8x16::splat(byte));
        (half.min(u8x16::splat(0x1f)).cmp_eq(half) | is(b'"') | is(b'\\')).move_mask() as u32
    });
    (first | second << 16).trailing_zeros() as usize
}

#[inline]
fn push_escape(out: &mut Vec<u8>, byte: u8) {
    let letter = match byte {
        b'\t' | b'\n' => b"nt"[usize::from(byte & 1)],
        b'"' | b'\\' => byte,
        b'\r' => b'r',
        8 => b'b',
        12 => b'f',
        _ => return out.extend(format!("\\u{byte:04x}").bytes()),
    };
    out.extend_from_slice(&[b'\\', letter]);
}

pub fn push_escaped(out: &mut Vec<u8>, mut text: &[u8]) {
    while let Some(block) = text.first_chunk() {
        let length = plain_length(block);
        push_part(out, block, length);
        if let Some(&byte) = block.get(length) {
            push_escape(out, byte);
        }
        text = &text[BLOCK.min(length + 1)..];
    }
    let is_plain = |byte: u8| (byte >= b' ') & (byte != b'"') & (byte != b'\\');
    if text.iter().fold(true, |are_plain, &byte| are_plain & is_plain(byte)) {
        return out.extend_from_slice(text);
    }
    text.iter()
        .for_each(|&byte| if is_plain(byte) { out.push(byte) } else { push_escape(out, byte) });
}

/// The same for a short field, faster because it may read past that.
#[inline(always)]
pub fn push_escaped_field(out: &mut Vec<u8>, values: &str, field: Span) {
    match values.as_bytes()[field.start as usize..].first_chunk() {
        Some(block) if plain_length(block) >= field.len() => push_part(out, block, field.len()),
        _ => push_escaped(out, &values.as_bytes()[field.range()]),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn text_is_escaped_as_serde_escapes_it(text in "([a猫]{0,14}[\\x00-\\x20\"\\\\\\x7f]?){0,5}", after in "[\"a]{0,40}") {
            let mut out = vec![b'"'];
            push_escaped_field(&mut out, &(text.clone() + &after), Span::new(0, text.len()));
            out.push(b'"');
            prop_assert_eq!(out, serde_json::to_vec(&text).unwrap());
        }
    }
}
