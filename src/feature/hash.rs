//! The fixed hash behind every atom. Models depend on each bit of it: a change here is a new
//! feature set.

use unicode_normalization::UnicodeNormalization;
use wide::u8x16;

use crate::sentence::Span;

const FIRST_KEY: u64 = 0x9e37_79b9_7f4a_7c15;
const SECOND_KEY: u64 = 0xd1b5_4a32_d192_ed03;

fn fold_multiply(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// The first `length` bytes of `bytes`, at most 16, as one number. Reading past them and masking
/// spares the branches on length that a word's hash would otherwise mispredict.
#[inline]
pub fn block(bytes: &[u8], length: usize) -> u128 {
    let mut padded = [0; 16];
    let block = bytes.first_chunk().unwrap_or_else(|| {
        padded[..bytes.len()].copy_from_slice(bytes);
        &padded
    });
    const MASKS: [u128; 17] = {
        let mut masks = [0; 17];
        let mut length = 1;
        while length <= 16 {
            masks[length] = u128::MAX >> (128 - 8 * length);
            length += 1;
        }
        masks
    };
    u128::from_le_bytes(*block) & MASKS[length.min(16)]
}

#[inline]
fn absorb(state: u64, block: u128) -> u64 {
    fold_multiply(block as u64 ^ FIRST_KEY ^ state, (block >> 64) as u64 ^ SECOND_KEY)
}

#[inline(always)]
pub fn hash_span(text: &str, span: Span) -> u64 {
    let (mut bytes, mut length) = (&text.as_bytes()[span.start as usize..], span.len());
    let mut state = 0;
    while length > 16 {
        state = absorb(state, block(bytes, 16));
        (bytes, length) = (&bytes[16..], length - 16);
    }
    absorb(state, block(bytes, length))
}

pub fn hash(text: &str) -> u32 {
    hash_span(text, Span::new(0, text.len())) as u32
}

/// One atom that stands for two, in this order.
#[inline]
pub fn combine(a: u32, b: u32) -> u32 {
    fold_multiply((u64::from(a) << 32 | u64::from(b)) ^ SECOND_KEY, FIRST_KEY) as u32
}

/// An atom for the first letter, one for the first two, and so on.
#[inline]
pub fn affixes<const N: usize>(mut letters: impl Iterator<Item = char>) -> [u32; N] {
    let mut affix = 0;
    std::array::from_fn(|_| {
        affix = combine(affix, letters.next().map_or(0, u32::from));
        affix
    })
}

/// Whether a word is short, and surely has nothing that features would spell otherwise: only kana, kanji
/// and Japanese punctuation, which take three bytes each.
#[inline(always)]
pub fn is_short_and_plain(text: &str, span: Span) -> bool {
    let Some(&bytes) = text.as_bytes()[span.start as usize..].first_chunk::<16>() else {
        return false;
    };
    const FIRST_BYTES: u32 = 0b001_001_001_001_001;
    let bytes = u8x16::from(bytes);
    let equal = |byte: u8| bytes.cmp_eq(u8x16::splat(byte)).move_mask() as u32;
    let from_e3 = bytes - u8x16::splat(0xe3);
    let starts_letter = from_e3.min(u8x16::splat(0xe9 - 0xe3)).cmp_eq(from_e3).move_mask() as u32;
    let has_wave_dash = equal(0x80) >> 1 & equal(0x9c) >> 2;
    let faults = (!starts_letter | has_wave_dash) & FIRST_BYTES | 1 << 15;
    span.len() <= faults.trailing_zeros() as usize
}

/// Whether [`normalize`] might change the word: it holds ASCII, or a character from U+F000 up.
#[inline]
pub fn may_need_normalizing(text: &str, span: Span) -> bool {
    const ONES: u128 = u128::MAX / 255;
    const HIGH_BITS: u128 = ONES * 0x80;
    if span.len() > 16 {
        return text.as_bytes()[span.range()].iter().any(|&byte| byte < 0x80 || byte == 0xef);
    }
    let word = block(&text.as_bytes()[span.start as usize..], span.len());
    let is_ascii = !word & block(&[0x80; 16], span.len());
    let differences = word ^ (ONES * 0xef);
    let is_ef = differences.wrapping_sub(ONES) & !differences & HIGH_BITS;
    is_ascii | is_ef != 0
}

/// Whether the word might hold a character that legacy decoders map differently.
#[inline]
pub fn may_have_lookalike(text: &str, span: Span) -> bool {
    const ONES: u128 = u128::MAX / 255;
    let word = block(&text.as_bytes()[span.start as usize..], span.len());
    let zero_bytes = |bytes: u128| bytes.wrapping_sub(ONES) & !bytes & (ONES * 0x80);
    let starts_symbol = zero_bytes((word | (ONES * 0x20)) ^ (ONES * 0xe2));
    let ends_wave_dash = zero_bytes((word ^ (ONES * 0x9c)) | (word ^ (ONES * 0x80)) << 8);
    starts_symbol | ends_wave_dash != 0 || span.len() > 16
}

/// Spells a word as features see it: one width for letters and kana, and 0 for every digit.
pub fn normalize(word: &str, normalized: &mut String) {
    let fold = |c: char| match c {
        '0'..='9' | '０'..='９' => '0',
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    normalized.clear();
    if word.contains(|c| ('｡'..='ﾟ').contains(&c)) {
        normalized.extend(word.nfkc().map(fold));
    } else {
        normalized.extend(word.chars().map(fold));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hash_ignores_the_text_around_it() {
        let text = "あいうえおかきくけこさしすせそ";
        for start in (0..=text.len()).step_by(3) {
            for end in (start..=text.len()).step_by(3) {
                assert_eq!(hash_span(text, Span::new(start, end)) as u32, hash(&text[start..end]));
            }
        }
    }

    #[test]
    fn widths_and_digits_are_folded() {
        let mut normalized = String::new();
        for (word, expected) in [
            ("Ａ４版", "A0版"),
            ("ｶﾞｽ", "ガス"),
            ("12", "00"),
            ("とても長いことばの７", "とても長いことばの0"),
        ] {
            assert!(may_need_normalizing(word, Span::new(0, word.len())), "{word}");
            normalize(word, &mut normalized);
            assert_eq!(normalized, expected);
        }
        assert!(!may_need_normalizing("係り受け 1", Span::new(0, 12)));
    }
}
