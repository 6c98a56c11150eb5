//! The part of a model that finds named entities.

use crate::classifier::{Classifier, Screen, WordSet};

#[derive(Clone)]
pub struct EntityTagger {
    pub kinds: Vec<String>,
    /// Rules out most of the tokens that are in no entity.
    pub outside: Screen,
    /// For each kind in turn, a token's score in each of the [`Self::PLACES`]. Being in no entity scores 0.
    pub weights: Classifier,
    /// The lexicon that it learned with.
    pub classes: Option<WordSet>,
}

impl EntityTagger {
    /// Alone, first, in the middle and last.
    pub const PLACES: usize = 4;
    pub const MOST_KINDS: usize = 256;
}
