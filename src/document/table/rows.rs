//! The rows of CSV and TSV, so that a stray quote spoils no row but its own.

use csv_core::{ReadRecordResult, ReaderBuilder};

use crate::document::kind::MOST_RECORD_BYTES;

/// More than a spreadsheet can have.
const MOST_CELLS: usize = 20_000;

pub struct Row {
    /// The one on which it starts.
    pub line: u64,
    pub written: Vec<u8>,
    pub cells: Vec<Vec<u8>>,
    /// A quote opens a cell and does not close it. The cells are then as if quotes meant nothing.
    pub has_stray_quote: bool,
}

pub struct Rows {
    pub separator: u8,
    reader: csv_core::Reader,
    /// The row so far: as it is written, where each of its lines starts, and its cells one after another.
    written: Vec<u8>,
    line_starts: Vec<(usize, u64)>,
    values: Vec<u8>,
    ends: Vec<usize>,
}

impl Rows {
    pub fn new(separator: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        let (written, line_starts, values, ends) = Default::default();
        Self { separator, reader, written, line_starts, values, ends }
    }

    pub fn is_between_rows(&self) -> bool {
        self.written.is_empty()
    }

    /// Says whether the line ends the row.
    fn feed(&mut self, line: &[u8], number: u64) -> bool {
        self.line_starts.push((self.written.len(), number));
        self.written.extend_from_slice(line);
        let (values, ends) = (self.values.len(), self.ends.len());
        self.values.resize(values + line.len() + 1, 0);
        self.ends.resize(
            (ends + 2 + memchr::memchr_iter(self.separator, line).count()).min(MOST_CELLS),
            0,
        );
        let (result, _, more_values, more_ends) =
            self.reader.read_record(line, &mut self.values[values..], &mut self.ends[ends..]);
        self.values.truncate(values + more_values);
        self.ends.truncate(ends + more_ends);
        result != ReadRecordResult::InputEmpty
    }

    fn clear(&mut self) -> (Vec<u8>, Vec<(usize, u64)>) {
        self.reader.reset();
        self.values.clear();
        self.ends.clear();
        (std::mem::take(&mut self.written), std::mem::take(&mut self.line_starts))
    }

    /// The cells, if writing them gives the row again. The crate's reader takes any quotes without a word.
    fn strict_cells(&self) -> Option<Vec<Vec<u8>>> {
        let (mut rest, mut start) =
            (self.written.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.written), 0);
        let cell = |&end: &usize| {
            let value = &self.values[std::mem::replace(&mut start, end)..end];
            let quotes = memchr::memchr_iter(b'"', value).count();
            let is_quoted = rest.starts_with(b"\"");
            let (own, after) =
                rest.split_at_checked(value.len() + if is_quoted { quotes + 2 } else { 0 })?;
            rest = after.get(1..).unwrap_or_default();
            (!is_quoted || own.ends_with(b"\"")).then(|| value.to_vec())
        };
        self.ends.iter().map(cell).collect::<Option<_>>().filter(|_| self.ends.len() < MOST_CELLS)
    }

    fn take_row(&mut self, rows: &mut Vec<Row>) -> bool {
        let Some(cells) = self.strict_cells() else { return false };
        let (written, line_starts) = self.clear();
        rows.push(Row { line: line_starts[0].1, written, cells, has_stray_quote: false });
        true
    }

    fn literal_row(&self, written: &[u8], line: u64) -> Row {
        let length =
            written.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1);
        let cells = written[..length]
            .splitn(MOST_CELLS, |&byte| byte == self.separator)
            .map(Vec::from)
            .collect();
        Row { line, written: written.into(), cells, has_stray_quote: true }
    }

    /// The row in hand has a stray quote, so its lines are rows of their own. Only the last may start a
    /// row of several lines, which keeps the time linear.
    pub fn give_up_row(&mut self, rows: &mut Vec<Row>) {
        let (written, line_starts) = self.clear();
        for (index, &(start, number)) in line_starts.iter().enumerate() {
            let end = line_starts.get(index + 1).map(|next| next.0);
            let line = &written[start..end.unwrap_or(written.len())];
            if index > 0 && (end.is_none() || line.trim_ascii().is_empty()) {
                self.read_line(line, number, rows);
            } else if !(self.feed(line, number) && self.take_row(rows)) {
                self.clear();
                rows.push(self.literal_row(line, number));
            }
        }
    }

    pub fn read_line(&mut self, line: &[u8], number: u64, rows: &mut Vec<Row>) {
        if self.is_between_rows() && line.trim_ascii().is_empty() {
            return;
        }
        let is_stray = if self.feed(line, number) {
            !self.take_row(rows)
        } else {
            self.written.len() > MOST_RECORD_BYTES
        };
        if is_stray {
            self.give_up_row(rows);
        }
    }
}
