//! The dependents of each node of a tree.

const NONE: u32 = u32::MAX;

/// For each node, its first dependent and its head's next.
pub struct Relatives(Vec<(u32, u32)>);

impl Relatives {
    /// Each head is one of the nodes.
    pub fn new(count: usize, head: impl Fn(usize) -> Option<usize>) -> Self {
        let mut relatives = vec![(NONE, NONE); count];
        for (node, head) in (0..count).rev().filter_map(|node| Some((node, head(node)?))) {
            relatives[node].1 = std::mem::replace(&mut relatives[head].0, node as u32);
        }
        Self(relatives)
    }

    /// In order.
    pub fn of(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let present = |node: u32| (node != NONE).then_some(node as usize);
        std::iter::successors(present(self.0[node].0), move |&node| present(self.0[node].1))
    }
}
