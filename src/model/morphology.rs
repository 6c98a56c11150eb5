//! The part of a model that gives tagged words their FEATS and lemmas.

use serde::{Deserialize, Serialize};

use crate::classifier::{Classifier, WordSet};

#[derive(Clone)]
pub struct Morphology {
    pub paradigms: Vec<Paradigm>,
    pub feats: Classifier,
    /// For the single features that FEATS are made of.
    pub traits: Option<Classifier>,
    pub lemmas: Classifier,
    /// The treebank's lemmas.
    pub known: WordSet,
}

/// What the words of one tag have had.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Paradigm {
    /// A UPOS, a tab and an XPOS.
    pub tag: String,
    pub feats: Vec<String>,
    /// In order, so that those for one ending lie together.
    pub rules: Vec<LemmaRule>,
}

/// Models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Casing {
    Lower,
    Kept,
    Capitalised,
    /// A number without the commas between its thousands. It fits no other word.
    Ungrouped,
}

/// How a form becomes its lemma.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct LemmaRule {
    /// What is taken off its end and off its start, in lower case.
    pub ending: String,
    pub start: String,
    pub casing: Casing,
    pub added: String,
}

impl Paradigm {
    pub const MOST_FEATS: usize = 1024;

    pub fn is_sound(&self) -> bool {
        let is_column = |text: &String| !text.contains(['\t', '\n', '\r']);
        (1..=Self::MOST_FEATS).contains(&self.feats.len())
            && self.feats.iter().all(|feats| is_column(feats) && !feats.is_empty())
            && self.rules.iter().all(|rule| is_column(&rule.added))
    }
}
