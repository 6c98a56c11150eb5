//! Tables: each row is a document, and some columns have its text.

mod cells;
mod columns;
mod header;
mod quoting;
mod rows;
mod separated;
mod workbook;

use self::columns::Columns;
use self::header::Heading;
pub use self::separated::Separated;
pub use self::workbook::Workbook;
use super::omissions::Omission;
use super::records::Records;

pub struct Row {
    /// The one on which it starts.
    line: u64,
    /// Empty in a workbook, where no cell can be cut or run into another, and rows end at their last value.
    written: Vec<u8>,
    cells: Vec<Vec<u8>>,
    /// Why its cells cannot be trusted.
    fault: Option<&'static str>,
}

impl Row {
    /// Empty past the last.
    fn cell(&self, index: usize) -> &[u8] {
        self.cells.get(index).map_or(&[], |cell| cell.trim_ascii())
    }

    fn text(&self, index: usize) -> String {
        String::from_utf8_lossy(self.cell(index)).trim().into()
    }

    /// How many cells there are up to the last that is not empty.
    fn width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&index| !self.cell(index).is_empty())
            .map_or(0, |last| last + 1)
    }
}

/// Whether a cell is a number, a date or a code such as `R_12`, and so no prose.
fn is_key(cell: &[u8]) -> bool {
    let letters = || cell.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    cell.len() <= 100
        && cell.is_ascii()
        && cell.iter().any(u8::is_ascii_digit)
        && (!cell.trim_ascii().contains(&b' ') || letters() <= 5 && cell.len() > 4 * letters())
}

/// Makes documents of rows, whatever file they are from.
#[derive(Default)]
struct Table {
    columns: Option<Columns>,
    /// The first rows, until they show which of them are a heading.
    first: Vec<Row>,
}

impl Table {
    fn push(&mut self, row: Row, records: &mut Records) -> Result<(), String> {
        match &mut self.columns {
            _ if row.width() == 0 && row.fault.is_none() => {}
            Some(columns) => columns.read(row, records),
            None => {
                self.first.push(row);
                self.read_heading(self.first.len() >= header::MOST_SAMPLED_ROWS, records)?;
            }
        }
        Ok(())
    }

    fn read_heading(&mut self, must_decide: bool, records: &mut Records) -> Result<(), String> {
        if let Some(Heading { mut columns, length }) =
            Heading::find(&self.first, must_decide, records)?
        {
            (0..length).for_each(|_| records.leave_out(Omission::HeaderRow));
            self.first.drain(..).skip(length).for_each(|row| columns.read(row, records));
            self.columns = Some(columns);
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        if self.first.is_empty() { Ok(()) } else { self.read_heading(true, records) }
    }
}
