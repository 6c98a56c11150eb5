//! N-best lists: several analyses of each sentence, the best first.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// What an analysis decides. Streams and models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    /// A link for each unit.
    Parse,
    /// UPOS and XPOS for each word, as one label with a tab between them.
    Pos,
    /// A chunk tag for each word.
    Chunk,
}

impl Task {
    pub fn describe(self) -> &'static str {
        ["trees", "parts of speech", "chunks"][self as usize]
    }
}

#[derive(Clone, Copy)]
struct Entry {
    sentence: usize,
    /// Where its items end.
    end: usize,
    score: f32,
}

/// A batch's lists, or none. An item is a link or a tag.
#[derive(Clone)]
pub struct Lists<T> {
    entries: Vec<Entry>,
    items: Vec<T>,
    /// JSON lines hold the best analysis in place of the input's own.
    pub has_lost_gold: bool,
}

/// One analysis of a list.
#[derive(Clone, Copy)]
pub struct Listed<'a, T> {
    pub items: &'a [T],
    /// Its log-probability, or for a model that has none, its margin.
    pub score: f32,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), items: Vec::new(), has_lost_gold: false }
    }
}

impl<T: Copy> Lists<T> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn clear(&mut self) {
        self.truncate(0);
    }

    pub(super) fn truncate(&mut self, sentences: usize) {
        self.entries.truncate(self.first_entry(sentences));
        self.items.truncate(self.start_of(self.entries.len()));
        self.has_lost_gold &= sentences > 0;
    }

    /// Sentences come in order.
    pub fn push(&mut self, sentence: usize, score: f32, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.entries.push(Entry { sentence, end: self.items.len(), score });
    }

    fn first_entry(&self, sentence: usize) -> usize {
        self.entries.partition_point(|entry| entry.sentence < sentence)
    }

    fn start_of(&self, entry: usize) -> usize {
        entry.checked_sub(1).map_or(0, |before| self.entries[before].end)
    }

    fn entry(&self, index: usize) -> Listed<'_, T> {
        let Entry { end, score, .. } = self.entries[index];
        Listed { items: &self.items[self.start_of(index)..end], score }
    }

    fn entries_of(&self, sentence: usize) -> Range<usize> {
        self.first_entry(sentence)..self.first_entry(sentence + 1)
    }

    pub fn of(&self, sentence: usize) -> impl ExactSizeIterator<Item = Listed<'_, T>> {
        self.entries_of(sentence).map(|index| self.entry(index))
    }

    /// The items of the analysis that has this rank in a sentence's list.
    pub fn ranked(&self, sentence: usize, rank: usize) -> &[T] {
        self.entry(self.first_entry(sentence) + rank).items
    }

    /// Every analysis, with its sentence.
    pub fn all(&self) -> impl Iterator<Item = (usize, Listed<'_, T>)> + Clone {
        self.entries.iter().enumerate().map(|(index, entry)| (entry.sentence, self.entry(index)))
    }

    /// Each sentence's items, from the analysis that has the given rank in its list.
    pub fn chosen(&self, ranks: impl Iterator<Item = usize>) -> Vec<T> {
        ranks
            .enumerate()
            .flat_map(|(sentence, rank)| self.ranked(sentence, rank))
            .copied()
            .collect()
    }

    pub(super) fn of_sentence(&self, sentence: usize) -> Self {
        let mut alone = Self { has_lost_gold: self.has_lost_gold, ..Self::default() };
        self.of(sentence)
            .for_each(|listed| alone.push(0, listed.score, listed.items.iter().copied()));
        alone
    }

    /// Whether there are no lists, or else the sentence has one whose analyses have `length`
    /// items, each with no head or one among them.
    pub(super) fn fit_sentence(
        &self,
        sentence: usize,
        length: usize,
        head_of: impl Fn(T) -> Option<usize>,
    ) -> bool {
        let fits = |Listed { items, score }: Listed<'_, T>| {
            let is_within = |&item: &T| head_of(item).is_none_or(|head| head < length);
            items.len() == length && items.iter().all(is_within) && score.is_finite()
        };
        self.is_empty() || (!self.entries_of(sentence).is_empty() && self.of(sentence).all(fits))
    }

    /// Whether the lists are in order, and of no more than so many sentences.
    pub(super) fn are_within(&self, sentences: usize) -> bool {
        self.entries.is_sorted_by_key(|entry| entry.sentence)
            && self.entries.last().is_none_or(|last| last.sentence < sentences)
    }
}
