//! Writes tokens as MeCab's lines.

use wide::u8x16;

use super::csv::push_field;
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

/// The bytes from the start of a field, if it is no longer than `N` and that many can be read.
#[inline(always)]
fn short<const N: usize>(values: &str, field: Span) -> Option<(&[u8; N], usize)> {
    let start = field.start as usize;
    let bytes = values.as_bytes().get(start..start + N)?.try_into().ok()?;
    (field.len() <= N).then_some((bytes, field.len()))
}

/// Only such a field can need quotes, and few are.
#[inline(always)]
fn has_ascii((bytes, length): (&[u8; 32], usize)) -> bool {
    let [first, second] =
        bytemuck::cast::<_, [u8x16; 2]>(*bytes).map(|half| half.move_mask() as u32);
    ((first | second << 16).trailing_ones() as usize) < length
}

/// Writes a short field and what follows it at a place in a line, and gives where they end.
#[inline(always)]
fn put<const N: usize>(
    line: &mut [u8],
    at: usize,
    field: (&[u8; N], usize),
    after: &[u8],
) -> usize {
    let end = at + field.1 + after.len();
    line[at..at + N].copy_from_slice(field.0);
    line[end - after.len()..end].copy_from_slice(after);
    end
}

/// Copies a fixed number of bytes for each field, which spares the calls and their branches on length.
#[inline(always)]
fn push_short_token(out: &mut Vec<u8>, values: &str, token: &Morpheme) -> Option<()> {
    let (surface, tags) = (short::<32>(values, token.surface)?, short::<96>(values, token.tags())?);
    let (lemma, reading) = (short(values, token.lemma)?, short(values, token.reading)?);
    (!(has_ascii(lemma) | has_ascii(reading))).then_some(())?;
    const ROOM: usize = 3 * 32 + 96 + "\t,,,*".len();
    let start = out.len();
    out.extend_from_slice(&[0; ROOM]);
    let line: &mut [u8; ROOM] = out.last_chunk_mut()?;
    let end = put(line, 0, surface, b"\t");
    let end = put(line, end, tags, b",");
    let end = put(line, end, lemma, b",");
    let end = put(line, end, reading, b",*");
    out.truncate(start + end);
    Some(())
}

/// Does the same as [`push_token`] for a token of running text, whose tag is kept in that form already.
#[inline]
pub fn push_found_token(out: &mut Vec<u8>, values: &str, token: &Morpheme) {
    if push_short_token(out, values, token).is_none() {
        push_any_found_token(out, values, token);
    }
}

#[inline(never)]
fn push_any_found_token(out: &mut Vec<u8>, values: &str, token: &Morpheme) {
    out.extend_from_slice(token.surface.of(values).as_bytes());
    out.push(b'\t');
    out.extend_from_slice(token.tags().of(values).as_bytes());
    for field in [token.lemma, token.reading] {
        out.push(b',');
        push_field(out, field.of(values));
    }
    out.extend_from_slice(b",*");
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn short_and_long_tokens_are_written_alike(fields in ["[あ漢]{0,12}[,\"a]?"; 3], tag in "[名,]{1,50}", after in 0..200_usize) {
            let mut values = String::new();
            let [surface, lemma, reading, pos] = [&fields[0], &fields[1], &fields[2], &tag].map(|field| {
                values.push_str(field);
                Span::new(values.len() - field.len(), values.len())
            });
            values.push_str(&"ん".repeat(after));
            let token = Morpheme { surface, lemma, reading, pos, conjugation_form: pos.at_end(), ..Morpheme::default() };
            let (mut fast, mut plain) = (vec![1], vec![1]);
            push_found_token(&mut fast, &values, &token);
            push_any_found_token(&mut plain, &values, &token);
            prop_assert_eq!(fast, plain);
        }
    }
}
