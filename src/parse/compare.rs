//! The comparing pass of bilateral parsing (Yamamoto and Masuyama 2011, figures 8 and 5).

use std::iter::successors;

use super::{Judge, Pupil};
use crate::feature::Pairs;
use crate::sentence::Link;

/// The heads that `i` can take without a crossing, nearest first.
/// Every unit to its right has its head already.
fn candidates(links: &[Link], i: usize) -> impl Iterator<Item = usize> {
    // Only a link that the user fixed can pass over an open unit.
    let enclosing_head =
        links[..i].iter().rev().find_map(|link| link.head().filter(|&head| head > i));
    successors(Some(i + 1), move |&j| links[j].head().filter(|_| Some(j) != enclosing_head))
}

/// Gives each open unit, from the right, its best candidate. `pairs` knows the links so far.
pub fn complete(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link]) {
    for i in (0..links.len().saturating_sub(1)).rev() {
        if links[i].head().is_some() {
            continue;
        }
        let mut best: Option<Link> = None;
        for j in candidates(links, i) {
            let pair = judge.consider(&pairs.atoms(i, j));
            let score = pair.score();
            if best.is_none_or(|best| score > best.score) {
                best = Some(Link::new(Some(j), pair.best_type(), score));
            }
        }
        links[i] = best.expect("the next unit is always a candidate");
        pairs.attach(i, links[i]);
    }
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
