//! Teaches the arbiter one sentence.

use super::neighbours::Estimator;
use super::sassano;
use crate::classifier::QuadraticLearner;
use crate::feature::Pairs;
use crate::sentence::Link;

/// Learns from each pair that a faultless pass would meet.
pub struct Lesson<'a> {
    pub learner: &'a mut QuadraticLearner,
    /// The sentence, with no link decided.
    pub pairs: &'a mut Pairs,
    pub gold: &'a [Link],
    pub rate: f32,
    pub rng: &'a mut fastrand::Rng,
}

impl Lesson<'_> {
    pub fn learn(mut self) {
        sassano::parse(self.gold.len(), &mut self, &mut Vec::new());
    }
}

impl Estimator for Lesson<'_> {
    fn estimate(&mut self, i: usize, j: usize) -> bool {
        let is_gold = self.gold[i].head() == Some(j);
        if i + 2 < self.gold.len() {
            self.learner.learn(self.pairs.atoms(i, j).as_slice(), is_gold, self.rate, self.rng);
        }
        if is_gold {
            self.pairs.attach(i, self.gold[i]);
        }
        is_gold
    }
}
