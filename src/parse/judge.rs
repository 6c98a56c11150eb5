//! What both passes ask of the weights: a pair's score, and the type of a link once it is made.

use super::{UNASKED_SCORE, arbiter};
use crate::feature::compiled::{Arbiter, Links, Types};
use crate::feature::{PairAtoms, Pairs, Salted};
use crate::learn::{ClassSums, Features, Learner, best_class};
use crate::model::{Algorithm, BunsetsuParts, LINK_TYPES};
use crate::sentence::{Link, LinkType};

/// Answers with a trained model.
pub struct Judge<'a> {
    parts: &'a BunsetsuParts,
    salted: Salted,
    sums: ClassSums,
    /// How many pairs have been scored.
    pub calls: u64,
}

impl<'a> Judge<'a> {
    pub fn new(parts: &'a BunsetsuParts) -> Self {
        Self { parts, salted: Salted::default(), sums: ClassSums::default(), calls: 0 }
    }

    pub fn algorithm(&self) -> Algorithm {
        self.parts.algorithm
    }

    /// The score above which the first pass makes a link.
    pub fn sure_score(&self) -> f32 {
        self.parts.sure_score
    }

    /// The share in a verdict that the arbiter leaves to the weights.
    pub fn linear_share(&self) -> f32 {
        if self.parts.arbiter.is_some() { 1.0 - arbiter::SHARE } else { 1.0 }
    }

    /// Whether such a pair nearly always, or hardly ever, had a plain link in training.
    #[inline]
    pub fn screen(&self, pairs: &Pairs, i: usize, j: usize) -> Option<bool> {
        self.parts.sure_pairs.verdict(pairs.key(i, j))
    }

    /// The link from `i` to `j`, if a deterministic pass is to make it. It is if `is_forced`.
    #[inline(always)]
    pub fn decide(&mut self, pairs: &Pairs, i: usize, j: usize, is_forced: bool) -> Option<Link> {
        match self.screen(pairs, i, j) {
            Some(true) => Some(Link::new(Some(j), LinkType::Dependency, UNASKED_SCORE)),
            Some(false) if !is_forced => None,
            _ => {
                let threshold = self.sure_score();
                let mut pair = self.consider(&pairs.atoms(i, j));
                let score =
                    if is_forced { UNASKED_SCORE } else { pair.settled_score(pairs.is_last(j)) };
                (is_forced || score > threshold).then(|| pair.link(j, score))
            }
        }
    }

    #[inline(always)]
    pub fn consider(&mut self, pair: &PairAtoms) -> Considered<'_> {
        // Every table draws on the same atoms, so one salting serves them all.
        self.parts.links.templates().salt(pair.as_slice(), &mut self.salted);
        Considered {
            parts: self.parts,
            salted: &self.salted,
            sums: &mut self.sums,
            calls: &mut self.calls,
        }
    }
}

/// A pair that is ready to be scored.
pub struct Considered<'a> {
    parts: &'a BunsetsuParts,
    salted: &'a Salted,
    sums: &'a mut ClassSums,
    calls: &'a mut u64,
}

impl Considered<'_> {
    #[inline]
    pub fn score(&mut self) -> f32 {
        *self.calls += 1;
        self.parts.links.score::<Links>(self.salted)
    }

    /// The score for a pass that decides by it alone: the arbiter has a say near the threshold.
    #[inline]
    pub fn settled_score(&mut self, head_is_last: bool) -> f32 {
        let (score, threshold) = (self.score(), self.parts.sure_score);
        if head_is_last {
            return score;
        }
        threshold + arbiter::settle(score - threshold, || self.arbiter_log_odds())
    }

    /// The score with the arbiter's say however sure it is, for those who need more than its sign.
    pub fn mixed_score(&mut self) -> f32 {
        let threshold = self.parts.sure_score;
        threshold + arbiter::mix(self.score() - threshold, self.arbiter_log_odds())
    }

    pub fn arbiter_log_odds(&mut self) -> Option<f32> {
        Some(self.sums.quadratic_log_odds::<Arbiter>(self.parts.arbiter.as_ref()?, self.salted))
    }

    #[inline]
    pub fn best_type(&self) -> LinkType {
        let best = best_class(0..LINK_TYPES, &self.parts.types.scores::<Types>(self.salted));
        LinkType::ALL[best.expect("there are types")]
    }

    #[inline]
    pub fn link(&self, head: usize, score: f32) -> Link {
        Link::new(Some(head), self.best_type(), score)
    }
}

/// Learns what a [`Judge`] answers.
pub struct Pupil {
    pub links: Learner,
    pub types: Learner<LINK_TYPES>,
    pub right: Features,
    pub other: Features,
    by_type: [Features; LINK_TYPES],
}

impl Pupil {
    pub fn new(links: Learner, types: Learner<LINK_TYPES>) -> Self {
        let (right, other, by_type) = Default::default();
        Self { links, types, right, other, by_type }
    }

    /// Prefers the gold type to the best of the others.
    pub fn learn_type(&mut self, pair: &PairAtoms, gold: LinkType) {
        let mut scores = [0.0; LINK_TYPES];
        for (class, features) in self.by_type.iter_mut().enumerate() {
            self.types.extract(pair.as_slice(), class, features);
            scores[class] = self.types.score(features);
        }
        let rival = best_class((0..LINK_TYPES).filter(|&class| class != gold as usize), &scores)
            .expect("there are other types");
        self.types.prefer(&self.by_type[gold as usize], &self.by_type[rival]);
    }
}
