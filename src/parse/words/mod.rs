//! Parsing into labelled trees of words, with links in both directions.

pub mod arc_eager;
pub mod attach;
pub mod beam;
pub mod conform;
pub mod crossing;
pub mod greedy;
pub mod guidelines;
pub mod labels;
mod oracle;
#[cfg(test)]
mod tests;

use crate::classifier::{Features, Learner};
use crate::model::Labels;

/// The learners of a word-level model, and their scratch space.
pub struct WordLearners {
    pub actions: Learner,
    pub action_labels: Learner,
    pub heads: Learner,
    pub labels: Learner,
    /// Grows as the corpus shows new ones.
    pub label_set: Labels,
    features: Features,
    other: Features,
    scores: Vec<f32>,
}

impl WordLearners {
    pub fn new([actions, action_labels, heads, labels]: [Learner; 4], label_set: Labels) -> Self {
        let (features, other, scores) = Default::default();
        Self { actions, action_labels, heads, labels, label_set, features, other, scores }
    }
}
