//! A set of words, each with a few flags, in two bytes a cell. With five flags, about one in 400 of the other
//! words is mistaken for a member.

use std::borrow::Cow;

use wide::{CmpEq, i16x8};

use crate::cpu::prefetch::prefetch;

/// Bounds a search, so that a damaged table cannot make it slow.
const MOST_PROBES: usize = 64;

/// A cell has some bits of a word's hash above its flags, and lies at or after where the hash points.
#[derive(Clone, Default)]
pub struct WordSet<const FLAG_BITS: u32 = 5>(Cow<'static, [u8]>);

impl<const FLAG_BITS: u32> WordSet<FLAG_BITS> {
    const FLAGS: u16 = (1 << FLAG_BITS) - 1;

    fn check_bits(word: u32) -> u16 {
        (word as u16) << FLAG_BITS
    }

    pub fn new(cells: Cow<'static, [u8]>) -> Self {
        Self(cells)
    }

    /// From hashes of words with their flags, which are not 0. A word may come more than once.
    pub fn of(words: impl IntoIterator<Item = (u32, u8)>) -> Self {
        let mut words = Vec::from_iter(words);
        words.sort_unstable();
        let mut set =
            Self(vec![0; 2 * (words.chunk_by(|a, b| a.0 == b.0).count() * 3 / 2 + 1)].into());
        for (word, flags) in words {
            if let Some((place, cell)) = set.find(word) {
                let cell = cell | Self::check_bits(word) | u16::from(flags) & Self::FLAGS;
                set.0.to_mut().as_chunks_mut().0[place] = cell.to_le_bytes();
            }
        }
        set
    }

    pub fn cells(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    fn home(&self, word: u32) -> usize {
        ((u64::from(word) * (self.0.len() / 2) as u64) >> 32) as usize
    }

    #[inline]
    pub fn prefetch(&self, word: u32) {
        prefetch(&self.0, 2 * self.home(word));
    }

    /// The word's cell, or the empty one that it would take.
    #[inline]
    fn find(&self, word: u32) -> Option<(usize, u16)> {
        let cells = self.0.as_chunks().0;
        let mut place = self.home(word);
        for _ in 0..MOST_PROBES.min(cells.len()) {
            let cell = u16::from_le_bytes(cells[place]);
            if (cell == 0) | (cell & !Self::FLAGS == Self::check_bits(word)) {
                return Some((place, cell));
            }
            place = if place + 1 == cells.len() { 0 } else { place + 1 };
        }
        None
    }

    /// The word's flags, or 0 if it is not in the set.
    #[inline]
    pub fn flags(&self, word: u32) -> u32 {
        // Most searches end within a few cells, and looking at those at once spares the branches.
        let cells = self.0.as_chunks::<2>().0;
        let first = self.home(word);
        if let Some(&near) = cells[first..].first_chunk::<8>() {
            let near = near.map(i16::from_le_bytes);
            let (block, check) = (i16x8::new(near), i16x8::splat(Self::check_bits(word) as i16));
            let is_own = (block & i16x8::splat(!Self::FLAGS as i16)).cmp_eq(check);
            let ends = (is_own | block.cmp_eq(i16x8::ZERO)).move_mask();
            if let Some(&cell) = near.get(ends.trailing_zeros() as usize) {
                return u32::from(cell as u16 & Self::FLAGS);
            }
        }
        self.find(word).map_or(0, |(_, cell)| u32::from(cell & Self::FLAGS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::feature::combine;

    #[test]
    fn members_keep_their_flags_and_few_strangers_get_any() {
        let word = |number| combine(number, 1);
        let set: WordSet =
            WordSet::of((0..5000).map(|number| (word(number), 1)).chain([(word(7), 16)]));
        assert_eq!(set.flags(word(7)), 17);
        assert!((0..5000).all(|number| set.flags(word(number)) & 1 == 1));
        assert!((5000..15_000).filter(|&number| set.flags(word(number)) != 0).count() < 50);
        assert_eq!(<WordSet>::default().flags(1), 0);
    }
}
