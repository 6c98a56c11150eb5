//! How likely each head of a unit is, given the links to its right.

use super::arbiter::SHARPNESS;
use super::compare::reach;
use super::{Ask, Judge};
use crate::feature::{Family, Pairs};
use crate::model::Algorithm;
use crate::sentence::Link;

/// Once all farther heads together are this unlikely, they are not scored.
const NEGLIGIBLE: f32 = -12.0;

pub struct Alternative {
    pub link: Link,
    pub log_probability: f32,
}

fn log_sigmoid(x: f32) -> f32 {
    x.min(0.0) - (-x.abs()).exp().ln_1p()
}

/// Gives each dependent its children in `tree`, unless the model's own pass works from the right.
pub fn show_children(judge: &Judge<'_>, pairs: &mut Pairs, tree: &[Link]) {
    if judge.algorithm() != Algorithm::Relative {
        pairs.attach_all(tree);
    }
}

/// The heads that cross no link to the right of `i`, nearest first. `families` holds those links.
pub fn chain(families: &[Family], i: usize) -> impl Iterator<Item = (usize, &Family)> {
    let heads = std::iter::successors(Some(i + 1), |&j| families[j].head());
    heads.map(|j| (j, &families[j])).take(reach(families.len(), 1))
}

/// Adds the link from `i` to `head` to `families`.
pub fn grow(pairs: &Pairs, families: &mut [Family], i: usize, head: usize) {
    families[i] = families[i].under(head);
    families[head] = pairs.with_child(families[head], i);
}

/// Refills `found` with the heads of a [`chain`], less the far ones that have no chance.
pub fn weigh<'a>(
    judge: &mut Judge<'_>,
    pairs: &Pairs,
    chain: impl Iterator<Item = (usize, &'a Family)>,
    i: usize,
    found: &mut Vec<Alternative>,
) {
    let (algorithm, sure_score) = (judge.algorithm(), judge.sure_score());
    let (linear_share, mut passed_over) = (judge.linear_share(), 0.0);
    found.clear();
    for (j, family) in chain {
        let mut pair = judge.pair_given(pairs, i, j, family);
        let is_last = pairs.is_last(j);
        let is_forced = pairs.is_last(i + 1)
            || (is_last && matches!(algorithm, Algorithm::Sassano | Algorithm::Cascade));
        let score = if is_forced { super::UNASKED_SCORE } else { pair.score(Ask::Always) };
        // A deterministic pass reaches a head only by refusing each nearer one, and its weights say
        // nothing of heads that it would never reach.
        let odds = SHARPNESS * (score - sure_score);
        let log_probability = match algorithm {
            Algorithm::Relative => odds,
            _ if is_forced => passed_over,
            // The arbiter is sure of the last head, so its share of the doubt is nothing.
            _ if is_last => passed_over + linear_share * log_sigmoid(odds),
            _ => passed_over + log_sigmoid(odds),
        };
        found.push(Alternative { link: pair.link(score), log_probability });
        passed_over += log_sigmoid(-odds);
        if algorithm != Algorithm::Relative && passed_over < NEGLIGIBLE {
            break;
        }
    }
    // Elsewhere the sum may be under 1: a unit that fits no head speaks against the links to its right.
    if algorithm == Algorithm::Relative {
        normalise(found);
    }
}

pub fn normalise(heads: &mut [Alternative]) {
    let best = heads.iter().map(|head| head.log_probability).fold(f32::MIN, f32::max);
    let total =
        best + heads.iter().map(|head| (head.log_probability - best).exp()).sum::<f32>().ln();
    heads.iter_mut().for_each(|head| head.log_probability -= total);
}
