//! The part of a model that divides running text into sentences and words, in any language but Japanese.

use std::collections::BTreeMap;

use crate::classifier::{Classifier, Screen, WordSet};

#[derive(Clone)]
pub struct Segmenter {
    pub sure_ends: Screen,
    /// For the gaps between tokens that `sure_ends` leaves.
    pub ends: Classifier,
    /// Without one, the built-in rules for English find the words.
    pub words: Option<WordFinder>,
}

#[derive(Clone)]
pub struct WordFinder {
    pub sure_gaps: Screen,
    pub gaps: Classifier,
    pub has_spaces_in_words: bool,
    /// The treebank's tokens.
    pub known: WordSet,
    /// The words of each token that is several, in lower case. A key that starts with a space is the
    /// end of any token, and its words follow the rest of that token.
    pub multiwords: BTreeMap<String, Vec<String>>,
}
