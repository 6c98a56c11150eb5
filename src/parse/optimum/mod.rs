//! The heaviest well-formed tree of a graph, by branch and bound (Hirakawa 2002, figure 5).

mod bounds;
mod graph;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashSet};

use crate::sentence::Proof;
use bounds::{Bounds, Feasible};
pub use graph::{Arc, Slot};
use graph::{Choice, Sets};

/// A subproblem of a very long sentence costs as much as many of an ordinary one, so the budget
/// also allows only this many comparisons of arcs for each subproblem in it.
const WORK_PER_SUBPROBLEM: u64 = 50_000;

#[derive(Clone, Copy)]
pub struct Search {
    /// The most subproblems for one sentence.
    pub budget: u32,
    /// Without the tighter bound and the shared work of the paper's section 5.
    pub plain_search: bool,
}

pub struct Solution {
    /// The indices of its arcs, in the order of their dependents, and its weight.
    pub tree: Option<(Vec<usize>, f64)>,
    pub proof: Proof,
    pub subproblems: u32,
}

/// A subproblem that is yet to be branched.
struct Active {
    upper_bound: f64,
    first: Choice,
    feasible: Option<Choice>,
    conflict: [usize; 2],
}

impl Ord for Active {
    fn cmp(&self, other: &Self) -> Ordering {
        self.upper_bound.total_cmp(&other.upper_bound)
    }
}

impl PartialOrd for Active {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Active {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Active {}

struct State<'a> {
    bounds: Bounds<'a>,
    is_refined: bool,
    /// The paper's A, z and O.
    active: BinaryHeap<Active>,
    best_weight: f64,
    best: Option<Choice>,
    subproblems: u32,
}

impl State<'_> {
    fn offer(&mut self, tree: &[u32]) {
        let weight = self.bounds.sets.weight(tree);
        if weight > self.best_weight {
            (self.best_weight, self.best) = (weight, Some(tree.into()));
        }
    }

    /// Steps 3 to 5: bounds a new subproblem, and makes it active unless that settles it.
    fn bound(&mut self, first: Choice, parent_tree: Option<&[u32]>) {
        self.subproblems += 1;
        let upper = self.bounds.upper(&first, self.is_refined);
        let Some(conflict) = upper.conflict else { return self.offer(&first) };
        if upper.weight <= self.best_weight {
            return;
        }
        let feasible = match self.bounds.feasible(&first, parent_tree.filter(|_| self.is_refined)) {
            Feasible::None => return,
            Feasible::Unknown => None,
            Feasible::Tree(tree) => Some(tree),
        };
        feasible.iter().for_each(|tree| self.offer(tree));
        self.active.push(Active { upper_bound: upper.weight, first, feasible, conflict });
    }
}

/// For arcs that do not cross: takes the heaviest first, unless its case is filled. That proves nothing.
pub fn greedy_labels(nodes: usize, arcs: &[Arc]) -> Solution {
    let mut order = Vec::from_iter(0..arcs.len());
    order.sort_by(|&a, &b| arcs[b].weight.total_cmp(&arcs[a].weight));
    let (mut chosen, mut filled, mut weight) = (vec![None; nodes - 1], HashSet::new(), 0.0);
    for index in order {
        let arc = arcs[index];
        if chosen[arc.dependent].is_none()
            && arc.slot.is_none_or(|slot| filled.insert((slot.predicate, slot.case)))
        {
            (chosen[arc.dependent], weight) = (Some(index), weight + arc.weight);
        }
    }
    let tree = chosen.into_iter().collect::<Option<_>>().map(|arcs| (arcs, weight));
    Solution { tree, proof: Proof::Unproven, subproblems: 1 }
}

impl Search {
    pub const USUAL: Self = Self { budget: 2000, plain_search: false };

    /// Each node but the last takes one of its arcs, whose weights are finite.
    pub fn solve(self, nodes: usize, arcs: &[Arc]) -> Solution {
        let Some(sets) = Sets::new(nodes, arcs) else {
            return Solution { tree: None, proof: Proof::Infeasible, subproblems: 1 };
        };
        let mut state = State {
            bounds: Bounds { sets: &sets, work: 0 },
            is_refined: !self.plain_search,
            active: BinaryHeap::new(),
            best_weight: f64::NEG_INFINITY,
            best: None,
            subproblems: 0,
        };
        state.bound(vec![0; sets.len()], None);
        // The same arcs can be removed in several orders.
        let mut seen = HashSet::new();
        let mut is_proven = true;
        while let Some(parent) =
            state.active.pop().filter(|next| next.upper_bound > state.best_weight)
        {
            if state.subproblems + 2 > self.budget
                || state.bounds.work > u64::from(self.budget) * WORK_PER_SUBPROBLEM
            {
                is_proven = false;
                break;
            }
            for set in parent.conflict {
                let mut first = parent.first.clone();
                first[set] += 1;
                if sets.arc(set, first[set]).is_some() && seen.insert(first.clone()) {
                    state.bound(first, parent.feasible.as_deref());
                }
            }
        }

        let tree = state.best.map(|best| {
            let mut indices: Vec<_> = sets.chosen(&best).map(|entry| entry.1).collect();
            indices.sort_unstable_by_key(|&index| arcs[index].dependent);
            (indices, state.best_weight)
        });
        let proof = match (is_proven, &tree) {
            (false, _) => Proof::Unproven,
            (true, Some(_)) => Proof::Optimal,
            (true, None) => Proof::Infeasible,
        };
        Solution { tree, proof, subproblems: state.subproblems }
    }
}
