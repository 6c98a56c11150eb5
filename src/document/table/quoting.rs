//! Decides, once for a table, what its quotes mean. Each dialect reads a sample, and the one that makes
//! whole rows of it wins.

use super::cells::{Cells, Dialect, Ending};
use super::is_key;
use super::rows::Line;
use crate::document::selection::Quotes;

/// What a dialect has made of some rows.
#[derive(Clone, Copy, Default)]
pub struct Trial {
    rows: usize,
    /// With a stray quote, or the wrong number of cells.
    faulty: usize,
    /// Made of several lines that would each do as a row.
    merged: usize,
    quoted: usize,
    needing_quotes: usize,
    with_bare_quote: usize,
}

/// Whether each line of a row has all the cells of a row, and starts as its first line does.
pub fn is_merged(written: &[u8], separator: u8, width: usize) -> bool {
    let lines = || written.trim_ascii().split(|&byte| byte == b'\n');
    let starts_with_key =
        |line: &[u8]| is_key(line.split(|&byte| byte == separator).next().unwrap_or(line));
    let is_row = |line: &[u8]| {
        memchr::memchr_iter(separator, line).count() + 1 == width
            && (starts_with_key(line) || separator == b'\t' && !starts_with_key(written))
    };
    width > 1 && lines().nth(1).is_some() && lines().all(is_row)
}

impl Trial {
    /// A `width` of 0 is that of the first row. A row that is open at the end of a sample does not count.
    fn of(mut self, dialect: Dialect, mut lines: &[Line], mut width: usize, is_all: bool) -> Self {
        let total = lines.len();
        while let [(first, _), later @ ..] = lines {
            let (mut cells, mut ending, mut length) = (Cells::default(), Ending::GoesOn, 0);
            while ending == Ending::GoesOn && length < lines.len() {
                (ending, length) = (cells.feed(&lines[length].0, dialect), length + 1);
            }
            width = if width == 0 { cells.values.len() } else { width };
            if first.trim_ascii().is_empty() {
                lines = later;
            } else if ending == Ending::GoesOn && !is_all && 2 * length < total {
                break;
            } else if ending != Ending::Row || cells.values.len() != width {
                (self.faulty, lines) = (self.faulty + 1, later);
            } else {
                let written =
                    Vec::from_iter(lines[..length].iter().flat_map(|line| &line.0).copied());
                self.add(&cells, length > 1 && is_merged(&written, dialect.separator, width));
                lines = &lines[length..];
            }
        }
        self
    }

    /// Counts a whole row.
    pub fn add(&mut self, cells: &Cells, is_merged: bool) {
        self.rows += 1;
        self.merged += usize::from(is_merged);
        self.quoted += usize::from(cells.has_quoted && !is_merged);
        self.needing_quotes += usize::from(cells.needs_quotes && !is_merged);
        self.with_bare_quote += usize::from(cells.has_bare_quote);
    }

    /// The best dialect for a sample, after the rows that this has counted.
    pub fn choose(self, separator: u8, sample: &[Line], width: usize, is_all: bool) -> Quotes {
        let [doubled, backslash, none] = [Quotes::Doubled, Quotes::Backslash, Quotes::None]
            .map(|quotes| self.of(Dialect { separator, quotes }, sample, width, is_all));
        let doubts = |trial: Self| 2 * trial.faulty + trial.with_bare_quote;
        let (quotes, best) = match doubts(backslash) < doubts(doubled) {
            true => (Quotes::Backslash, backslash),
            false => (Quotes::Doubled, doubled),
        };
        let is_unquoted = if separator == b'\t' {
            // A program that quotes does so for every cell, or only where it must.
            let against =
                best.faulty.saturating_sub(none.faulty) + best.merged + best.with_bare_quote;
            against >= best.needing_quotes && (against > 0 || 2 * best.quoted <= best.rows)
        } else {
            best.faulty.saturating_sub(none.faulty) + best.merged > best.quoted
        };
        if is_unquoted && none.faulty <= best.faulty.min(none.rows / 20) {
            Quotes::None
        } else {
            quotes
        }
    }
}
