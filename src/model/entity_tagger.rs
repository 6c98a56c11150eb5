//! The part of a model that finds named entities.

use crate::classifier::{Classifier, Screen, WordSet};
use crate::feature::NameLists;

#[derive(Clone)]
pub struct EntityTagger {
    pub kinds: Vec<String>,
    /// Rules out most of the tokens that are in no entity.
    pub outside: Screen,
    /// For each kind in turn, a token's score in each of the [`Self::PLACES`]. Being in no entity scores 0.
    pub weights: Classifier,
    pub lexicon: EntityLexicon,
    /// Whether rules add the dates, times, prices and shares of English.
    pub finds_english_figures: bool,
}

/// What it was given to learn with, besides its corpus.
#[derive(Clone, Default)]
pub struct EntityLexicon {
    pub classes: Option<WordSet>,
    pub lists: Option<NameLists>,
}

impl EntityTagger {
    /// Alone, first, in the middle and last.
    pub const PLACES: usize = 4;
    pub const MOST_KINDS: usize = 256;
}
