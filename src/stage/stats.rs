//! What `--stats` counts.

use std::fmt;

use crate::sentence::Proof;

/// The classes of Hirakawa's figure 9, by their most subproblems, after that of just one.
const SUBPROBLEM_CLASSES: [(&str, u32); 6] =
    [("1", 1), ("2-5", 5), ("6-10", 10), ("11-15", 15), ("16-25", 25), ("26+", u32::MAX)];

#[derive(Default)]
pub struct Stats {
    pub sentences: u64,
    pub calls: u64,
    decided: u64,
    deferred: u64,
    by_proof: [u64; Proof::ALL.len()],
    by_subproblems: [u64; SUBPROBLEM_CLASSES.len()],
    most_subproblems: u32,
}

impl Stats {
    /// Counts a pass that started and ended with so many open links.
    pub(super) fn note_pass(&mut self, open_before: u64, open: u64) {
        self.decided += open_before.saturating_sub(open);
        self.deferred += open;
    }

    pub fn note_search(&mut self, proof: Proof, subproblems: u32) {
        self.by_proof[proof as usize] += 1;
        self.by_subproblems[SUBPROBLEM_CLASSES.partition_point(|class| class.1 < subproblems)] += 1;
        self.most_subproblems = self.most_subproblems.max(subproblems);
    }

    pub fn add(&mut self, other: Self) {
        self.sentences += other.sentences;
        self.calls += other.calls;
        self.decided += other.decided;
        self.deferred += other.deferred;
        let counts = self.by_proof.iter_mut().chain(&mut self.by_subproblems);
        counts
            .zip(other.by_proof.into_iter().chain(other.by_subproblems))
            .for_each(|(sum, more)| *sum += more);
        self.most_subproblems = self.most_subproblems.max(other.most_subproblems);
    }

    /// The warnings that are printed even without `--stats`.
    pub fn warning(&self) -> Option<String> {
        let [_, unproven, infeasible] = self.by_proof;
        (unproven + infeasible > 0).then(|| {
            format!(
                "warning: sentences marked unproven: {unproven}; marked infeasible: {infeasible}"
            )
        })
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "sentences={} calls={}", self.sentences, self.calls)?;
        if self.most_subproblems == 0 {
            return write!(f, " decided={} deferred={}", self.decided, self.deferred);
        }
        for (proof, count) in Proof::ALL.iter().zip(self.by_proof) {
            write!(f, " {}={count}", proof.name())?;
        }
        for ((class, _), count) in SUBPROBLEM_CLASSES.iter().zip(self.by_subproblems) {
            write!(f, " subproblems:{class}={count}")?;
        }
        write!(f, " subproblems:most={}", self.most_subproblems)
    }
}
