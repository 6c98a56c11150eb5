//! The words of a dictionary and of a corpus, counted while they are read.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::csv::Row;
use super::letters::folded;

/// The corpus is dealt into this many parts. While one is learned, its own words are not counted, so
/// that the tokeniser meets unknown words as it will in new text.
pub const FOLDS: usize = 10;

#[derive(Clone, Copy, Default)]
pub struct Counts(pub [u32; FOLDS]);

impl Counts {
    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, more)| *sum = sum.saturating_add(more));
    }

    pub fn total(&self) -> u32 {
        self.0.iter().fold(0, |sum, &count| sum.saturating_add(count))
    }
}

/// Numbers values in the order that they first come.
pub struct Numbered<T> {
    numbers: FxHashMap<T, usize>,
    pub values: Vec<T>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self { numbers: FxHashMap::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    pub fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

/// What a corpus shows of one surface with one tag.
#[derive(Default)]
pub struct Seen {
    pub lemmas: BTreeMap<String, u32>,
    /// The corpora give some words several readings between slashes. Each such list is one key.
    pub readings: BTreeMap<String, Counts>,
}

/// A dictionary's line, with its surface folded and its tag numbered.
pub struct Listed {
    pub surface: String,
    pub tag: usize,
    pub lemma: String,
    pub reading: String,
    pub cost: i32,
}

#[derive(Default)]
pub struct Vocabulary {
    /// Whether its tags are UniDic's, and not JUMAN's.
    pub is_unidics: bool,
    pub tags: Numbered<String>,
    pub(super) listed: Vec<Listed>,
    /// By surface and tag.
    pub(super) seen: BTreeMap<(String, usize), Seen>,
}

impl Vocabulary {
    pub fn add_listed(&mut self, Row { surface, tag, lemma, reading, cost, .. }: Row) {
        self.listed.push(Listed {
            surface: folded(&surface),
            tag: self.tags.number(tag),
            lemma,
            reading,
            cost,
        });
    }

    /// Counts a token of the corpus, and gives the number of its tag.
    pub fn add_seen(
        &mut self,
        Row { surface, tag, lemma, reading, .. }: Row,
        fold: usize,
    ) -> usize {
        let tag = self.tags.number(tag);
        let seen = self.seen.entry((folded(&surface), tag)).or_default();
        *seen.lemmas.entry(lemma).or_default() += 1;
        seen.readings.entry(reading).or_default().0[fold] += 1;
        tag
    }
}
