//! `--keep-links`: the links that were there before a pass, and how they limit it. They do not cross.

use super::{Ask, Judge, UNASKED_SCORE};
use crate::feature::Pairs;
use crate::sentence::Link;

pub struct KeptLinks {
    /// For each unit, the leftmost one whose kept link ends there, or else itself. Empty if no link
    /// is kept, as is usual.
    first_dependents: Vec<usize>,
}

impl KeptLinks {
    pub fn of(links: &[Link]) -> Self {
        let mut first_dependents = Vec::new();
        for (unit, link) in links.iter().enumerate().rev() {
            if let Some(head) = link.head() {
                first_dependents.extend(first_dependents.len()..links.len());
                first_dependents[head] = unit;
            }
        }
        Self { first_dependents }
    }

    /// The link with which `i` leaves the stack while `j` is in view, if it does. That is the
    /// judge's, unless a link is kept for `i`, or one passes over `i` and ends at `j`.
    #[inline(always)]
    pub fn link_on_leaving(
        &self,
        judge: &mut Judge<'_>,
        pairs: &Pairs,
        links: &[Link],
        (i, j): (usize, usize),
    ) -> Option<Link> {
        let is_only_head = i + 2 == links.len();
        match links[i].head() {
            Some(kept) => (kept == j).then(|| {
                let mut link = links[i];
                link.score = if is_only_head {
                    UNASKED_SCORE
                } else {
                    judge.pair(pairs, i, j).score(Ask::InNearTies)
                };
                link
            }),
            None => judge.decide(pairs, i, j, is_only_head).or_else(|| {
                let is_passed_over = self.first_dependents.get(j).is_some_and(|&first| first < i);
                is_passed_over.then_some(links[i])
            }),
        }
    }
}

/// The head of the nearest link that passes over the open unit `i`. Only a kept link can.
pub fn enclosing_head(links: &[Link], i: usize) -> Option<usize> {
    links[..i].iter().rev().find_map(|link| link.head().filter(|&head| head > i))
}
