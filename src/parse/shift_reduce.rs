//! The deterministic pass of bilateral parsing (Yamamoto and Masuyama 2011, figures 7 and 4).
//! As in the paper, `i` is a dependent on the stack and `j` the head in view.

use super::kept::KeptLinks;
use super::{Judge, LinkLearners};
use crate::feature::Pairs;
use crate::sentence::Link;

/// The score above which a new model's first pass makes a link. The paper has 0.
pub const SURE_SCORE: f32 = 0.2;
/// In training, a true link is left to the comparing pass until it has PA-I's whole margin. The
/// paper has 0, but training sentences soon all pass that, and the comparing pass then gets no
/// examples.
const LEARNED_SCORE: f32 = 1.0;

/// Figure 7: decides the sure links and leaves the rest open. `stack` holds the units that await a head.
pub fn decide(
    judge: &mut Judge<'_>,
    pairs: &mut Pairs,
    links: &mut [Link],
    stack: &mut Vec<usize>,
) {
    let kept = KeptLinks::of(links);
    stack.clear();
    for j in 1..links.len() {
        stack.push(j - 1);
        while let Some(&i) = stack.last()
            && let Some(link) = kept.link_on_leaving(judge, pairs, links, (i, j))
        {
            links[i] = link;
            pairs.attach(i, link);
            stack.pop();
        }
    }
}

/// Figure 4: walks the same pass over a gold tree, and leaves in `links` those that it has learned.
pub fn learn(
    learners: &mut LinkLearners,
    pairs: &mut Pairs,
    gold: &[Link],
    links: &mut [Link],
    stack: &mut Vec<usize>,
) {
    stack.clear();
    for j in 1..gold.len() {
        stack.push(j - 1);
        while let Some(&i) = stack.last() {
            let pair = pairs.atoms(i, j);
            if i + 2 < gold.len() {
                learners.links.extract(pair.as_slice(), 0, &mut learners.other);
                let score = learners.links.score(&learners.other);
                let is_gold = gold[i].head() == Some(j);
                // A true link that scores below zero gets no update: that is what defers it.
                if !is_gold || score >= 0.0 {
                    learners.links.classify(&learners.other, score, is_gold);
                }
                if !is_gold || score < LEARNED_SCORE {
                    break;
                }
            }
            learners.learn_type(&pair, gold[i].kind());
            links[i] = gold[i];
            pairs.attach(i, gold[i]);
            stack.pop();
        }
    }
}
