//! The comparing pass of bilateral parsing (Yamamoto and Masuyama 2011, figures 8 and 5).
//! Run on a sentence with no link decided, it is the relative model.

use std::iter::successors;

use super::{Judge, ONLY_CHOICE_SCORE, Pupil};
use crate::feature::Pairs;
use crate::sentence::Link;

/// The heads that `i` can take without a crossing, nearest first.
/// Every unit to its right has its head already.
pub(super) fn candidates(links: &[Link], i: usize) -> impl Iterator<Item = usize> {
    // Only a link that the user fixed can pass over an open unit.
    let enclosing_head =
        links[..i].iter().rev().find_map(|link| link.head().filter(|&head| head > i));
    successors(Some(i + 1), move |&j| links[j].head().filter(|_| Some(j) != enclosing_head))
}

/// Gives each open unit, from the right, its best candidate. `pairs` knows the links so far.
pub fn complete(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link]) {
    for i in (0..links.len().saturating_sub(1)).rev() {
        if links[i].head().is_none() {
            links[i] = best_link(judge, pairs, links, i);
            pairs.attach(i, links[i]);
        }
    }
}

pub(super) fn best_link(judge: &mut Judge<'_>, pairs: &Pairs, links: &[Link], i: usize) -> Link {
    let mut best: Option<Link> = None;
    for j in candidates(links, i) {
        let mut pair = judge.consider(&pairs.atoms(i, j));
        let score = if i + 2 == links.len() { ONLY_CHOICE_SCORE } else { pair.score() };
        if best.is_none_or(|best| score > best.score) {
            best = Some(pair.link(j, score));
        }
    }
    best.expect("the next unit is always a candidate")
}

/// For each open unit, prefers its gold head to every other candidate.
pub fn learn(pupil: &mut Pupil, pairs: &mut Pairs, gold: &[Link], links: &mut [Link]) {
    for i in (0..links.len()).rev() {
        let (None, Some(head)) = (links[i].head(), gold[i].head()) else { continue };
        let pair = pairs.atoms(i, head);
        pupil.links.extract(pair.as_slice(), 0, &mut pupil.right);
        for j in candidates(links, i).filter(|&j| j != head) {
            pupil.links.extract(pairs.atoms(i, j).as_slice(), 0, &mut pupil.other);
            pupil.links.prefer(&pupil.right, &pupil.other);
        }
        pupil.learn_type(&pair, gold[i].kind());
        // Figure 5 omits this, which would cut the later units' candidates short.
        links[i] = gold[i];
        pairs.attach(i, gold[i]);
    }
}
