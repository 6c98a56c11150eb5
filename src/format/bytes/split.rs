//! Finds the separators of a line 64 bytes at a time: fields are too short for `memchr` to pay.

use std::ops::Range;

use wide::u8x16;

use crate::sentence::Span;

const WINDOW: usize = 64;

/// A bit for each of the first 64 bytes of `bytes` that equals `needle`.
#[inline]
fn matches(bytes: &[u8], needle: u8) -> u64 {
    let mut padded = [0; WINDOW];
    let window = bytes.first_chunk::<WINDOW>().unwrap_or_else(|| {
        padded[..bytes.len()].copy_from_slice(bytes);
        &padded
    });
    let lanes = window.as_chunks::<16>().0.iter().enumerate();
    lanes.fold(0, |mask, (lane, &bytes)| {
        let found = u8x16::from(bytes).cmp_eq(u8x16::splat(needle)).move_mask();
        mask | u64::from(found as u16) << (16 * lane)
    })
}

/// The positions of one byte in a text, in order.
pub struct Positions<'a> {
    text: &'a [u8],
    needle: u8,
    window_start: usize,
    end: usize,
    pending: u64,
}

impl<'a> Positions<'a> {
    /// Looks within `span`. It is given the whole text so that it may read past the span's end.
    #[inline]
    pub fn new(text: &'a str, span: Span, needle: u8) -> Self {
        Self::in_bytes(text.as_bytes(), span.range(), needle)
    }

    #[inline]
    pub fn in_bytes(text: &'a [u8], Range { start, end }: Range<usize>, needle: u8) -> Self {
        Self { text, needle, window_start: start, end, pending: matches(&text[start..], needle) }
    }
}

impl Iterator for Positions<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.pending == 0 {
            if self.window_start + WINDOW >= self.end {
                return None;
            }
            self.window_start += WINDOW;
            self.pending = matches(&self.text[self.window_start..], self.needle);
        }
        let position = self.window_start + self.pending.trailing_zeros() as usize;
        self.pending &= self.pending - 1;
        (position < self.end).then_some(position)
    }
}

/// The first `N` fields of `line`, and what follows the separator after them.
#[inline(always)]
pub fn fields<const N: usize>(text: &str, line: Span, separator: u8) -> Option<([Span; N], Span)> {
    let mut separators = Positions::new(text, line, separator);
    let mut fields = [Span::default(); N];
    let (mut start, end) = (line.start as usize, line.end as usize);
    for field in &mut fields[..N - 1] {
        let field_end = separators.next()?;
        *field = Span::new(start, field_end);
        start = field_end + 1;
    }
    let last_end = separators.next().unwrap_or(end);
    fields[N - 1] = Span::new(start, last_end);
    Some((fields, Span::new(end.min(last_end + 1), end)))
}

/// The lines of `text` that are not blank, without the white space at their ends.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_ascii_end).filter(|line| !line.is_empty())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn fields_agree_with_the_standard_split(line in "[,a-zあ-ん]{0,150}", after in "[,a]{0,70}") {
            let text = format!("x,{line}{after}");
            let found = fields::<3>(&text, Span::new(2, 2 + line.len()), b',')
                .map(|([a, b, c], rest)| [a, b, c, rest].map(|span| span.of(&text)));
            let parts: Vec<_> = line.splitn(4, ',').collect();
            let expected = (parts.len() >= 3)
                .then(|| [parts[0], parts[1], parts[2], parts.get(3).copied().unwrap_or("")]);
            prop_assert_eq!(found, expected);
        }
    }
}
