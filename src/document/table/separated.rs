//! CSV and TSV.

use super::cells::{Cells, Dialect, Ending, without_newline};
use super::quoting::{Trial, is_merged};
use super::rows::{Line, Rows};
use super::{Row, Table};
use crate::document::kind::Kind;
use crate::document::records::Records;
use crate::document::selection::{Quotes, Selection};

const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 2 << 20;

pub struct Separated {
    rows: Rows,
    table: Table,
    /// Otherwise it is whatever the names of the columns have between them.
    has_known_separator: bool,
    /// Until the quoting is known: the rows that left no doubt, and the lines since the first that did.
    undecided: Option<(Trial, Vec<Line>)>,
    sampled_bytes: usize,
    /// Old spreadsheets for the Mac end their lines in returns alone.
    returns: u64,
}

impl Separated {
    pub fn new(separator: Option<u8>, selection: &Selection) -> Self {
        let quotes = selection.quotes.unwrap_or(Quotes::Doubled);
        Self {
            rows: Rows::new(Dialect { separator: separator.unwrap_or(b','), quotes }),
            table: Table::default(),
            has_known_separator: separator.is_some(),
            undecided: selection.quotes.is_none().then(Default::default),
            sampled_bytes: 0,
            returns: 0,
        }
    }

    /// Says whether the line only names the separator, as it may for Excel. A title has none, and nor may the
    /// first line of a name that takes several.
    fn choose_separator(&mut self, line: &[u8]) -> bool {
        if let [b's', b'e', b'p', b'=', separator] = *without_newline(line) {
            (self.rows.dialect.separator, self.has_known_separator) = (separator, true);
            return true;
        }
        let is_within_cell = self.undecided.as_ref().is_some_and(|own| !own.1.is_empty())
            || !self.rows.is_between_rows();
        let unquoted =
            || line.split(|&byte| byte == b'"').skip(is_within_cell.into()).step_by(2).flatten();
        let count = |separator: &u8| unquoted().filter(|&byte| byte == separator).count();
        // Prose has commas, and hardly ever a tab.
        let separators = if count(&b'\t') > 0 { &b"\t"[..] } else { b";," };
        if let Some(separator) =
            separators.iter().copied().max_by_key(count).filter(|own| count(own) > 0)
        {
            (self.rows.dialect.separator, self.has_known_separator) = (separator, true);
        }
        false
    }

    /// Whether the dialects would differ on a line.
    fn is_doubtful(line: &[u8], dialect: Dialect, width: usize, trial: &mut Trial) -> bool {
        let mut cells = Cells::default();
        if memchr::memchr2(b'"', b'\\', line).is_some() {
            let is_escape = |pair: &[u8]| {
                pair[0] == b'\\'
                    && [b'"', b'\\', b'\n', b'\r', dialect.separator].contains(&pair[1])
            };
            let is_whole = cells.feed(line, dialect) == Ending::Row && cells.values.len() >= width;
            let has_quote = line.contains(&b'"');
            if line.windows(2).any(is_escape)
                || has_quote && (!is_whole || dialect.separator == b'\t')
            {
                return true;
            }
        }
        trial.add(&cells, false);
        false
    }

    fn decide(&mut self, is_all: bool, rows: &mut Vec<Row>, records: &Records) {
        let Some((trial, sample)) = self.undecided.take().filter(|own| !own.1.is_empty()) else {
            return;
        };
        let separator = self.rows.dialect.separator;
        self.rows.dialect.quotes = trial.choose(separator, &sample, self.rows.width(), is_all);
        if self.rows.dialect.quotes == Quotes::None && separator != b'\t' {
            let cause = "the quotes of this table make no sense around cells, so they are read as letters; `--quotes doubled` says otherwise";
            records.warn(Some(sample[0].1), cause);
        }
        self.rows.read(sample, rows);
    }

    fn take(&mut self, line: Line, rows: &mut Vec<Row>, records: &Records) {
        let (dialect, width) = (self.rows.dialect, self.rows.width());
        if let Some((trial, sample)) = &mut self.undecided
            && (!sample.is_empty() || Self::is_doubtful(&line.0, dialect, width, trial))
        {
            self.sampled_bytes += line.0.len();
            sample.push(line);
            if sample.len() == SAMPLE_LINES || self.sampled_bytes > SAMPLE_BYTES {
                self.decide(false, rows, records);
            }
        } else {
            self.rows.read([line], rows);
        }
    }

    fn push(&mut self, rows: Vec<Row>, records: &mut Records) -> Result<(), String> {
        for row in rows {
            if records.selection.quotes.is_none()
                && is_merged(&row.written, self.rows.dialect.separator, row.cells.len())
            {
                let cause = "the lines of this cell look like rows; if this table's quotes are only letters, add `--quotes none`";
                records.warn_once(row.line, cause);
            }
            self.table.push(row, records)?;
        }
        Ok(())
    }
}

impl Kind for Separated {
    fn read_line(
        &mut self,
        mut rest: &[u8],
        number: u64,
        records: &mut Records,
    ) -> Result<(), String> {
        let (mut rows, mut quotes) = (Vec::new(), 0);
        while !rest.is_empty() {
            let bare_return =
                memchr::memchr(b'\r', rest).filter(|&at| !rest[at..].trim_ascii().is_empty());
            let line =
                rest.split_off(..bare_return.map_or(rest.len(), |at| at + 1)).unwrap_or_default();
            let line = line
                .strip_prefix("\u{feff}".as_bytes())
                .filter(|_| self.rows.is_between_rows())
                .unwrap_or(line);
            let may_choose = !self.has_known_separator && self.table.columns.is_none();
            if !(may_choose && self.choose_separator(line)) {
                self.take((line.into(), number + self.returns), &mut rows, records);
            }
            if bare_return.is_some() {
                quotes += memchr::memchr_iter(b'"', line).count();
                self.returns += u64::from(quotes.is_multiple_of(2));
            }
        }
        self.push(rows, records)
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        let mut rows = Vec::new();
        self.decide(true, &mut rows, records);
        self.rows.finish(&mut rows);
        self.push(rows, records)?;
        self.table.finish(records)
    }
}
