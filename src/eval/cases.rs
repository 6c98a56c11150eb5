//! Scores case labels. A label is right on a right arc, with its case and its direction.

use super::tally::Tally;
use crate::sentence::{Case, CaseLabel};

/// An arc's label, and whether its dependent hides the case behind は or も.
#[derive(Clone, Copy)]
pub struct Labelled {
    pub label: CaseLabel,
    pub is_hidden: bool,
}

#[derive(Default)]
pub struct CaseScores {
    pub all: Tally,
    pub by_group: [Tally; Self::GROUPS.len()],
    pub by_case: [Tally; Case::NAMES.len()],
}

impl CaseScores {
    pub const GROUPS: [&str; 3] = ["plain", "は/も", "relative"];

    /// Whether both sides have labels.
    pub fn are_comparable(&self) -> bool {
        self.all.gold > 0 && self.all.system > 0
    }

    pub fn count(
        &mut self,
        Labelled { label, is_hidden }: Labelled,
        field: fn(&mut Tally) -> &mut u64,
    ) {
        let group = if label.is_relative { 2 } else { usize::from(is_hidden) };
        for tally in
            [&mut self.all, &mut self.by_group[group], &mut self.by_case[label.case.number()]]
        {
            *field(tally) += 1;
        }
    }
}
