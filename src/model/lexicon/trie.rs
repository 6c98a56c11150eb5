//! A double-array trie that is used where it lies in a model file. The crates that offer one either
//! copy it at start-up or step a byte at a time, and none promises to keep its format.

use std::collections::BinaryHeap;
use std::hint::select_unpredictable;
use std::ops::Range;

/// A node is 64 bits: its label, where its children are, and its entries.
const LABEL_BITS: u32 = 16;
const BASE_BITS: u32 = 22;
const FIRST_BITS: u32 = 21;
const FIRST_SHIFT: u32 = LABEL_BITS + BASE_BITS;
const COUNT_SHIFT: u32 = FIRST_SHIFT + FIRST_BITS;
/// The entries of one key.
pub const MOST_HOMOGRAPHS: usize = 31;

/// No key has this label: it is that of a letter which no word has.
pub const NO_LABEL: u16 = u16::MAX;

#[derive(Clone, Copy, Default)]
pub struct Node(u64);

impl Node {
    /// The child with a label is that far after its parent's base. No two nodes share a base, so the
    /// label tells whose child it is. A leaf has the base 0, which no other has.
    pub fn with_base(base: u32) -> Self {
        Self(u64::from(base) << LABEL_BITS)
    }

    pub fn of(bytes: [u8; 8]) -> Self {
        Self(u64::from_le_bytes(bytes))
    }

    pub fn label(self) -> u16 {
        self.0 as u16
    }

    #[inline(always)]
    fn base(self) -> usize {
        (self.0 >> LABEL_BITS) as usize & ((1 << BASE_BITS) - 1)
    }

    #[inline(always)]
    pub fn has_children(self) -> bool {
        self.base() != 0
    }

    /// Where the child with a label would be.
    #[inline(always)]
    pub fn slot_of(self, label: u16) -> usize {
        self.base() + usize::from(label)
    }

    /// Where there is no such child, this gives a node that has no children and no entries.
    #[inline(always)]
    pub fn child_or_leaf(self, nodes: &[[u8; 8]], label: u16) -> Self {
        let child = u64::from_le_bytes(nodes.get(self.slot_of(label)).copied().unwrap_or_default());
        Self(select_unpredictable(child as u16 == label, child, 0))
    }

    #[inline(always)]
    pub fn entry_count(self) -> usize {
        (self.0 >> COUNT_SHIFT) as usize
    }

    #[inline(always)]
    pub fn first_entry(self) -> u32 {
        (self.0 >> FIRST_SHIFT) as u32 & ((1 << FIRST_BITS) - 1)
    }
}

/// The key of one entry. Labels start at 1.
pub struct Key {
    /// Which of the tries that share the array it is in.
    pub root: usize,
    pub labels: Vec<u16>,
    /// How often it is looked up, so that common keys lie together.
    pub frequency: u64,
}

pub struct Tries {
    pub nodes: Vec<u8>,
    /// The base of each root. An empty key is stored under the label 0.
    pub roots: Vec<u32>,
    /// For each entry, its place among the keys that were given.
    pub order: Vec<usize>,
}

#[derive(Clone, Default)]
struct Slot {
    label: Option<u16>,
    is_base: bool,
    base: usize,
    keys: Range<usize>,
}

#[derive(Default)]
struct Array {
    slots: Vec<Slot>,
    /// For each number of children, where the last search for room ended.
    cursors: [usize; 8],
}

impl Array {
    fn place(&mut self, labels: &[u16]) -> usize {
        let first = usize::from(labels[0]);
        let cursor = &mut self.cursors[labels.len().next_power_of_two().ilog2().min(7) as usize];
        let is_free = |slot: usize| self.slots.get(slot).is_none_or(|slot| slot.label.is_none());
        let fits = |&base: &usize| {
            labels.iter().all(|&label| is_free(base + usize::from(label)))
                && self.slots.get(base).is_none_or(|slot| !slot.is_base)
        };
        let base =
            (cursor.saturating_sub(first).max(1)..).find(fits).expect("the array has no end");
        *cursor = (*cursor).max((base + first).saturating_sub(2048));
        let length = self.slots.len().max(base + usize::from(labels[labels.len() - 1]) + 1);
        self.slots.resize(length, Slot::default());
        self.slots[base].is_base = true;
        labels.iter().for_each(|&label| self.slots[base + usize::from(label)].label = Some(label));
        base
    }
}

