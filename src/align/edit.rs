//! The cheapest edit from one run of tokens to another.

use std::ops::Range;

use super::spelling::Spelling;
use crate::sentence::Group;

/// How far from the diagonal the search strays, in tokens. Shorter sentences are searched whole.
const BAND: usize = 64;
/// Longer tokens are compared by their beginnings.
const MOST_CHARS: usize = 64;

/// The length in characters of the longest substring that two tokens share.
pub fn shared_substring(a: &str, b: &str) -> usize {
    let (mut runs, mut longest) = ([0; MOST_CHARS], 0);
    for x in a.chars().take(MOST_CHARS) {
        let mut diagonal = 0;
        for (run, y) in runs.iter_mut().zip(b.chars()) {
            diagonal = std::mem::replace(run, if x == y { diagonal + 1 } else { 0 });
            longest = longest.max(*run);
        }
    }
    longest
}

/// 1 less the ratio of what they share to the longer. When one token holds the other, that ratio
/// is the ratio of their lengths; when they share nothing, the cost is 1 like any other edit's.
fn substitution_cost(a: &str, b: &str) -> f32 {
    if a == b {
        return 0.0;
    }
    let longer = a.chars().count().max(b.chars().count());
    1.0 - shared_substring(a, b) as f32 / longer as f32
}

#[derive(Clone, Copy)]
enum Step {
    Substitute,
    Delete,
    Insert,
}

/// One row of the table: the cells within the band.
struct Row {
    columns: Range<usize>,
    cells: Vec<(f32, Step)>,
}

impl Row {
    fn cell(&self, column: usize) -> Option<&(f32, Step)> {
        self.cells.get(column.checked_sub(self.columns.start)?)
    }
}

/// The edits in order, each a group of at most one token a side. `within.from` is not empty.
pub fn cheapest_edits(from: &Spelling, to: &Spelling, within: &Group) -> Vec<Group> {
    let (n, m) = (within.from.len(), within.to.len());
    let (first_from, first_to) = (within.from.start, within.to.start);
    let mut rows: Vec<Row> = Vec::with_capacity(n + 1);
    for i in 0..=n {
        let columns = (i * m / n).saturating_sub(BAND)..((i + 1) * m / n + BAND).min(m) + 1;
        let mut row = Row { cells: Vec::with_capacity(columns.len()), columns: columns.clone() };
        for j in columns {
            let cost_at = |row: Option<&Row>, column: Option<usize>| Some(row?.cell(column?)?.0);
            let substitution = cost_at(rows.last(), j.checked_sub(1)).map(|cost| {
                cost + substitution_cost(from.token(first_from + i - 1), to.token(first_to + j - 1))
            });
            let options = [
                (substitution, Step::Substitute),
                (cost_at(rows.last(), Some(j)).map(|cost| cost + 1.0), Step::Delete),
                (cost_at(Some(&row), j.checked_sub(1)).map(|cost| cost + 1.0), Step::Insert),
            ];
            let possible = options.into_iter().filter_map(|(cost, step)| Some((cost?, step)));
            row.cells.push(
                possible.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, Step::Substitute)),
            );
        }
        rows.push(row);
    }

    let (mut edits, mut i, mut j) = (Vec::new(), n, m);
    while i + j > 0 {
        let (taken, given) = match rows[i].cell(j).expect("the path stays in the band").1 {
            Step::Substitute => (1, 1),
            Step::Delete => (1, 0),
            Step::Insert => (0, 1),
        };
        edits.push(Group {
            from: first_from + i - taken..first_from + i,
            to: first_to + j - given..first_to + j,
        });
        (i, j) = (i - taken, j - given);
    }
    edits.reverse();
    edits
}

/// The length in characters of the longest subsequence that two stretches of text share.
pub fn shared_subsequence(a: &str, b: &str) -> usize {
    let (a, b): (Vec<char>, Vec<char>) = (a.chars().collect(), b.chars().collect());
    let prefix = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[prefix..], &b[prefix..]);
    let suffix = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[..a.len() - suffix], &b[..b.len() - suffix]);
    let mut lengths = [0; 4 * MOST_CHARS];
    for x in a.iter().take(lengths.len()) {
        let (mut diagonal, mut left) = (0, 0);
        for (length, y) in lengths.iter_mut().zip(b) {
            left = if x == y { diagonal + 1 } else { left.max(*length) };
            diagonal = std::mem::replace(length, left);
        }
    }
    prefix + suffix + lengths.into_iter().max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_substitution_costs_by_the_ratio_of_lengths() {
        assert_near(substitution_cost("can't", "ca"), 1.0 - 2.0 / 5.0);
        assert_near(substitution_cost("と", "として"), 1.0 - 1.0 / 3.0);
        assert_near(substitution_cost("colour", "color"), 1.0 - 4.0 / 6.0);
        assert_near(substitution_cost("cat", "dog"), 1.0);
        assert_near(substitution_cost("cat", "cat"), 0.0);
        assert_eq!(shared_subsequence("colour", "color"), 5);
    }
}
