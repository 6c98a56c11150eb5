//! Labelled ordered trees, and the rightmost extension of a subtree within them (definition 5).

pub type NodeId = u32;
const NONE: NodeId = NodeId::MAX;

#[derive(Clone, Copy)]
struct Node {
    label: u32,
    tree: u32,
    parent: NodeId,
    first_child: NodeId,
    last_child: NodeId,
    next_sibling: NodeId,
}

/// One step of rightmost extension: a new last child for the node `up` steps above the rightmost
/// leaf. The first step of a subtree is its root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub up: u8,
    pub label: u32,
}

#[derive(Default)]
pub struct Forest {
    nodes: Vec<Node>,
    trees: u32,
}

/// Remembers which nodes one pass of [`Forest::extend`] has met.
#[derive(Default)]
pub struct Marks {
    passes: Vec<u32>,
    pass: u32,
}

impl Forest {
    pub const BYTES_PER_NODE: usize = size_of::<Node>() + size_of::<u32>();

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.trees = 0;
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Makes a node of the current tree, as yet without a parent.
    pub fn node(&mut self, label: u32) -> NodeId {
        let (parent, first_child, last_child, next_sibling) = (NONE, NONE, NONE, NONE);
        self.nodes.push(Node {
            label,
            tree: self.trees,
            parent,
            first_child,
            last_child,
            next_sibling,
        });
        self.nodes.len() as NodeId - 1
    }

    /// Makes `child` the last child of `parent`.
    pub fn adopt(&mut self, parent: NodeId, child: NodeId) {
        self.nodes[child as usize].parent = parent;
        match std::mem::replace(&mut self.nodes[parent as usize].last_child, child) {
            NONE => self.nodes[parent as usize].first_child = child,
            elder => self.nodes[elder as usize].next_sibling = child,
        }
    }

    pub fn end_tree(&mut self) {
        self.trees += 1;
    }

    /// Becomes a copy of some whole trees of another forest.
    pub fn copy_trees(&mut self, other: &Self, nodes: std::ops::Range<usize>) {
        let (nodes, first) = (&other.nodes[nodes.clone()], nodes.start as NodeId);
        let moved = |id| if id == NONE { NONE } else { id - first };
        self.clear();
        self.nodes.extend(nodes.iter().map(|node| Node {
            label: node.label,
            tree: node.tree - nodes[0].tree,
            parent: moved(node.parent),
            first_child: moved(node.first_child),
            last_child: moved(node.last_child),
            next_sibling: moved(node.next_sibling),
        }));
    }

    pub fn tree_of(&self, node: NodeId) -> usize {
        self.nodes[node as usize].tree as usize
    }

    /// The node so many steps above another.
    pub fn ancestor(&self, node: NodeId, steps: u8) -> NodeId {
        (0..steps).fold(node, |node, _| self.nodes[node as usize].parent)
    }

    /// A hash for each node, of all that lies within so many steps below it.
    pub fn shapes(&self, depth: u8) -> Vec<u64> {
        let own = Vec::from_iter(self.nodes.iter().map(|node| u64::from(node.label)));
        (0..depth).fold(own, |shallower, _| {
            let shape = |node: &Node| {
                let (mut shape, mut child) = (u64::from(node.label), node.first_child);
                while child != NONE {
                    shape = (shape.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31)
                        ^ shallower[child as usize])
                        .wrapping_mul(0xd1b5_4a32_d192_ed03);
                    child = self.nodes[child as usize].next_sibling;
                }
                shape
            };
            self.nodes.iter().map(shape).collect()
        })
    }

    /// Visits each subtree of one node.
    pub fn roots(&self, mut visit: impl FnMut(Step, NodeId)) {
        self.nodes
            .iter()
            .zip(0..)
            .for_each(|(node, id)| visit(Step { up: 0, label: node.label }, id));
    }

    /// Visits the rightmost extensions of a subtree, each with its new rightmost leaf. `leaves` are
    /// the places of the subtree's rightmost leaf, tree by tree, and `depth` is that leaf's. No node
    /// is visited twice for one value of `up`, so the time is linear in the size of the forest.
    pub fn extend(
        &self,
        leaves: &[NodeId],
        depth: u8,
        marks: &mut Marks,
        mut visit: impl FnMut(Step, NodeId),
    ) {
        if marks.passes.len() < self.len() || marks.pass > u32::MAX - 256 {
            *marks = Marks { passes: vec![0; self.len()], pass: 0 };
        }
        for up in 0..=depth {
            marks.pass += 1;
            for &leaf in leaves {
                let below = (1..up)
                    .fold(&self.nodes[leaf as usize], |node, _| &self.nodes[node.parent as usize]);
                let mut next = if up == 0 { below.first_child } else { below.next_sibling };
                while next != NONE && marks.passes[next as usize] != marks.pass {
                    marks.passes[next as usize] = marks.pass;
                    let node = &self.nodes[next as usize];
                    visit(Step { up, label: node.label }, next);
                    next = node.next_sibling;
                }
            }
        }
    }
}