/// `None` if there are too many keys.
pub fn build(keys: &[Key], root_count: usize) -> Option<Tries> {
    let mut sorted = Vec::from_iter(0..keys.len());
    sorted.sort_by_key(|&key| (keys[key].root, &keys[key].labels));
    let key = |index: usize| &keys[sorted[index]];
    let frequency = |range: Range<usize>| range.map(|index| key(index).frequency).sum::<u64>();

    // Each item is a node whose children are yet to be placed: its keys, its depth and its slot.
    let (mut array, mut roots, mut waiting) =
        (Array::default(), vec![0; root_count], BinaryHeap::new());
    for root in 0..root_count {
        let start = sorted.partition_point(|&key| keys[key].root < root);
        let end = sorted.partition_point(|&key| keys[key].root <= root);
        waiting.extend((start < end).then_some((u64::MAX, start, end, 0, None)));
    }
    while let Some((_, start, end, depth, slot)) = waiting.pop() {
        let label = |index: usize| key(index).labels.get(depth).copied().unwrap_or(0);
        let starts = Vec::from_iter(
            (start..end).filter(|&index| index == start || label(index) != label(index - 1)),
        );
        let base = array.place(&Vec::from_iter(starts.iter().map(|&index| label(index))));
        match slot {
            Some(slot) => array.slots.get_mut::<usize>(slot)?.base = base,
            None => roots[key(start).root] = base as u32,
        }
        for (&first, &last) in starts.iter().zip(starts[1..].iter().chain([&end])) {
            let longer =
                (first..last).find(|&index| key(index).labels.len() > depth + 1).unwrap_or(last);
            let child = base + usize::from(label(first));
            array.slots[child].keys = first..longer.min(first + MOST_HOMOGRAPHS);
            waiting.extend(
                (longer < last)
                    .then(|| (frequency(longer..last), longer, last, depth + 1, Some(child))),
            );
        }
    }

    let (mut nodes, mut order) = (Vec::new(), Vec::new());
    for Slot { label, base, keys, .. } in &array.slots {
        let entries =
            if keys.is_empty() { 0 } else { (keys.len() << FIRST_BITS | order.len()) as u64 };
        let node = (entries << BASE_BITS | *base as u64) << LABEL_BITS
            | u64::from(label.unwrap_or(NO_LABEL - 1));
        nodes.extend(node.to_le_bytes());
        order.extend(&sorted[keys.clone()]);
    }
    (array.slots.len() < 1 << BASE_BITS && order.len() < 1 << FIRST_BITS).then_some(Tries {
        nodes,
        roots,
        order,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_finds_its_entries_and_no_others() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random_key = |_| Key {
            root: rng.usize(..2),
            labels: (0..rng.usize(1..5)).map(|_| rng.u16(1..40)).collect(),
            frequency: rng.u64(..9),
        };
        let keys = Vec::from_iter((0..4000).map(&mut random_key));
        let Tries { nodes, roots, order } = build(&keys[..2000], 2).unwrap();
        for key in &keys {
            let walk = |node: Node, &label: &u16| node.child_or_leaf(nodes.as_chunks().0, label);
            let node = key.labels.iter().fold(Node::with_base(roots[key.root]), walk);
            let found = &order[node.first_entry() as usize..][..node.entry_count()];
            let same = (0..2000).filter(|&other| {
                (keys[other].root, &keys[other].labels) == (key.root, &key.labels)
            });
            assert_eq!(found, Vec::from_iter(same));
        }
    }
}
