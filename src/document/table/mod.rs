//! CSV and TSV: each row is a document, and one column has its text.

mod rows;

use unicode_normalization::UnicodeNormalization;

use self::rows::{Row, Rows};
use super::kind::Kind;
use super::prose::Prose;
use super::records::{Records, Selection};
use crate::error::NOT_UTF8;
use crate::error::{excerpt, quoted_list};
use crate::sentence::{Counting, Position};

/// So many rows of titles and notes may stand above the names of the columns.
const MOST_TITLE_ROWS: usize = 10;

fn text_of(cell: &[u8]) -> String {
    String::from_utf8_lossy(cell).into()
}

/// The column that has a name, or else that number. Case, width and spaces need not agree.
fn find(names: &[String], wanted: &str) -> Option<usize> {
    let folded =
        |name: &str| String::from_iter(name.nfkc().filter(|c| !c.is_whitespace())).to_lowercase();
    let position = |is_it: &dyn Fn(&str) -> bool| names.iter().position(|name| is_it(name));
    position(&|name| name == wanted)
        .or_else(|| position(&|name| folded(name) == folded(wanted)))
        .or_else(|| {
            wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len())
        })
}

struct Columns {
    count: usize,
    text: usize,
    id: Option<usize>,
    kept: Vec<(String, usize)>,
}

impl Columns {
    fn new(names: &[String], Selection { field, keep }: &Selection) -> Result<Self, String> {
        let column = |flag, name: &String| {
            find(names, name).ok_or_else(|| {
                format!(
                    "no column is named {}, which {flag} names. The columns are {}",
                    excerpt(name),
                    quoted_list(names)
                )
            })
        };
        let text = match field {
            Some(name) => column("--field", name)?,
            None if names[1..].iter().all(String::is_empty) => 0,
            None => {
                return Err(format!(
                    "this table has the columns {}; name or number the one with the text by --field, or \
                     add `--from text` if it is prose",
                    quoted_list(names)
                ));
            }
        };
        let kept = keep
            .iter()
            .map(|name| Ok((name.clone(), column("--keep", name)?)))
            .collect::<Result<_, String>>()?;
        Ok(Self { count: names.len(), text, id: find(names, "id"), kept })
    }

    fn read(&self, mut row: Row, is_tsv: bool, records: &mut Records) {
        if row.cells.iter().all(|cell| cell.trim_ascii().is_empty()) {
            return;
        }
        let cell = |index: usize| row.cells.get(index).map_or(String::new(), |cell| text_of(cell));
        let field = |name: &str| Some(cell(self.kept.iter().find(|kept| kept.0 == name)?.1));
        records.note_text_field();
        records.open(self.id.map(|id| cell(id).trim().into()), Counting::FromStart, field);
        let count = row
            .cells
            .iter()
            .rposition(|cell| !cell.trim_ascii().is_empty())
            .map_or(0, |last| last + 1);
        let has_balanced_quotes = memchr::memchr_iter(b'"', &row.written).count().is_multiple_of(2);
        // Many programs write TSV without any quoting.
        let cause = if row.has_stray_quote && !is_tsv && !has_balanced_quotes {
            "a quote in this row opens a cell and does not close it; double each quote within a cell".into()
        } else if count > self.count {
            format!(
                "this row has {count} cells, and the first has {}; put a cell that holds the separator in quotes",
                self.count
            )
        } else {
            let text = row.cells.get_mut(self.text).map(std::mem::take).unwrap_or_default();
            return records.push(Prose::whole(text, Position { line: row.line, offset: 0 }));
        };
        records.push_broken(row.line, &row.written, cause);
    }
}

pub struct Table {
    rows: Rows,
    /// Otherwise it is whatever the names of the columns have between them.
    has_known_separator: bool,
    columns: Option<Columns>,
    /// What is wrong with each row that was tried for the names, and how many cells it has.
    titles: Vec<(String, usize)>,
    /// Old spreadsheets for the Mac end their lines in returns alone.
    returns: u64,
}

