//! The rows of CSV and TSV, so that a stray quote spoils no row but its own.

use std::collections::VecDeque;

use super::cells::{Cells, Dialect, Ending, MOST_CELLS};
use super::{Row, is_key};
use crate::document::kind::MOST_RECORD_BYTES;

const STRAY_QUOTE: &str = "a quote in this row opens a cell and does not close it; double each quote within a cell, or add `--quotes none`";
const TOO_WIDE: &str = "this row has more than 20,000 cells; check the file's line breaks";

/// A line with its number.
pub type Line = (Vec<u8>, u64);

pub struct Rows {
    pub dialect: Dialect,
    /// Those of the row in hand.
    lines: Vec<Line>,
    bytes: usize,
    cells: Cells,
    /// A row with a stray quote, which takes the lines up to the next that looks like a row's first.
    broken: Option<Row>,
    /// Which cells of the last whole row were keys.
    keys: Vec<bool>,
}

impl Rows {
    pub fn new(dialect: Dialect) -> Self {
        let (lines, bytes, cells, broken, keys) = Default::default();
        Self { dialect, lines, bytes, cells, broken, keys }
    }

    pub fn is_between_rows(&self) -> bool {
        self.lines.is_empty()
    }

    /// How many cells that row had.
    pub fn width(&self) -> usize {
        self.keys.len()
    }

    fn starts_row(&self, line: &[u8]) -> bool {
        let mut cells = Cells::default();
        let is_whole = cells.feed(line, self.dialect) == Ending::Row;
        let (count, closed) = (cells.values.len(), cells.values.len() - usize::from(!is_whole));
        let fits = |(cell, &key): (&Vec<u8>, &bool)| !key || cell.is_empty() || is_key(cell);
        let has_count = match self.keys.first() {
            Some(true) => count > 1,
            _ => !is_whole || count >= self.keys.len(),
        };
        has_count && cells.values[..closed].iter().zip(&self.keys).all(fits)
    }

    fn take_lines(&mut self) -> (Vec<Line>, Cells) {
        self.bytes = 0;
        (std::mem::take(&mut self.lines), std::mem::take(&mut self.cells))
    }

    /// The row in hand has a stray quote. Gives the lines after its first, which are to be read again.
    fn give_up_row(&mut self, rows: &mut Vec<Row>) -> Vec<Line> {
        let mut lines = self.take_lines().0;
        let (written, line) = lines.remove(0);
        let cells = self.dialect.loose_cells(&written);
        let is_balanced = memchr::memchr_iter(b'"', &written).count().is_multiple_of(2);
        // A tab is hardly ever within a cell, so the cells of TSV are clear without their quotes.
        let is_clear =
            (is_balanced || self.dialect.separator == b'\t') && self.keys.len() == cells.len();
        if !self.keys.contains(&true) && self.keys.len() > 1 {
            self.keys[0] = is_key(&cells[0]);
        }
        let fault =
            (!is_clear).then_some(if cells.len() == MOST_CELLS { TOO_WIDE } else { STRAY_QUOTE });
        match (Row { line, written, cells, fault }) {
            row if is_clear || self.keys.is_empty() => rows.push(row),
            row => self.broken = Some(row),
        }
        lines
    }

    fn take(&mut self, (line, number): Line, rows: &mut Vec<Row>) -> Vec<Line> {
        if self.broken.is_some() && self.starts_row(&line) {
            rows.extend(self.broken.take());
        }
        if let Some(broken) = &mut self.broken {
            broken
                .written
                .extend(line.iter().take(MOST_RECORD_BYTES.saturating_sub(broken.written.len())));
            return Vec::new();
        } else if self.is_between_rows() && line.trim_ascii().is_empty() {
            return Vec::new();
        }
        let ending = self.cells.feed(&line, self.dialect);
        self.bytes += line.len();
        self.lines.push((line, number));
        match ending {
            Ending::GoesOn if self.bytes <= MOST_RECORD_BYTES => {}
            Ending::GoesOn | Ending::Stray => return self.give_up_row(rows),
            Ending::Row => {
                let (lines, Cells { values, .. }) = self.take_lines();
                if values.len() == self.keys.len()
                    || values.len() > 1 && !self.keys.contains(&true)
                    || self.keys.is_empty()
                {
                    self.keys.clear();
                    self.keys.extend(values.iter().map(|cell| is_key(cell)));
                }
                let (line, written) = (lines[0].1, lines.into_iter().map(|line| line.0));
                let written = written.reduce(|mut all, more| {
                    all.extend(more);
                    all
                });
                rows.push(Row {
                    line,
                    written: written.unwrap_or_default(),
                    cells: values,
                    fault: None,
                });
            }
        }
        Vec::new()
    }

    pub fn read(&mut self, lines: impl IntoIterator<Item = Line>, rows: &mut Vec<Row>) {
        let mut lines = VecDeque::from_iter(lines);
        while let Some(line) = lines.pop_front() {
            self.take(line, rows).into_iter().rev().for_each(|again| lines.push_front(again));
        }
    }

    pub fn finish(&mut self, rows: &mut Vec<Row>) {
        while !self.is_between_rows() {
            let again = self.give_up_row(rows);
            self.read(again, rows);
        }
        rows.extend(self.broken.take());
    }
}
