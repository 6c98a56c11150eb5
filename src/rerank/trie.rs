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
}

impl Default for Trie {
    fn default() -> Self {
        Self {
            children: FxHashMap::default(),
            origins: vec![(0, Step { up: 0, label: 0 })],
            has_children: vec![false],
        }
    }
}

impl Trie {
    pub const BYTES_PER_SUBTREE: usize = 64;

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// Adds a subtree's extension, unless it is there.
    pub fn extension(&mut self, subtree: SubtreeId, step: Step) -> SubtreeId {
        *self.children.entry((subtree, step)).or_insert_with(|| {
            self.origins.push((subtree, step));
            self.has_children.push(false);
            self.has_children[subtree as usize] = true;
            self.origins.len() as SubtreeId - 1
        })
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
        self.found.clear();
        forest.roots(|step, node| {
            self.found.extend(trie.children.get(&(0, step)).map(|&id| (id, node)))
        });
        self.descend(trie, forest, 0, None, &mut visit);
    }

    /// Deals with `found[first..]`, which extend a subtree whose rightmost leaf has this depth.
    fn descend(
        &mut self,
        trie: &Trie,
        forest: &Forest,
        first: usize,
        depth: Option<u8>,
        visit: &mut impl FnMut(SubtreeId, &[NodeId]),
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
            visit(subtree, &self.leaves);
            if trie.has_children[subtree as usize] {
                let depth = depth.map_or(0, |depth| depth + 1 - trie.origin(subtree).1.up);
                forest.extend(&self.leaves, depth, &mut self.marks, |step, node| {
                    self.found.extend(trie.children.get(&(subtree, step)).map(|&id| (id, node)));
                });
                self.descend(trie, forest, start, Some(depth), visit);
            }
        }
    }
}
