//! Weighs the case labels of a link, and learns them.

use crate::feature::{Family, PairAtoms, Pairs, Salted};
use crate::learn::{ClassSums, Classifier, Features, Learner, best_class};
use crate::sentence::{CaseLabel, Link};

/// By [`CaseLabel::class`].
pub type CaseScores = [f32; CaseLabel::CLASSES];

#[derive(Default)]
pub struct CaseScorer {
    salted: Salted,
    sums: ClassSums,
}

impl CaseScorer {
    /// How far each label trails the best one.
    pub fn deficits(&mut self, cases: &Classifier, pair: &PairAtoms) -> CaseScores {
        cases.templates().salt(pair.as_slice(), &mut self.salted);
        let sums = &self.sums.of(cases, &self.salted, CaseLabel::CLASSES)[..CaseLabel::CLASSES];
        let best = sums.iter().copied().max().map_or(0.0, f32::from);
        std::array::from_fn(|class| (best - f32::from(sums[class])) * cases.scale())
    }
}

/// Learns each link's label, or that it has none, with the atoms that the graph is built from.
/// `pairs` has the sentence with no link decided.
pub fn learn(learner: &mut Learner, pairs: &mut Pairs, gold: &[Link], features: &mut Features) {
    let mut families: Vec<_> = (0..gold.len()).map(Family::alone).collect();
    let mut scores = [0.0; CaseLabel::CLASSES];
    pairs.attach_all(gold);
    for (i, link) in gold.iter().enumerate().rev() {
        let Some(head) = link.head() else { continue };
        learner.extract_windows(
            pairs.atoms_given(i, head, &families[head]).as_slice(),
            scores.len(),
            features,
        );
        learner.class_scores(features, &mut scores);
        let right = link.case().map_or(0, CaseLabel::class);
        let rival = best_class((0..scores.len()).filter(|&class| class != right), &scores);
        learner.prefer_class(features, &scores, right, rival.expect("there are other labels"));
        super::alternatives::grow(pairs, &mut families, i, head);
    }
    learner.tick();
}
