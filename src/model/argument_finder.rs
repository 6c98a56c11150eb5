//! The part of a model that finds the arguments of Japanese predicates.

use crate::classifier::{Classifier, WordSet};

#[derive(Clone)]
pub struct ArgumentFinder {
    pub weights: Classifier,
    /// For each verb and adjective, a number that tells which cases it takes.
    pub frames: WordSet<8>,
}

impl ArgumentFinder {
    pub const MOST_CLASSES: usize = 32;
}
