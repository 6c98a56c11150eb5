//! The part of a model that divides running text into sentences and words, in any language but Japanese.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::classifier::{Classifier, Screen, WordSet};

#[derive(Clone)]
pub struct Segmenter {
    pub sure_ends: Screen,
    /// For the gaps between tokens that `sure_ends` leaves.
    pub ends: Classifier,
    /// Without one, the built-in rules for English find the words.
    pub words: Option<WordFinder>,
    /// Whether rules settle the plain ends of English sentences, and a word finder keeps invisible characters.
    pub knows_print: bool,
}

#[derive(Clone)]
pub struct WordFinder {
    pub sure_gaps: Screen,
    pub gaps: Classifier,
    pub has_spaces_in_words: bool,
    /// Whether it sees curly quotation marks and apostrophes as straight ones.
    pub folds_typography: bool,
    /// The treebank's tokens and words, each with the flag of its kind.
    pub known: WordSet,
    /// The words of each token that is several, in lower case. A key that starts with a space is the
    /// end of any token, and its words follow the rest of that token.
    pub multiwords: BTreeMap<String, Vec<String>>,
    /// For the tokens that the treebank lacks.
    pub affixes: Option<Affixes>,
}

impl WordFinder {
    pub const TOKEN: u32 = 1;
    pub const WORD: u32 = 2;
}

#[derive(Clone)]
pub struct Affixes {
    pub rules: Vec<AffixRule>,
    pub weights: Classifier,
}

/// A token that is `start`, a stem and `ending` becomes `before`, that stem and `after`, with tabs between its words.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct AffixRule {
    pub start: String,
    pub ending: String,
    pub before: String,
    pub after: String,
}

impl AffixRule {
    pub fn is_sound(&self) -> bool {
        let words = [&self.before, "x", &self.after].concat();
        words.split('\t').all(|word| !word.is_empty() && !word.contains(char::is_control))
    }
}
