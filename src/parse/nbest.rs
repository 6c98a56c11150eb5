//! The likeliest trees of a sentence of bunsetsu, right to left with a beam. Any link may differ
//! from the ordinary parse, which only tells each dependent's children.

use super::Judge;
use super::alternatives::{self, grow};
use crate::feature::{Family, Pairs};
use crate::sentence::Link;

#[derive(Clone)]
pub struct Tree {
    pub log_probability: f32,
    pub links: Vec<Link>,
    families: Vec<Family>,
}

/// At most `count` trees, the best first. `pairs` has the sentence with no link decided.
pub fn best_trees(
    judge: &mut Judge<'_>,
    pairs: &mut Pairs,
    parse: &[Link],
    count: usize,
) -> Vec<Tree> {
    alternatives::show_children(judge, pairs, parse);
    let families = (0..parse.len()).map(Family::alone).collect();
    let mut beam =
        vec![Tree { log_probability: 0.0, links: vec![Link::OPEN; parse.len()], families }];
    let (mut heads, mut candidates) = (Vec::new(), Vec::new());
    for i in (0..parse.len().saturating_sub(1)).rev() {
        candidates.clear();
        for (index, tree) in beam.iter().enumerate() {
            alternatives::weigh(judge, pairs, &tree.families, i, &mut heads);
            candidates.extend(
                heads
                    .iter()
                    .map(|head| (tree.log_probability + head.log_probability, index, head.link)),
            );
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        candidates.truncate(count.max(LEAST_WIDTH));
        // A tree's last successor takes it over, so a long sentence is seldom copied.
        let mut uses = vec![0; beam.len()];
        candidates.iter().for_each(|candidate| uses[candidate.1] += 1);
        let mut trees: Vec<_> = beam.drain(..).map(Some).collect();
        for &(log_probability, index, link) in &candidates {
            uses[index] -= 1;
            let tree = if uses[index] == 0 { trees[index].take() } else { trees[index].clone() };
            let (Some(mut tree), Some(head)) = (tree, link.head()) else { continue };
            (tree.log_probability, tree.links[i]) = (log_probability, link);
            grow(pairs, &mut tree.families, i, head);
            beam.push(tree);
        }
    }
    beam.truncate(count);
    beam
}

/// A short list is the start of a longer one.
const LEAST_WIDTH: usize = 8;
