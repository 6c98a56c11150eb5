//! Weighs the case labels of a link, and learns them.

use crate::classifier::{ClassSums, Classifier, MaxEnt, softmax};
use crate::feature::{Family, PairAtoms, Pairs, Salted};
use crate::sentence::{CaseLabel, Link};

/// By [`CaseLabel::class`].
pub type CaseScores = [f32; CaseLabel::CLASSES];

#[derive(Default)]
pub struct CaseScorer {
    salted: Salted,
    sums: ClassSums,
}

impl CaseScorer {
    /// How far the log-probability of each label trails that of the best one.
    pub fn deficits(&mut self, cases: &Classifier, pair: &PairAtoms) -> CaseScores {
        cases.templates().salt(pair.as_slice(), &mut self.salted);
        let sums = &self.sums.of(cases, &self.salted, CaseLabel::CLASSES)[..CaseLabel::CLASSES];
        let best = sums.iter().copied().max().map_or(0.0, f32::from);
        std::array::from_fn(|class| (best - f32::from(sums[class])) * cases.scale())
    }
}

/// Learns each link's label, or that it has none, with the atoms that the graph is built from.
/// `pairs` has the sentence with no link decided.
pub fn learn(learner: &mut MaxEnt, pairs: &mut Pairs, gold: &[Link], rate: f32) {
    let mut families: Vec<_> = (0..gold.len()).map(Family::alone).collect();
    pairs.attach_all(gold);
    for (i, link) in gold.iter().enumerate().rev() {
        let Some(head) = link.head() else { continue };
        let mut scores = [0.0; CaseLabel::CLASSES];
        learner.add_scores(pairs.atoms_given(i, head, &families[head]).as_slice(), &mut scores);
        softmax(&mut scores);
        learner.learn(&scores, link.case().map_or(0, CaseLabel::class), rate);
        super::alternatives::grow(pairs, &mut families, i, head);
    }
}
