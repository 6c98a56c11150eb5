//! The part of a model that finds words in raw text.

use std::borrow::Cow;

use super::lexicon::Lexicon;

#[derive(Clone)]
pub struct Tokenizer {
    /// It holds each word's own score.
    pub lexicon: Lexicon,
    /// How many fronts its classes have.
    pub fronts: usize,
    /// A signed byte for each back and each front: how well a word with the one goes before a word with the other.
    pub pairs: Cow<'static, [u8]>,
    /// A signed byte for each hashed feature of a cut, or of a word among its neighbouring letters.
    pub features: Cow<'static, [u8]>,
    /// The same for the features from which an unknown word's tag is guessed, among `guessed_tags`.
    pub guesses: Cow<'static, [u8]>,
    pub guessed_tags: Vec<u16>,
    /// No word ends at a cut that scores less.
    pub least_cut: i32,
    /// No word passes over a cut that scores more.
    pub sure_cut: i32,
    /// What one sure decision scores.
    pub margin: i32,
    /// A signed byte for each hashed feature of a reading in its context. A tokeniser without them has one reading
    /// for each entry.
    pub readings: Option<Cow<'static, [u8]>>,
    /// Whether it knows how people type: long vowels, radicals for kanji, straight quotes, and an emoji for a stop.
    /// One that was trained without that must go on dividing text as it did.
    pub reads_loosely: bool,
}

impl Tokenizer {
    pub const FEATURE_BITS: u32 = 18;
    pub const GUESS_BITS: u32 = 16;
    pub const READING_BITS: u32 = 17;
    pub const MOST_GUESSED_TAGS: usize = 8;

    pub fn is_sound(&self) -> bool {
        self.lexicon.is_sound(self.fronts, self.pairs.len().checked_div(self.fronts).unwrap_or(0))
            && [self.features.len(), self.guesses.len()]
                == [1 << Self::FEATURE_BITS, 1 << Self::GUESS_BITS]
            && self.readings.iter().all(|weights| weights.len() == 1 << Self::READING_BITS)
            && self.guessed_tags.len() <= Self::MOST_GUESSED_TAGS
            && self.guessed_tags.iter().all(|&tag| usize::from(tag) < self.lexicon.tags.len())
            && (0..10_000).contains(&self.margin)
    }
}
