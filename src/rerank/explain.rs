//! Tells a person which subtrees decided between two analyses.

use std::collections::HashMap;

use super::forest::Step;
use super::{Scorer, Weights};
use crate::sentence::{AnySentence, Task};

/// Writes a subtree as `parent(child child(grandchild))`.
fn show(steps: &[Step], names: &HashMap<u32, String>) -> String {
    let (mut shown, mut depth) = (String::new(), 0);
    for step in steps {
        match step.up {
            _ if shown.is_empty() => {}
            0 => (shown, depth) = (shown + "(", depth + 1),
            up => (shown, depth) = (shown + &")".repeat(usize::from(up) - 1) + " ", depth + 1 - up),
        }
        shown += names.get(&step.label).map_or("?", String::as_str);
    }
    shown + &")".repeat(depth.into())
}

impl Scorer {
    /// The subtrees that one of two analyses has more often than the other, each with what it adds
    /// to the lead of the first. The largest come first.
    pub fn reasons(
        &mut self,
        weights: &Weights,
        task: Task,
        sentence: &AnySentence<'_>,
        [first, second]: [usize; 2],
    ) -> Vec<(f32, String)> {
        self.encoder.forest.clear();
        self.encoder.names = Some(HashMap::new());
        self.encoder.add_list(task, sentence);
        let (names, forest) = (self.encoder.names.take().unwrap_or_default(), &self.encoder.forest);
        let mut reasons = Vec::new();
        self.matcher.find(&weights.trie, forest, |subtree, leaves| {
            let count =
                |tree| leaves.iter().filter(|&&leaf| forest.tree_of(leaf) == tree).count() as f32;
            let lead = (count(first) - count(second)) * weights.weights[subtree as usize];
            if lead != 0.0 {
                reasons.push((lead, show(&weights.trie.steps(subtree), &names)));
            }
        });
        reasons.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        reasons
    }
}
