//! The algorithms, each with its training rule beside its decoder. They see atoms and weights,
//! never a format or a file.
//!
//! A unit is a bunsetsu or a word. Its link is open until its head has been decided. The judge
//! scores pairs of units with a model, and the arbiter is a second classifier that it asks about
//! near ties.

pub mod alternatives;
pub mod arbiter;
pub mod arbiter_lesson;
pub mod arguments;
mod cascade;
pub mod cases;
pub mod chunk;
pub mod combine;
pub mod compare;
mod judge;
mod kept;
mod learners;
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

use judge::UNASKED_SCORE;
pub use judge::{Ask, Judge};
pub use learners::LinkLearners;

use crate::feature::Pairs;
use crate::model::Algorithm;
use crate::sentence::Link;
use neighbours::{Deciding, Learning};

/// The model's deterministic pass. Links that are there already are kept; they must not cross.
pub fn first_pass(
    judge: &mut Judge<'_>,
    pairs: &mut Pairs,
    links: &mut [Link],
    stack: &mut Vec<usize>,
) {
    let length = links.len();
    match judge.algorithm() {
        Algorithm::Bilateral => shift_reduce::decide(judge, pairs, links, stack),
        Algorithm::Sassano => {
            sassano::parse(length, &mut Deciding::new(judge, pairs, links), stack)
        }
        Algorithm::Cascade => cascade::parse(length, &mut Deciding::new(judge, pairs, links)),
        Algorithm::Relative => {}
    }
}

/// Learns one gold tree. `links` are open, and serve as scratch space.
pub fn learn(
    algorithm: Algorithm,
    learners: &mut LinkLearners,
    pairs: &mut Pairs,
    gold: &[Link],
    links: &mut [Link],
    stack: &mut Vec<usize>,
) {
    match algorithm {
        Algorithm::Bilateral => {
            shift_reduce::learn(learners, pairs, gold, links, stack);
            compare::learn(learners, pairs, gold, links);
        }
        Algorithm::Sassano => {
            sassano::parse(gold.len(), &mut Learning { learners, pairs, gold }, stack)
        }
        Algorithm::Cascade => cascade::parse(gold.len(), &mut Learning { learners, pairs, gold }),
        Algorithm::Relative => compare::learn(learners, pairs, gold, links),
    }
}
