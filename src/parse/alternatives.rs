//! How likely each head of a unit is, given the links to its right.

use super::arbiter::SHARPNESS;
use super::compare::reach;
use super::{Ask, Judge};
use crate::feature::{Family, Pairs};
use crate::model::Algorithm;
use crate::sentence::{Link, LinkType};

/// Once all farther heads together are this unlikely, they are not scored.
const NEGLIGIBLE: f32 = -12.0;

pub struct Alternative {
    pub link: Link,
    pub log_probability: f32,
}

/// What the weights say of one head.
#[derive(Clone, Copy)]
pub struct Verdict {
    link: Link,
    odds: f32,
    /// The log-probabilities that the head is taken and that it is refused, once it has been reached.
    taken: f32,
    refused: f32,
}

fn is_forced(algorithm: Algorithm, pairs: &Pairs, i: usize, j: usize) -> bool {
    pairs.is_last(i + 1)
        || (pairs.is_last(j) && matches!(algorithm, Algorithm::Sassano | Algorithm::Cascade))
}

impl Verdict {
    /// On `j` as the head of `i`, if it has this family. Unless it `is_typed`, the link is a plain one.
    pub fn of(
        judge: &mut Judge<'_>,
        pairs: &Pairs,
        (i, j): (usize, usize),
        family: &Family,
        is_typed: bool,
    ) -> Self {
        let (is_forced, sure_score) =
            (is_forced(judge.algorithm(), pairs, i, j), judge.sure_score());
        let mut pair = judge.pair_given(pairs, i, j, family);
        let score = if is_forced { super::UNASKED_SCORE } else { pair.score(Ask::Always) };
        let link = if is_typed {
            pair.link(score)
        } else {
            Link::new(Some(j), LinkType::Dependency, score)
        };
        let odds = SHARPNESS * (score - sure_score);
        let doubt = (-odds.abs()).exp().ln_1p();
        Self { link, odds, taken: odds.min(0.0) - doubt, refused: (-odds).min(0.0) - doubt }
    }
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
    mut ask: impl FnMut(&mut Judge<'_>, usize, &Family) -> Verdict,
) {
    let (algorithm, linear_share, mut passed_over) = (judge.algorithm(), judge.linear_share(), 0.0);
    found.clear();
    for (j, family) in chain {
        let Verdict { link, odds, taken, refused } = ask(judge, j, family);
        // A deterministic pass reaches a head only by refusing each nearer one, and its weights say
        // nothing of heads that it would never reach.
        let log_probability = match algorithm {
            Algorithm::Relative => odds,
            _ if is_forced(algorithm, pairs, i, j) => passed_over,
            // The arbiter always accepts the last head, so only the weights can doubt it.
            _ if pairs.is_last(j) => passed_over + linear_share * taken,
            _ => passed_over + taken,
        };
        found.push(Alternative { link, log_probability });
        passed_over += refused;
        if algorithm != Algorithm::Relative && passed_over < NEGLIGIBLE {
            break;
        }
    }
    // Elsewhere the sum may be under 1: if a unit fits no head, the links to its right are less
    // likely.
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
