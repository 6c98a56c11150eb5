//! One parser's short links, and the relative model's others (Yamamoto and Masuyama 2011, 5.5).

use super::compare::{self, BestHeads};
use super::{Ask, Judge};
use crate::feature::{Pairs, UnitAtoms};
use crate::sentence::Link;

/// Whose link stays where two cross.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Crossing {
    /// The earlier stage's (the paper's rule a)
    First,
    /// The relative model's (rule b)
    Relative,
}

#[derive(Clone, Copy)]
pub struct Combination {
    /// The longest link of the first parser's that is kept.
    pub distance: usize,
    pub crossing: Crossing,
}

impl Combination {
    /// `links` are the first parser's, and may be open. `judge` is the relative model.
    pub fn apply(
        self,
        judge: &mut Judge<'_>,
        pairs: &mut Pairs,
        units: &[UnitAtoms],
        links: &mut [Link],
    ) {
        let mut relative = vec![Link::OPEN; links.len()];
        pairs.load(units);
        compare::complete(judge, pairs, &mut relative);

        let first = links.to_vec();
        let is_short = |i: usize| first[i].head().is_some_and(|head| head - i <= self.distance);
        // The links of the side that wins crossings are laid down before any of the other's.
        for (i, link) in links.iter_mut().enumerate() {
            *link = match (self.crossing, is_short(i)) {
                (Crossing::First, true) => first[i],
                (Crossing::Relative, false) => relative[i],
                _ => Link::OPEN,
            };
        }
        pairs.load(units);
        for i in (0..links.len().saturating_sub(1)).rev() {
            if links[i].head().is_none() {
                let wishes = is_short(i).then_some(first[i]).into_iter().chain([relative[i]]);
                let fits =
                    |wish: &Link| compare::candidates(links, i).any(|j| wish.head() == Some(j));
                let granted = wishes.into_iter().find(fits);
                links[i] = granted.unwrap_or_else(|| {
                    let mut best = BestHeads::new(i);
                    compare::contenders(judge.screen(), pairs, links, i)
                        .for_each(|j| best.offer(j, judge.pair(pairs, i, j).score(Ask::Never)));
                    best.link(judge, pairs)
                });
            }
            pairs.attach(i, links[i]);
        }
    }
}
