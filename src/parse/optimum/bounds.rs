//! The lower bound l(P) and the upper bound g(P) of a subproblem. Branching only ever removes the
//! heaviest arc that a set has left, so a subproblem is the first position left in each set, and
//! those positions are its maximum tree too.

use super::graph::{Choice, Sets};

/// How many dead ends one search for a feasible tree may meet. Giving up costs only a bound.
const MOST_DEAD_ENDS: usize = 200;

pub enum Feasible {
    Tree(Choice),
    None,
    Unknown,
}

pub struct UpperBound {
    pub weight: f64,
    /// Two sets whose arcs in the maximum tree conflict, the heaviest such. Without any, that tree
    /// is the subproblem's best.
    pub conflict: Option<[usize; 2]>,
}

pub struct Bounds<'a> {
    pub sets: &'a Sets,
    /// How many pairs of arcs have been compared, or at most that.
    pub work: u64,
}

impl Bounds<'_> {
    /// Figure 4: takes the heaviest arc of each set that fits those before it, and backtracks.
    /// Section 5.2: given the `parent`'s tree, goes on from where that search stood.
    pub fn feasible(&mut self, first: &[u32], parent: Option<&[u32]>) -> Feasible {
        let shared =
            parent.unwrap_or_default().iter().zip(first).take_while(|(was, now)| was >= now);
        let mut tree: Choice = shared.map(|(&position, _)| position).collect();
        let mut arcs: Vec<_> = self.sets.chosen(&tree).map(|entry| entry.0).collect();
        let (mut resumed_at, mut dead_ends) = (None, 0);
        while let Some(&start) = first.get(tree.len()) {
            let set = tree.len();
            // Where every arc of a set is ruled out, the search jumps back to the latest arc to blame.
            // Once an arc of the set has been taken, any earlier arc may be to blame.
            let mut culprit = resumed_at.and(set.checked_sub(1));
            let mut position = resumed_at.take().unwrap_or(start);
            while let Some(arc) = self.sets.arc(set, position) {
                self.work += set as u64;
                let Some(earlier) = arcs.iter().position(|other| arc.conflicts_with(other)) else {
                    tree.push(position);
                    arcs.push(*arc);
                    break;
                };
                (culprit, position) = (culprit.max(Some(earlier)), position + 1);
            }
            if tree.len() == set {
                let Some(culprit) = culprit else { return Feasible::None };
                dead_ends += 1;
                if dead_ends > MOST_DEAD_ENDS {
                    return Feasible::Unknown;
                }
                resumed_at = Some(tree[culprit] + 1);
                tree.truncate(culprit);
                arcs.truncate(culprit);
            }
        }
        Feasible::Tree(tree)
    }

    /// The weight of the maximum tree. Section 5.1: if `is_tight`, less what each conflict must
    /// cost at least. An arc pays for one conflict only, since one change may end several.
    pub fn upper(&mut self, first: &[u32], is_tight: bool) -> UpperBound {
        let arcs: Vec<_> = self.sets.chosen(first).map(|entry| entry.0).collect();
        let cost_of_leaving = |set: usize| {
            self.sets
                .arc(set, first[set] + 1)
                .map_or(f64::INFINITY, |next| arcs[set].weight - next.weight)
        };
        let mut bound = UpperBound { weight: self.sets.weight(first), conflict: None };
        let mut has_paid = vec![false; arcs.len()];
        for (later, arc) in arcs.iter().enumerate() {
            self.work += later as u64;
            let conflicts =
                |&earlier: &usize| !has_paid[earlier] && arc.conflicts_with(&arcs[earlier]);
            let Some(earlier) = (0..later).find(conflicts) else { continue };
            bound.conflict.get_or_insert([earlier, later]);
            if !is_tight {
                break;
            }
            bound.weight -= cost_of_leaving(earlier).min(cost_of_leaving(later));
            (has_paid[earlier], has_paid[later]) = (true, true);
        }
        bound
    }
}
