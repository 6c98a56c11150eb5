//! The algorithms, each with its training rule beside its decoder. They see atoms and weights,
//! never a format or a file.

pub mod alternatives;
pub mod arbiter;
mod cascade;
pub mod cases;
pub mod chunk;
pub mod combine;
pub mod compare;
mod judge;
pub mod nbest;
mod neighbours;
pub mod optimum;
pub mod probability;
mod sassano;
pub mod screening;
pub mod shift_reduce;
#[cfg(test)]
mod tests;
pub mod words;

pub use judge::{Judge, Pupil};

use crate::feature::Pairs;
use crate::model::Algorithm;
use crate::sentence::Link;
use neighbours::{Deciding, Learning};
use shift_reduce::Stack;

/// The score of a link that the weights are not asked about: the screen's, or an only choice.
const UNASKED_SCORE: f32 = 1.0;

/// The model's deterministic pass. Links that are there already are kept; they must not cross.
pub fn first_pass(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link], stack: &mut Stack) {
    let length = links.len();
    match judge.algorithm() {
        Algorithm::Bilateral => shift_reduce::decide(judge, pairs, links, stack),
        Algorithm::Sassano => {
            sassano::parse(length, &mut Deciding::new(judge, pairs, links), &mut stack.units)
        }
        Algorithm::Cascade => cascade::parse(length, &mut Deciding::new(judge, pairs, links)),
        Algorithm::Relative => {}
    }
}

/// Learns one gold tree. `links` are open, and serve as scratch space.
pub fn learn(
    algorithm: Algorithm,
    pupil: &mut Pupil,
    pairs: &mut Pairs,
    gold: &[Link],
    links: &mut [Link],
    stack: &mut Stack,
) {
    match algorithm {
        Algorithm::Bilateral => {
            shift_reduce::learn(pupil, pairs, gold, links, stack);
            compare::learn(pupil, pairs, gold, links);
        }
        Algorithm::Sassano => {
            sassano::parse(gold.len(), &mut Learning { pupil, pairs, gold }, &mut stack.units)
        }
        Algorithm::Cascade => cascade::parse(gold.len(), &mut Learning { pupil, pairs, gold }),
        Algorithm::Relative => compare::learn(pupil, pairs, gold, links),
    }
}
