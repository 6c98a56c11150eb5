//! Which columns are wanted, and the document that each row then makes.

use unicode_normalization::UnicodeNormalization;

use super::{Row, is_key};
use crate::document::omissions::Omission;
use crate::document::records::{FIELD, Records};
use crate::document::selection::{FILE, Selection};
use crate::error::excerpt;
use crate::sentence::Counting;

const SHORT_ROW: &str = "this row has fewer cells than the first; if a line break has cut a cell, put that cell in quotes";

/// Case, width and spaces need not agree in a name.
pub fn folded(name: &str) -> String {
    String::from_iter(name.nfkc().filter(|c| !c.is_whitespace())).to_lowercase()
}

/// Each name, with `.1`, `.2` and so on after one that has come before, as pandas has it.
fn distinct(names: &[String]) -> Vec<String> {
    let mut counts = std::collections::HashMap::new();
    let own = |name| match *counts.entry(name).and_modify(|count| *count += 1).or_insert(0) {
        0 => String::clone(name),
        count => format!("{name}.{count}"),
    };
    names.iter().map(own).collect()
}

/// The columns that have a name, or else the one with that number.
fn find(names: &[String], count: usize, wanted: &str) -> Vec<usize> {
    let all = |names: &[String], is_it: &dyn Fn(&str) -> bool| {
        Some(Vec::from_iter((0..names.len()).filter(|&at| is_it(&names[at]))))
            .filter(|found| !found.is_empty())
    };
    let number = wanted.parse::<usize>().ok().filter(|number| (1..=count).contains(number));
    let is_like = |name: &str| folded(name) == folded(wanted);
    all(names, &|name| name == wanted)
        .or_else(|| all(names, &is_like))
        .or_else(|| all(&distinct(names), &is_like))
        .unwrap_or_else(|| Vec::from_iter(number.map(|number| number - 1)))
}

pub struct Columns {
    /// Empty if the table has no heading.
    names: Vec<String>,
    count: usize,
    /// Each with what a sentence's `field` calls it.
    pub texts: Vec<(String, usize)>,
    id: Option<usize>,
    kept: Vec<(String, usize)>,
    /// Of the last whole row: whether it started with a key, and how many cells it had.
    last: Option<(bool, usize)>,
}

impl Columns {
    /// Without `--field` the text is in the first column. The error names what no column is called.
    pub fn new(names: Vec<String>, count: usize, selection: &Selection) -> Result<Self, String> {
        let columns = |flag, name: &String| {
            let found = find(&names, count, name);
            if found.is_empty() {
                return Err(format!("no column is named {}, which {flag} names", excerpt(name)));
            }
            Ok(found)
        };
        let (mut texts, mut kept, titles) = (Vec::new(), Vec::new(), distinct(&names));
        for name in &selection.fields {
            for index in columns("--field", name)? {
                let title = titles.get(index).filter(|_| !names[index].is_empty()).unwrap_or(name);
                if texts.iter().all(|text: &(_, _)| text.1 != index) {
                    texts.push((title.clone(), index));
                }
            }
        }
        texts.extend(texts.is_empty().then(|| (String::new(), 0)));
        for name in &selection.keep {
            match columns("--keep", name) {
                Err(_) if name == FILE => {}
                found => kept.push((name.clone(), found?[0])),
            }
        }
        let id = find(&names, count, "id").first().copied();
        Ok(Self { names, count, texts, id, kept, last: None })
    }

    /// Files that were joined have their heading again.
    fn is_heading(&self, row: &Row) -> bool {
        let is_name = |(index, name): (usize, &String)| {
            row.cell(index).strip_prefix("\u{feff}".as_bytes()).unwrap_or(row.cell(index))
                == name.as_bytes()
        };
        self.names.len() > 1 && self.names.iter().enumerate().all(is_name)
    }

    /// Some programs add separators at the end of a row, but so does a text that has been cut at one.
    fn is_too_long(&self, row: &Row) -> bool {
        let is_cut = |&(_, text): &(String, usize)| {
            let goes_on = row.cells.get(text + 1).is_some_and(|next| next.starts_with(b" "));
            text + 1 < self.count && (goes_on || self.last.is_some_and(|last| last.1 == self.count))
        };
        row.width() > self.count
            || row.cells.len() > self.count
                && row.width() == self.count
                && self.texts.iter().any(is_cut)
    }

    pub fn read(&mut self, mut row: Row, records: &mut Records) {
        if self.is_heading(&row) {
            return records.leave_out(Omission::HeaderRow);
        }
        let (length, count) = (row.cells.len(), self.count);
        let is_written = !row.written.is_empty();
        let is_short = is_written
            && length
                < self
                    .names
                    .iter()
                    .rposition(|name| !name.is_empty())
                    .map_or(count, |last| last + 1);
        let is_piece = is_short && self.last.is_some_and(|last| last.0) && !is_key(row.cell(0));
        let field = |name: &str| {
            let cell = row.cells.get(self.kept.iter().find(|kept| kept.0 == name)?.1);
            Some(cell.map_or(String::new(), |cell| String::from_utf8_lossy(cell).into()))
        };
        records.note_text_field();
        records.open(
            self.id.filter(|_| !is_piece).map(|id| row.text(id)),
            Counting::FromStart,
            field,
        );
        if let Some(cause) = row.fault.or(is_piece.then_some(SHORT_ROW)) {
            return records.push_broken(row.line, &row.written, cause);
        } else if is_written && self.is_too_long(&row) {
            let cause = format!(
                "this row has {length} cells, and the first has {count}; put a cell that holds the separator in quotes"
            );
            return records.push_broken(row.line, &row.written, cause);
        } else if is_short {
            records.warn_once(row.line, SHORT_ROW);
        }
        self.last = Some((is_key(row.cell(0)), length));
        for (name, index) in &self.texts {
            if self.texts.len() > 1 {
                records.mark([(FIELD, name.clone())]);
            }
            records.push_field(
                row.cells.get_mut(*index).map(std::mem::take).unwrap_or_default(),
                row.line,
            );
        }
    }
}
