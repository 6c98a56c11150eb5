//! The deterministic pass of bilateral parsing (Yamamoto and Masuyama 2011, figures 7 and 4).
//! As in the paper, `i` is a dependent on the stack and `j` the head in view.

use super::{Judge, Pupil, UNASKED_SCORE};
use crate::feature::Pairs;
use crate::sentence::Link;

/// The score above which a new model's first pass makes a link. The paper has 0.
pub const SURE_SCORE: f32 = 0.2;
/// In training, a true link is left to the comparing pass until it has PA-I's whole margin.
/// The paper has 0, but training sentences soon all pass that, and the comparing pass starves.
const LEARNED_SCORE: f32 = 1.0;

/// The units that await a head.
#[derive(Default)]
pub struct Stack {
    pub(super) units: Vec<usize>,
    /// The heads of those among them whose link the user has fixed.
    fixed_heads: Vec<usize>,
}

/// Decides the sure links and leaves the rest open. Links that are there already are kept, and
/// given a score; they must not cross.
pub fn decide(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link], stack: &mut Stack) {
    let Stack { units: stack, fixed_heads } = stack;
    stack.clear();
    fixed_heads.clear();
    for j in 1..links.len() {
        stack.push(j - 1);
        fixed_heads.extend(links[j - 1].head());
        while let Some(&i) = stack.last() {
            match links[i].head() {
                Some(fixed) if fixed != j => break,
                Some(_) => {
                    let mut pair = judge.consider(&pairs.atoms(i, j));
                    links[i].score = if i + 2 == links.len() {
                        UNASKED_SCORE
                    } else {
                        pair.settled_score(pairs.is_last(j))
                    };
                    fixed_heads.pop();
                }
                None => match judge.decide(pairs, i, j, i + 2 == links.len()) {
                    Some(link) => links[i] = link,
                    None if fixed_heads.last() == Some(&j) => {}
                    None => break,
                },
            }
            // If `i` is still open here, a fixed link closes over it: it leaves the stack as it is.
            pairs.attach(i, links[i]);
            stack.pop();
        }
    }
}

/// Walks the same pass over a gold tree, and leaves in `links` those that it has learned.
pub fn learn(
    pupil: &mut Pupil,
    pairs: &mut Pairs,
    gold: &[Link],
    links: &mut [Link],
    stack: &mut Stack,
) {
    let stack = &mut stack.units;
    stack.clear();
    for j in 1..gold.len() {
        stack.push(j - 1);
        while let Some(&i) = stack.last() {
            let pair = pairs.atoms(i, j);
            if i + 2 < gold.len() {
                pupil.links.extract(pair.as_slice(), 0, &mut pupil.other);
                let score = pupil.links.score(&pupil.other);
                let is_gold = gold[i].head() == Some(j);
                // A true link that scores below zero gets no update: that is what defers it.
                if !is_gold || score >= 0.0 {
                    pupil.links.classify(&pupil.other, score, is_gold);
                }
                if !is_gold || score < LEARNED_SCORE {
                    break;
                }
            }
            pupil.learn_type(&pair, gold[i].kind());
            links[i] = gold[i];
            pairs.attach(i, gold[i]);
            stack.pop();
        }
    }
}
