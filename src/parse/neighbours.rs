//! The one question of Sassano's parser and of cascaded chunking: does a unit depend on its
//! neighbour? Parsing and training walk the same loop, and differ only in who answers.

use super::{Judge, LinkLearners};
use crate::feature::Pairs;
use crate::sentence::Link;

pub trait Estimator {
    /// Links `i` to `j` if it depends on it, and says so. It does if `j` is the last unit.
    fn estimate(&mut self, i: usize, j: usize) -> bool;
}

/// Answers with a model, around the links that are there already.
pub struct Deciding<'a, 'm> {
    judge: &'a mut Judge<'m>,
    pairs: &'a mut Pairs,
    links: &'a mut [Link],
    /// Each unit's farthest head that crosses no such link. Empty if there are none.
    limits: Vec<usize>,
}

impl<'a, 'm> Deciding<'a, 'm> {
    pub fn new(judge: &'a mut Judge<'m>, pairs: &'a mut Pairs, links: &'a mut [Link]) -> Self {
        let mut limits = Vec::new();
        if links.iter().any(|link| link.head().is_some()) {
            let mut enclosing_heads = Vec::new();
            for (unit, link) in links.iter().enumerate() {
                while enclosing_heads.pop_if(|head| *head <= unit).is_some() {}
                enclosing_heads.extend(link.head());
                limits.push(enclosing_heads.last().copied().unwrap_or(links.len() - 1));
            }
        }
        Self { judge, pairs, links, limits }
    }
}

impl Estimator for Deciding<'_, '_> {
    fn estimate(&mut self, i: usize, j: usize) -> bool {
        let is_forced = j == self.limits.get(i).copied().unwrap_or(self.links.len() - 1);
        let is_fixed = self.links[i].head().is_some();
        if is_fixed && !is_forced {
            return false;
        }
        let Some(link) = self.judge.decide(self.pairs, i, j, is_forced) else { return false };
        if !is_fixed {
            self.links[i] = link;
        }
        self.pairs.attach(i, self.links[i]);
        true
    }
}

/// Answers from a gold tree, and learns each answer (Kudo and Matsumoto 2002, figure 3).
pub struct Learning<'a> {
    pub learners: &'a mut LinkLearners,
    pub pairs: &'a mut Pairs,
    pub gold: &'a [Link],
}

impl Estimator for Learning<'_> {
    fn estimate(&mut self, i: usize, j: usize) -> bool {
        let Self { learners, pairs, gold } = self;
        let (pair, is_gold) = (pairs.atoms(i, j), gold[i].head() == Some(j));
        if j + 1 < gold.len() {
            learners.links.extract(pair.as_slice(), 0, &mut learners.other);
            learners.links.classify(
                &learners.other,
                learners.links.score(&learners.other),
                is_gold,
            );
        }
        if is_gold {
            learners.learn_type(&pair, gold[i].kind());
            pairs.attach(i, gold[i]);
        }
        is_gold
    }
}
