//! Reranks n-best lists by their subtrees (Kudo and Matsumoto 2003).

mod encode;
mod explain;
mod forest;
pub mod learn;
mod likelihood;
mod mine;
#[cfg(test)]
mod tests;
mod trie;

use rustc_hash::FxHashMap;

use crate::model::Reranker;
use crate::sentence::{AnySentence, Task};
use encode::Encoder;
use forest::{NodeId, Step};
use trie::{Matcher, SubtreeId, Trie};

/// The largest subtree that a model can hold.
pub const MOST_NODES: u8 = 15;

/// Subtrees with their weights.
pub struct Weights {
    trie: Trie,
    weights: Vec<f32>,
}

impl Weights {
    pub fn unpack(reranker: &Reranker) -> Self {
        let (mut trie, mut weights, mut path) = (Trie::default(), vec![0.0], vec![0]);
        for &[shape, weight, a, b, c] in reranker.subtrees.as_chunks().0 {
            path.truncate(usize::from(shape >> 4));
            let step = Step { up: shape & 15, label: u32::from_le_bytes([a, b, c, 0]) };
            path.push(trie.extension(path[path.len() - 1], step));
            weights.resize(trie.len(), f32::from(weight as i8) * reranker.scale);
        }
        Self { trie, weights }
    }

    /// Leaves out the subtrees whose weights round to nothing, unless others extend them.
    fn pack(&self, task: Task, alpha: f32) -> Reranker {
        let scale =
            self.weights.iter().fold(1e-6, |largest: f32, weight| largest.max(weight.abs()))
                / 127.0;
        let mut subtrees = std::collections::BTreeMap::new();
        for (subtree, weight) in
            self.weights.iter().map(|weight| (weight / scale).round() as i8).enumerate()
        {
            if weight != 0 {
                let steps = self.trie.steps(subtree as SubtreeId);
                (1..steps.len())
                    .for_each(|size| _ = subtrees.entry(steps[..size].to_vec()).or_insert(0));
                subtrees.insert(steps, weight);
            }
        }
        let record = |(steps, weight): (Vec<Step>, i8)| {
            let Step { up, label } = steps[steps.len() - 1];
            let [a, b, c, _] = label.to_le_bytes();
            [(steps.len() as u8) << 4 | up, weight as u8, a, b, c]
        };
        Reranker { task, alpha, scale, subtrees: subtrees.into_iter().flat_map(record).collect() }
    }
}

/// Scratch space for scoring lists.
#[derive(Default)]
pub struct Scorer {
    encoder: Encoder,
    matcher: Matcher,
    /// The first node of each shape.
    firsts: FxHashMap<u64, NodeId>,
}

impl Scorer {
    /// The sum of the weights of each analysis's subtrees.
    pub fn subtree_scores(
        &mut self,
        weights: &Weights,
        task: Task,
        sentence: &AnySentence<'_>,
    ) -> Vec<f32> {
        let mut scores = vec![0.0; sentence.listed_scores().len()];
        self.encoder.forest.clear();
        if scores.len() > 1 {
            self.encoder.add_list(task, sentence);
        }
        // The analyses of a list differ in few places, so each shape of node is searched only once.
        let Self { encoder: Encoder { forest, .. }, matcher, firsts } = self;
        firsts.clear();
        let shapes = forest.shapes(weights.trie.depth()).into_iter().zip(0..);
        let alike =
            Vec::from_iter(shapes.map(|(shape, node)| *firsts.entry(shape).or_insert(node)));
        let mut sums = vec![0.0; alike.len()];
        matcher.find_below(
            &weights.trie,
            forest,
            |node| alike[node as usize] == node,
            |subtree, depth, leaves| {
                let weight = weights.weights[subtree as usize];
                leaves
                    .iter()
                    .for_each(|&leaf| sums[forest.ancestor(leaf, depth) as usize] += weight);
            },
        );
        (0..)
            .zip(alike)
            .for_each(|(node, first)| scores[forest.tree_of(node)] += sums[first as usize]);
        scores
    }
}
