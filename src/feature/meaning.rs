//! What a bunsetsu is about: a person, a place, a food, or a verb that takes certain cases.
//!
//! `scripts/data/list-meanings` made the table. Models depend on each byte of it, as they do on the hash, so
//! a better table must come as a new file and new atoms.

use super::bunsetsu::{Marks, UnitAtoms};
use crate::cpu::prefetch::prefetch;
use crate::sentence::Role;

const BUCKETS: usize = 1 << 15;

/// A word's hash chooses a bucket of four cells. A cell has five bits for the word's class as a noun,
/// three for its class as a verb, and then the top byte of the hash.
static TABLE: &[u8; 8 * BUCKETS] = include_bytes!("../../models/meanings.table");

/// The nouns' classes come first. Class 0, of either kind, is that of an unknown word.
const FIRST_VERB: u32 = 24;

#[inline]
fn classes(key: u32) -> u32 {
    let cells = TABLE.as_chunks::<8>().0[key as usize % BUCKETS];
    let own = |cell: &[u8; 2]| cell[0] * u8::from(cell[1] == (key >> 24) as u8);
    cells.as_chunks().0.iter().fold(0, |found, cell| found | own(cell)).into()
}

fn key_of_ending(last_char: u32) -> u32 {
    last_char.wrapping_mul(0x9e37_79b1)
}

/// Has the cache fetch what the meanings of these units will need.
#[inline]
pub fn prefetch_meanings(units: &[UnitAtoms]) {
    for key in units.iter().flat_map(|unit| [unit.lemma, key_of_ending(unit.last_char)]) {
        prefetch(TABLE.as_chunks::<8>().0, key as usize % BUCKETS);
    }
}

/// A noun that the table lacks is known by its last kanji.
#[inline]
pub fn noun_class(lemma: u32, last_char: u32) -> u32 {
    let (own, of_ending) = (classes(lemma), classes(key_of_ending(last_char)));
    (if own & 31 != 0 { own } else { of_ending }) & 31
}

#[inline]
pub fn meaning(unit: &UnitAtoms) -> u32 {
    let is_verb = (unit.marks & Marks::PREDICATE != 0) & (unit.kind >> 1 != Role::Copula as u32);
    let noun = noun_class(unit.lemma, unit.last_char);
    if is_verb { FIRST_VERB + (classes(unit.lemma) >> 5) } else { noun }
}

/// Unknown, animate, a thing, a place, a time, abstract, or a verb.
#[inline]
pub fn group(meaning: u32) -> u32 {
    u32::from(b"01112222222233333455555566666666"[meaning as usize % 32] - b'0')
}

fn group_of(noun: &str) -> u32 {
    group(noun_class(super::hash(noun), noun.chars().next_back().map_or(0, u32::from)))
}

/// Whether a noun is a person, an animal or an organisation.
pub fn is_animate(noun: &str) -> bool {
    group_of(noun) == 1
}

pub fn is_time(noun: &str) -> bool {
    group_of(noun) == 4
}

/// Whether a noun is known to be a time or something abstract.
pub fn is_abstract(noun: &str) -> bool {
    group_of(noun) >= 4
}

/// 0 if either is unknown, and otherwise 1 to 3 for another group, the same group and the same class.
#[inline]
pub fn kinship(a: u32, b: u32) -> u32 {
    u32::from((a != 0) & (b != 0)) * (1 + u32::from(group(a) == group(b)) + u32::from(a == b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::feature::hash;

    fn meaning_of(word: &str, marks: u32) -> u32 {
        let last_char = word.chars().next_back().unwrap().into();
        meaning(&UnitAtoms { lemma: hash(word), last_char, marks, ..UnitAtoms::default() })
    }

    #[test]
    fn nouns_fall_into_groups_by_any_dictionarys_lemma_or_by_their_ending() {
        let words =
            ["母", "私-代名詞", "薬剤師", "寿司", "ケーキ-cake", "京都", "昨日", "ヌペラギョン"];
        assert_eq!(words.map(|word| group(meaning_of(word, 0))), [1, 1, 1, 2, 2, 3, 4, 0]);
        assert_eq!(kinship(meaning_of("母", 0), meaning_of("先生", 0)), 3);
        assert_eq!(kinship(meaning_of("母", 0), meaning_of("寿司", 0)), 1);
    }

    #[test]
    fn the_table_is_the_one_that_released_models_learned_with() {
        assert_eq!(crc32fast::hash(TABLE), 0x920b_edb3);
    }

    #[test]
    fn a_verb_is_classed_by_its_cases() {
        let class = |word| meaning_of(word, Marks::PREDICATE) - FIRST_VERB;
        assert_eq!(["降る", "食べる", "住む"].map(class), [1, 2, 3]);
    }
}