impl Table {
    pub fn new(separator: Option<u8>) -> Self {
        let (rows, has_known_separator) =
            (Rows::new(separator.unwrap_or(b',')), separator.is_some());
        Self { rows, has_known_separator, columns: None, titles: Vec::new(), returns: 0 }
    }

    /// The widest row is most likely the one with the names.
    fn refusal(&self) -> Result<(), String> {
        let widest =
            self.titles.iter().rev().max_by_key(|title| title.1).filter(|_| self.columns.is_none());
        widest.map_or(Ok(()), |title| Err(title.0.clone()))
    }

    fn read_names(&mut self, row: Row, records: &mut Records) -> Result<(), String> {
        let names = Vec::from_iter(row.cells.iter().map(|cell| text_of(cell).trim().to_owned()));
        let columns = match Columns::new(&names, &records.selection) {
            Ok(columns) => columns,
            Err(_) if str::from_utf8(&row.written).is_err() => {
                return Err(format!("a first row is {NOT_UTF8}"));
            }
            Err(cause) if records.selection.field.is_none() => return Err(cause),
            Err(cause) => {
                self.titles.push((cause, names.iter().filter(|name| !name.is_empty()).count()));
                return if self.titles.len() > MOST_TITLE_ROWS { self.refusal() } else { Ok(()) };
            }
        };
        let Selection { field, keep } = &*records.selection;
        let is_named = columns.id.is_some()
            || field.iter().chain(keep).any(|name| name.parse::<usize>().is_err());
        let seems_data = names[columns.text].ends_with(['。', '.', '！', '!'])
            || names.iter().any(|name| name.parse::<u64>().is_ok());
        if !is_named && seems_data {
            records.warn(row.line, "the first row does not seem to name the columns, so it is parsed too; if it does, give --field the name");
            columns.read(row, self.rows.separator == b'\t', records);
        }
        self.columns = Some(columns);
        Ok(())
    }

    fn read_rows(&mut self, rows: Vec<Row>, records: &mut Records) -> Result<(), String> {
        for row in rows {
            match &self.columns {
                Some(columns) => columns.read(row, self.rows.separator == b'\t', records),
                None if row.cells.iter().all(Vec::is_empty) => {}
                None => self.read_names(row, records)?,
            }
        }
        Ok(())
    }

    /// Says whether the line only names the separator, as it may for Excel.
    fn choose_separator(&mut self, line: &[u8]) -> bool {
        if let [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] = *line {
            (self.rows, self.has_known_separator) = (Rows::new(separator), true);
            return true;
        }
        let unquoted = || line.split(|&byte| byte == b'"').step_by(2).flatten();
        let count = |separator: &u8| unquoted().filter(|&byte| byte == separator).count();
        self.rows = Rows::new(b"\t;,".iter().copied().max_by_key(count).unwrap_or(b','));
        false
    }
}

impl Kind for Table {
    fn read_line(
        &mut self,
        mut rest: &[u8],
        number: u64,
        records: &mut Records,
    ) -> Result<(), String> {
        while !rest.is_empty() {
            let bare_return =
                memchr::memchr(b'\r', rest).filter(|&at| !rest[at..].trim_ascii().is_empty());
            let (line, mut rows) = (
                rest.split_off(..bare_return.map_or(rest.len(), |at| at + 1)).unwrap_or_default(),
                Vec::new(),
            );
            let is_undecided =
                self.columns.is_none() && !self.has_known_separator && self.rows.is_between_rows();
            if !(is_undecided && self.choose_separator(line)) {
                self.rows.read_line(line, number + self.returns, &mut rows);
            }
            self.returns += u64::from(bare_return.is_some() && self.rows.is_between_rows());
            self.read_rows(rows, records)?;
        }
        Ok(())
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        let mut rows = Vec::new();
        while !self.rows.is_between_rows() {
            self.rows.give_up_row(&mut rows);
        }
        self.read_rows(rows, records)?;
        self.refusal()
    }
}
