//! The comparing pass of bilateral parsing (Yamamoto and Masuyama 2011, figures 8 and 5).
//! Run on a sentence with no link decided, it is the relative model.

use std::iter::successors;

use super::{Judge, Pupil, UNASKED_SCORE, arbiter};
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

/// A head, and its score.
type Scored = (usize, f32);

/// The best candidate and the next, which scores minus infinity if there is none. Those that the
/// screen rules out are not scored, unless it rules out all.
fn best_two(judge: &mut Judge<'_>, pairs: &Pairs, links: &[Link], i: usize) -> [Scored; 2] {
    let is_ruled_out = |judge: &Judge<'_>, j| judge.screen(pairs, i, j) == Some(false);
    let has_hope = candidates(links, i).any(|j| !is_ruled_out(judge, j));
    let [mut best, mut second] = [(i + 1, f32::NEG_INFINITY); 2];
    for j in candidates(links, i) {
        if has_hope && is_ruled_out(judge, j) {
            continue;
        }
        let score = judge.consider(&pairs.atoms(i, j)).score();
        if score > best.1 {
            (best, second) = ((j, score), best);
        } else if score > second.1 {
            second = (j, score);
        }
    }
    [best, second]
}

/// The link to the best candidate. If two nearly tie, the arbiter is asked about the nearer.
pub(super) fn best_link(judge: &mut Judge<'_>, pairs: &Pairs, links: &[Link], i: usize) -> Link {
    let (head, score) = if i + 2 == links.len() {
        (i + 1, UNASKED_SCORE)
    } else {
        let [best, second] = best_two(judge, pairs, links, i);
        let (near, far) = if best.0 <= second.0 { (best, second) } else { (second, best) };
        let log_odds = || judge.consider(&pairs.atoms(i, near.0)).arbiter_log_odds();
        let margin = arbiter::settle((near.1 - far.1) * arbiter::MARGIN_OF_LEAD, log_odds);
        if margin >= 0.0 { near } else { far }
    };
    judge.consider(&pairs.atoms(i, head)).link(head, score)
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
