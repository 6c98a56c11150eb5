//! A set of subtrees as a trie of their steps, and the search for them in a tree (section 3.2).

use rustc_hash::FxHashMap;

use super::forest::{Forest, Marks, NodeId, Step};

/// A subtree in a trie. 0 is the empty one.
pub type SubtreeId = u32;

pub struct Trie {
    children: FxHashMap<(SubtreeId, Step), SubtreeId>,
    /// For each subtree, the one that it extends and how.
    origins: Vec<(SubtreeId, Step)>,
    has_children: Vec<bool>,
    /// For each subtree, the depth of its rightmost leaf plus one.
    levels: Vec<u8>,
    most_levels: u8,
    /// A bit for the hash of each key of `children`. Most steps that a tree offers are not in the trie.
    known: Box<[u64; FILTER_WORDS]>,
}

const FILTER_WORDS: usize = 1 << 13;

/// The word and the bit of the filter for a step.
#[inline(always)]
fn filter_bit(subtree: SubtreeId, Step { up, label }: Step) -> (usize, u64) {
    let hash = (u64::from(subtree) << 32 | u64::from(label << 4 | u32::from(up)))
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((hash >> 51) as usize % FILTER_WORDS, 1 << (hash >> 45 & 63))
}

impl Default for Trie {
    fn default() -> Self {
        Self {
            children: FxHashMap::default(),
            origins: vec![(0, Step { up: 0, label: 0 })],
            has_children: vec![false],
            levels: vec![0],
            most_levels: 0,
            known: Box::new([0; FILTER_WORDS]),
        }
    }
}

impl Trie {
    pub const BYTES_PER_SUBTREE: usize = 64;

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// How far below its root any subtree reaches.
    pub fn depth(&self) -> u8 {
        self.most_levels.saturating_sub(1)
    }

    /// Adds a subtree's extension, unless it is there.
    pub fn extension(&mut self, subtree: SubtreeId, step: Step) -> SubtreeId {
        *self.children.entry((subtree, step)).or_insert_with(|| {
            let (word, bit) = filter_bit(subtree, step);
            self.known[word] |= bit;
            self.origins.push((subtree, step));
            let levels = self.levels[subtree as usize].saturating_sub(step.up) + 1;
            self.levels.push(levels);
            self.most_levels = self.most_levels.max(levels);
            self.has_children.push(false);
            self.has_children[subtree as usize] = true;
            self.origins.len() as SubtreeId - 1
        })
    }

    #[inline(always)]
    fn child(&self, subtree: SubtreeId, step: Step) -> Option<SubtreeId> {
        let (word, bit) = filter_bit(subtree, step);
        (self.known[word] & bit != 0).then(|| self.children.get(&(subtree, step)).copied())?
    }

    pub fn insert(&mut self, steps: &[Step]) -> SubtreeId {
        steps.iter().fold(0, |subtree, &step| self.extension(subtree, step))
    }

    pub fn origin(&self, subtree: SubtreeId) -> (SubtreeId, Step) {
        self.origins[subtree as usize]
    }

    pub fn steps(&self, mut subtree: SubtreeId) -> Vec<Step> {
        let mut steps = Vec::new();
        while subtree != 0 {
            let step;
            (subtree, step) = self.origin(subtree);
            steps.push(step);
        }
        steps.reverse();
        steps
    }
}

/// Scratch space for matching.
#[derive(Default)]
pub struct Matcher {
    marks: Marks,
    /// Subtrees and the places of their rightmost leaves, for each level of the search.
    found: Vec<(SubtreeId, NodeId)>,
    leaves: Vec<NodeId>,
}

impl Matcher {
    /// Visits each subtree of the trie that is in the forest, with the places of its rightmost leaf.
    pub fn find(
        &mut self,
        trie: &Trie,
        forest: &Forest,
        mut visit: impl FnMut(SubtreeId, &[NodeId]),
    ) {
        self.find_below(trie, forest, |_| true, |subtree, _, leaves| visit(subtree, leaves));
    }

    /// The same for those whose root is `wanted`, each also with the depth of that leaf.
    pub fn find_below(
        &mut self,
        trie: &Trie,
        forest: &Forest,
        mut wanted: impl FnMut(NodeId) -> bool,
        mut visit: impl FnMut(SubtreeId, u8, &[NodeId]),
    ) {
        self.found.clear();
        forest.roots(|step, node| {
            self.found.extend(wanted(node).then(|| Some((trie.child(0, step)?, node))).flatten())
        });
        self.descend(trie, forest, 0, &mut visit);
    }

    /// Deals with `found[first..]`, which all extend one subtree.
    fn descend(
        &mut self,
        trie: &Trie,
        forest: &Forest,
        first: usize,
        visit: &mut impl FnMut(SubtreeId, u8, &[NodeId]),
    ) {
        self.found[first..]
            .sort_unstable_by_key(|&(subtree, node)| u64::from(subtree) << 32 | u64::from(node));
        while let Some(&(subtree, _)) = self.found[first..].last() {
            let start = first
                + self.found[first..]
                    .iter()
                    .rposition(|other| other.0 != subtree)
                    .map_or(0, |at| at + 1);
            self.leaves.clear();
            self.leaves.extend(self.found.drain(start..).map(|(_, node)| node));
            let depth = trie.levels[subtree as usize] - 1;
            visit(subtree, depth, &self.leaves);
            if trie.has_children[subtree as usize] {
                forest.extend(&self.leaves, depth, &mut self.marks, |step, node| {
                    self.found.extend(trie.child(subtree, step).map(|id| (id, node)));
                });
                self.descend(trie, forest, start, visit);
            }
        }
    }
}
