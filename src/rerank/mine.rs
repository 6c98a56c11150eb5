//! Mines the frequent subtrees of n-best lists by rightmost extension (FREQT, section 3.1), and
//! keeps those that pass the filters of section 2.3.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::forest::{Forest, Marks, NodeId, Step};
use super::trie::Trie;

/// What the miner knows of one tree of the forest. A list's trees are adjacent.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub list: u32,
    /// Whether no other in its list is nearer the gold.
    pub is_best: bool,
    /// Each list counts as one right example and one wrong one, shared among its candidates.
    pub share: f32,
}

pub struct Filters {
    /// In how many lists a subtree must occur.
    pub frequency: u32,
    pub sizes: RangeInclusive<usize>,
    pub chi_square: f64,
}

#[derive(Debug, PartialEq)]
pub struct OutOfMemory;

pub struct Mined {
    pub trie: Trie,
    /// By subtree: the others are there only as the way to these.
    pub is_feature: Vec<bool>,
}

/// Of the table of right and wrong examples with and without a subtree, `total` of each.
pub fn chi_square(right: f64, wrong: f64, total: f64) -> f64 {
    let (with, without) = (right + wrong, 2.0 * total - right - wrong);
    if with <= 0.0 || without <= 1e-6 {
        0.0
    } else {
        2.0 * total * (right - wrong).powi(2) / (with * without)
    }
}

struct Miner<'a> {
    forest: &'a Forest,
    candidates: &'a [Candidate],
    filters: &'a Filters,
    lists: f64,
    free_bytes: usize,
    marks: Marks,
    steps: Vec<Step>,
    mined: Mined,
}

type Extensions = FxHashMap<Step, Vec<NodeId>>;

impl Miner<'_> {
    /// The number of lists that hold the subtree, and its chi-square.
    fn measure(&self, leaves: &[NodeId]) -> (u32, f64) {
        let (mut lists, mut shares, mut last) = (0, [0.0; 2], None);
        for tree in leaves.iter().map(|&leaf| self.forest.tree_of(leaf)) {
            if last != Some(tree) {
                let Candidate { list, is_best, share } = self.candidates[tree];
                lists +=
                    u32::from(last.is_none_or(|last: usize| self.candidates[last].list != list));
                shares[usize::from(is_best)] += f64::from(share);
                last = Some(tree);
            }
        }
        (lists, chi_square(shares[1], shares[0], self.lists))
    }

    fn take(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        self.free_bytes = self.free_bytes.checked_sub(bytes).ok_or(OutOfMemory)?;
        Ok(())
    }

    /// Goes through the extensions of `steps`, whose rightmost leaf has this depth.
    fn search(&mut self, extensions: Extensions, depth: Option<u8>) -> Result<(), OutOfMemory> {
        let is_possible =
            |(_, leaves): &(Step, Vec<NodeId>)| leaves.len() >= self.filters.frequency as usize;
        let mut extensions: Vec<_> = extensions.into_iter().filter(is_possible).collect();
        extensions.sort_unstable_by_key(|extension| extension.0);
        let bytes =
            extensions.iter().map(|extension| extension.1.capacity() * size_of::<NodeId>()).sum();
        self.take(bytes)?;
        for (step, leaves) in extensions {
            let (lists, chi_square) = self.measure(&leaves);
            // No larger subtree is more frequent. The chi-square has no such property.
            if lists < self.filters.frequency {
                continue;
            }
            self.steps.push(step);
            if self.filters.sizes.contains(&self.steps.len())
                && chi_square >= self.filters.chi_square
            {
                let (before, subtree) =
                    (self.mined.trie.len(), self.mined.trie.insert(&self.steps));
                self.take((self.mined.trie.len() - before) * Trie::BYTES_PER_SUBTREE)?;
                self.mined.is_feature.resize(self.mined.trie.len(), false);
                self.mined.is_feature[subtree as usize] = true;
            }
            if self.steps.len() < *self.filters.sizes.end() {
                let (depth, mut larger) =
                    (depth.map_or(0, |depth| depth + 1 - step.up), Extensions::default());
                self.forest.extend(&leaves, depth, &mut self.marks, |step, leaf| {
                    larger.entry(step).or_default().push(leaf)
                });
                self.search(larger, Some(depth))?;
            }
            self.steps.pop();
        }
        self.free_bytes += bytes;
        Ok(())
    }
}

/// Takes no more than about `most_bytes`, besides the forest.
pub fn mine(
    forest: &Forest,
    candidates: &[Candidate],
    filters: &Filters,
    most_bytes: usize,
) -> Result<Mined, OutOfMemory> {
    let mut miner = Miner {
        forest,
        candidates,
        filters,
        lists: candidates.last().map_or(0.0, |last| f64::from(last.list) + 1.0),
        free_bytes: most_bytes,
        marks: Marks::default(),
        steps: Vec::new(),
        mined: Mined { trie: Trie::default(), is_feature: vec![false] },
    };
    let mut roots = Extensions::default();
    forest.roots(|step, node| roots.entry(step).or_default().push(node));
    miner.search(roots, None)?;
    Ok(miner.mined)
}
