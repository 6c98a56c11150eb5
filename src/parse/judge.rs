//! What both passes ask of the weights: a pair's score, and the type of a link once it is made.

use super::arbiter;
use crate::classifier::{ClassSums, Screen, best_class};
use crate::feature::compiled::{Arbiter, Links, Types};
use crate::feature::{Family, PairAtoms, Pairs, Salted};
use crate::model::{Algorithm, BunsetsuParts, LINK_TYPES};
use crate::sentence::{Link, LinkType};

/// The score of a link that the weights are not asked about: the screen's, or an only choice.
pub const UNASKED_SCORE: f32 = 1.0;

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

    /// Every later model folds look-alike characters.
    pub fn is_of_first_release(&self) -> bool {
        !self.parts.folds_lookalikes
    }

    /// How many heads the comparing pass weighs for each of so many units. Only text without stops has so many, and
    /// nearly any later clause of it could be a head.
    pub fn most_contenders(&self, units: usize) -> usize {
        const VERY_LONG: usize = 100;
        const NEAREST: usize = 6;
        if self.parts.has_short_reach && units > VERY_LONG { NEAREST } else { units }
    }

    /// The score above which the first pass makes a link.
    pub fn sure_score(&self) -> f32 {
        self.parts.sure_score
    }

    /// The share in a verdict that the arbiter leaves to the weights.
    pub fn linear_share(&self) -> f32 {
        if self.parts.arbiter.is_some() { 1.0 - arbiter::SHARE } else { 1.0 }
    }

    pub fn screen(&self) -> &'a Screen {
        &self.parts.sure_pairs
    }

    /// The link from `i` to `j`, if a deterministic pass is to make it. It is if `is_forced`.
    /// The screen answers first; the weights, and perhaps the arbiter, answer what it leaves.
    #[inline(always)]
    pub fn decide(&mut self, pairs: &Pairs, i: usize, j: usize, is_forced: bool) -> Option<Link> {
        match self.screen().verdict(pairs.key(i, j)) {
            Some(true) => Some(Link::new(Some(j), LinkType::Dependency, UNASKED_SCORE)),
            Some(false) if !is_forced => None,
            _ => {
                let threshold = self.sure_score();
                let mut pair = self.pair(pairs, i, j);
                let score = if is_forced { UNASKED_SCORE } else { pair.score(Ask::InNearTies) };
                (is_forced || score > threshold).then(|| pair.link(score))
            }
        }
    }

    #[inline(always)]
    pub fn pair(&mut self, pairs: &Pairs, i: usize, j: usize) -> Pair<'_, 'a> {
        self.pair_of(&pairs.atoms(i, j), j, pairs.is_last(j))
    }

    /// The pair if the head had `family`, whatever has been attached to it.
    #[inline(always)]
    pub fn pair_given(
        &mut self,
        pairs: &Pairs,
        i: usize,
        j: usize,
        family: &Family,
    ) -> Pair<'_, 'a> {
        self.pair_of(&pairs.atoms_given(i, j, family), j, pairs.is_last(j))
    }

    #[inline(always)]
    fn pair_of(&mut self, atoms: &PairAtoms, head: usize, head_is_last: bool) -> Pair<'_, 'a> {
        // Every table draws on the same atoms, so one salting serves them all.
        self.parts.links.templates().salt(atoms.as_slice(), &mut self.salted);
        Pair { judge: self, head, head_is_last }
    }
}

/// When the arbiter has a say in a score.
#[derive(Clone, Copy)]
pub enum Ask {
    /// The score is then the paper's, w · ω(⟨i, j⟩, B).
    Never,
    /// Enough where only its side of the threshold matters.
    InNearTies,
    Always,
}

/// A dependent and a head, ready to be scored.
pub struct Pair<'j, 'm> {
    judge: &'j mut Judge<'m>,
    head: usize,
    head_is_last: bool,
}

impl Pair<'_, '_> {
    #[inline]
    pub fn score(&mut self, ask: Ask) -> f32 {
        let BunsetsuParts { links, sure_score: threshold, .. } = self.judge.parts;
        let linear = links.score::<Links>(&self.judge.salted);
        self.judge.calls += 1;
        match ask {
            // The arbiter has learned only "yes" about the last head.
            _ if self.head_is_last => linear,
            Ask::Never => linear,
            Ask::InNearTies => {
                threshold + arbiter::settle(linear - threshold, || self.arbiter_log_odds())
            }
            Ask::Always => threshold + arbiter::mix(linear - threshold, self.arbiter_log_odds()),
        }
    }

    pub fn arbiter_log_odds(&mut self) -> Option<f32> {
        let Judge { parts, salted, sums, .. } = self.judge;
        Some(sums.quadratic_log_odds::<Arbiter>(parts.arbiter.as_ref()?, salted))
    }

    /// The link between the two, with its best type.
    #[inline]
    pub fn link(&self, score: f32) -> Link {
        let scores = self.judge.parts.types.scores::<Types>(&self.judge.salted);
        let best = best_class(0..LINK_TYPES, &scores).expect("there are types");
        Link::new(Some(self.head), LinkType::ALL[best], score)
    }
}
