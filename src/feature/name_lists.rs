//! What a tagger of entities knows of words that its corpus may lack.

use super::hash::combine;
use crate::characters::{fold, kanji_for_radical};
use crate::classifier::WordSet;

#[derive(Clone, Default)]
pub struct NameLists {
    /// Each name has a flag for each of its [`Self::KINDS`].
    pub names: WordSet,
    /// Words that are used alike have the same number.
    pub clusters: WordSet<8>,
}

impl NameLists {
    pub const KINDS: [&str; 5] = ["SURNAME", "GIVEN", "LOCATION", "ORGANIZATION", "ARTIFACT"];
}

/// The hash of some text, which is the same however tokens divide it. Models depend on it.
#[derive(Clone, Copy)]
pub struct Spelled {
    sum: u32,
    power: u32,
}

impl Spelled {
    #[inline]
    pub fn of(text: &str) -> Self {
        Self::of_letters(text.chars())
    }

    /// Of a word with a capital for its first letter alone, as far as ASCII goes.
    pub fn capitalised(word: &str) -> Self {
        let cased = |(at, c): (usize, char)| {
            if at == 0 { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() }
        };
        Self::of_letters(word.char_indices().map(cased))
    }

    #[inline]
    fn of_letters(letters: impl Iterator<Item = char>) -> Self {
        let letters = letters.map(fold).filter(|&c| c != ' ');
        letters.fold(Self { sum: 0, power: 1 }, |own, c| {
            own.then(Self { sum: kanji_for_radical(c).unwrap_or(c).into(), power: 0x9e37_79b1 })
        })
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        let sum = self.sum.wrapping_mul(next.power).wrapping_add(next.sum);
        Self { sum, power: self.power.wrapping_mul(next.power) }
    }

    #[inline]
    pub fn key(self) -> u32 {
        combine(self.sum, self.power)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_has_one_key_however_it_is_divided_or_spaced() {
        let key = |parts: &[&str]| {
            parts.iter().map(|part| Spelled::of(part)).reduce(Spelled::then).unwrap().key()
        };
        assert_eq!(key(&["山田", "　", "Ａ", "子"]), key(&["⼭田A子"]));
        assert_ne!(key(&["田", "山"]), key(&["山田"]));
    }
}
