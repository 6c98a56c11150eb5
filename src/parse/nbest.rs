//! The likeliest trees of a sentence of bunsetsu, right to left with a beam. Any link may differ
//! from the ordinary parse, which only tells each dependent's children.

use std::iter::successors;

use rustc_hash::FxHashMap;

use super::Judge;
use super::alternatives::{self, Verdict};
use super::compare::reach;
use crate::feature::{Family, Pairs};
use crate::sentence::Link;

pub struct Tree {
    pub log_probability: f32,
    pub links: Vec<Link>,
}

/// A unit that can still be a head. Hypotheses share the nodes that they have in common, so none is
/// ever copied.
#[derive(Clone, Copy)]
struct Node {
    unit: usize,
    family: Family,
    /// The node of its head.
    above: Option<usize>,
}

#[derive(Clone, Copy)]
struct Hypothesis {
    log_probability: f32,
    /// The node of the leftmost unit that has its link, and that link's place in the trail.
    node: usize,
    step: usize,
}

/// At most `count` trees, the best first. `pairs` has the sentence with no link decided.
pub fn best_trees(
    judge: &mut Judge<'_>,
    pairs: &mut Pairs,
    parse: &[Link],
    count: usize,
) -> Vec<Tree> {
    alternatives::show_children(judge, pairs, parse);
    let (last, width) = (parse.len().saturating_sub(1), count.max(LEAST_WIDTH));
    let mut nodes = vec![Node { unit: last, family: Family::alone(last), above: None }];
    // Each link, with the place of the one to its right.
    let mut trail = vec![(Link::OPEN, None)];
    let mut beam = vec![Hypothesis { log_probability: 0.0, node: 0, step: 0 }];
    let (mut heads, mut candidates) = (Vec::new(), Vec::new());
    // Most hypotheses offer a unit the same few heads.
    let mut verdicts = FxHashMap::default();
    for i in (0..last).rev() {
        verdicts.clear();
        for hypothesis in beam.drain(..) {
            let chain = || {
                successors(Some(hypothesis.node), |&node| nodes[node].above)
                    .take(reach(parse.len(), width))
            };
            alternatives::weigh(
                judge,
                pairs,
                chain().map(|node| (nodes[node].unit, &nodes[node].family)),
                i,
                &mut heads,
                |judge, j, family| {
                    *verdicts
                        .entry((j, *family))
                        .or_insert_with(|| Verdict::of(judge, pairs, (i, j), family, true))
                },
            );
            candidates.extend(heads.iter().zip(chain()).map(|(head, node)| {
                let log_probability = hypothesis.log_probability + head.log_probability;
                (Hypothesis { log_probability, node, ..hypothesis }, head.link)
            }));
        }
        candidates.sort_by(|a, b| b.0.log_probability.total_cmp(&a.0.log_probability));
        for (hypothesis, link) in candidates.drain(..).take(width) {
            let head = nodes[hypothesis.node];
            nodes.push(Node { family: pairs.with_child(head.family, i), ..head });
            nodes.push(Node {
                unit: i,
                family: Family::alone(i).under(head.unit),
                above: Some(nodes.len() - 1),
            });
            trail.push((link, Some(hypothesis.step)));
            beam.push(Hypothesis { node: nodes.len() - 1, step: trail.len() - 1, ..hypothesis });
        }
    }
    let tree = |&Hypothesis { log_probability, step, .. }: &Hypothesis| {
        let steps = successors(Some(step), |&step| trail[step].1);
        Tree { log_probability, links: steps.map(|step| trail[step].0).take(parse.len()).collect() }
    };
    beam.iter().take(count).map(tree).collect()
}

/// A short list is the start of a longer one.
const LEAST_WIDTH: usize = 8;
