//! Chooses among the readings of a word by its neighbours: 色 is いろ alone, and しょく after 乳白.

use super::features::key;
use super::lattice::Lattice;
use super::node::Node;
use crate::feature::hash;
use crate::model::Tokenizer;
use crate::model::lexicon::{Lexicon, MOST_READINGS};

/// A word of a path that has several readings.
pub struct Choice {
    /// For each, the keys of the reading and of its kind.
    readings: [[u32; 2]; MOST_READINGS],
    count: usize,
    features: ([u32; 11], [u32; 5]),
}

/// Whether it sounds like a reading from Chinese, and whether it is voiced as the second part of a compound is.
fn kind_of(reading: &str) -> u32 {
    let is_voiced = reading.starts_with(|c| {
        matches!(c, 'か'..='ぢ') && (c as u32).is_multiple_of(2)
            || matches!(c, 'づ' | 'で' | 'ど')
            || matches!(c, 'は'..='ぽ') && !(c as u32 - 'は' as u32).is_multiple_of(3)
    });
    let mut rest = reading.chars().skip(1).skip_while(|c| matches!(c, 'ゃ' | 'ゅ' | 'ょ'));
    let sound = match (rest.next(), rest.next()) {
        (None, _) => 0,
        (Some('い' | 'う' | 'ん'), None) => 1,
        (Some('き' | 'く' | 'ち' | 'つ'), None) => 2,
        _ => 3,
    };
    2 * sound + u32::from(is_voiced)
}

impl Choice {
    #[inline(always)]
    pub fn of(lexicon: &Lexicon, lattice: &Lattice, path: &[Node], index: usize) -> Option<Self> {
        let entry = path[index].identity();
        lexicon
            .has_several_readings(entry)
            .then(|| Self::new(lexicon.readings(entry), lattice, path, index))
    }

    #[inline(never)]
    fn new<'a>(
        spelled: impl Iterator<Item = &'a str>,
        lattice: &Lattice,
        path: &[Node],
        index: usize,
    ) -> Self {
        let (mut readings, mut count) = ([[0; 2]; MOST_READINGS], 0);
        for (keys, reading) in readings.iter_mut().zip(spelled) {
            *keys = [key(hash(reading)), key(kind_of(reading) << 1 | u32::from(count == 0))];
            count += 1;
        }
        let neighbours = [-2, -1, 1, 2].map(|offset| path.get(index.wrapping_add_signed(offset)));
        Self { readings, count, features: lattice.context.of_reading(&path[index], neighbours) }
    }

    /// Where the weights of a reading are.
    #[inline(always)]
    pub fn indices(&self, reading: usize) -> impl Iterator<Item = usize> {
        let ([own, kind], (of_own, of_kind)) = (self.readings[reading], &self.features);
        let place = |key: u32| {
            move |feature: &u32| {
                (feature.wrapping_mul(key) >> (u32::BITS - Tokenizer::READING_BITS)) as usize
            }
        };
        of_own.iter().map(place(own)).chain(of_kind.iter().map(place(kind)))
    }

    /// The number of the best reading. In learning, the right one is given a handicap.
    #[inline(always)]
    pub fn best(&self, weight: impl Fn(usize) -> i32, handicap: Option<(usize, i32)>) -> usize {
        let score = |&reading: &usize| {
            let own = handicap.filter(|(right, _)| *right == reading).map_or(0, |(_, own)| own);
            self.indices(reading).map(&weight).sum::<i32>() - own
        };
        (0..self.count).rev().max_by_key(score).unwrap_or(0)
    }
}
