//! Writes tokens as MeCab's lines.

use super::csv::push_field;
use crate::copy::push_start;
use crate::sentence::{Morpheme, MorphemeText, Span, Token, levels};

/// Writes a token of IPADIC or UniDic with the nine fields that IPADIC has.
pub fn push_four_level_token(out: &mut Vec<u8>, token: &MorphemeText<'_>) {
    let mut levels = levels(&token.subpos);
    let [second, third, fourth] = [(); 3].map(|()| levels.next().unwrap_or("*"));
    let tag = [token.pos, second, third, fourth, token.conjugation_type, token.conjugation_form];
    push_fields(out, &token.surface, tag.into_iter().chain([&*token.lemma, &token.reading, "*"]));
}

fn push_fields<'a>(out: &mut Vec<u8>, surface: &str, fields: impl IntoIterator<Item = &'a str>) {
    out.extend_from_slice(surface.as_bytes());
    for (index, field) in fields.into_iter().enumerate() {
        out.push(if index == 0 { b'\t' } else { b',' });
        push_field(out, field);
    }
}

/// Writes a token in the JUMAN dictionary's layout.
pub fn push_token(out: &mut Vec<u8>, token: &MorphemeText<'_>) {
    let fields = [
        token.pos,
        &token.subpos,
        token.conjugation_type,
        token.conjugation_form,
        &token.lemma,
        &token.reading,
        token.semantics.as_deref().unwrap_or("*"),
    ];
    push_fields(out, &token.surface, fields);
}

/// Only such a field can need quotes, and few are.
#[inline(always)]
fn may_have_ascii(bytes: &[u8], length: usize) -> bool {
    const HIGH_BITS: u128 = u128::MAX / 255 * 0x80;
    let first_ascii =
        |block: &[u8; 16]| (!u128::from_le_bytes(*block) & HIGH_BITS).trailing_zeros() / 8;
    bytes.first_chunk().is_none_or(|block| (first_ascii(block) as usize) < length)
}

/// Does the same for a token of running text, whose tag is kept in that form already.
#[inline]
pub fn push_found_token(out: &mut Vec<u8>, values: &str, token: &Morpheme) {
    let from = |span: Span| &values.as_bytes()[span.start as usize..];
    push_start::<32>(out, from(token.surface), token.surface.len());
    out.push(b'\t');
    push_start::<64>(out, from(token.tags()), token.tags().len());
    for field in [token.lemma, token.reading] {
        out.push(b',');
        if may_have_ascii(from(field), field.len()) {
            push_field(out, field.of(values));
        } else {
            push_start::<32>(out, from(field), field.len());
        }
    }
    out.extend_from_slice(b",*");
}
