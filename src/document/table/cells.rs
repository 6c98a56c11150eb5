//! Divides the lines of CSV and TSV into cells. Unlike the usual readers, it tells when the quotes make no sense.

use memchr::{memchr2, memchr3};

use crate::document::selection::Quotes;

/// More than a spreadsheet can have.
pub const MOST_CELLS: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Row,
    /// The line break is within a cell.
    GoesOn,
    /// A quote opens a cell, and the next one does not end it.
    Stray,
}

/// The cells of one row so far.
#[derive(Default)]
pub struct Cells {
    pub values: Vec<Vec<u8>>,
    /// Where the last cell stands, if it goes on in the next line: within quotes or not.
    open: Option<bool>,
    pub has_quoted: bool,
    /// A cell in quotes holds something that needs them.
    pub needs_quotes: bool,
    /// A cell that is not in quotes holds one.
    pub has_bare_quote: bool,
}

pub fn without_newline(line: &[u8]) -> &[u8] {
    &line[..line.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)]
}

/// Appends what stands before the closing quote, and gives what follows that. `None` if the line has none.
fn read_quoted<'a>(mut rest: &'a [u8], escape: u8, value: &mut Vec<u8>) -> Option<&'a [u8]> {
    while let Some(at) = memchr2(b'"', escape, rest) {
        value.extend_from_slice(&rest[..at]);
        rest = match &rest[at..] {
            [b'"', own @ b'"', after @ ..]
            | [b'\\', own @ (b'"' | b'\\'), after @ ..]
            | [own @ b'\\', after @ ..] => {
                value.push(*own);
                after
            }
            closed => return Some(&closed[1..]),
        };
    }
    value.extend_from_slice(rest);
    None
}

/// How a table is written.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    pub quotes: Quotes,
}

impl Dialect {
    fn escape(self) -> u8 {
        if self.quotes == Quotes::Backslash { b'\\' } else { b'"' }
    }

    /// What follows the spaces after a closing quote, if a cell can end there.
    fn after_cell(self, rest: &[u8]) -> Option<&[u8]> {
        let rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
        (rest.first() == Some(&self.separator) || without_newline(rest).is_empty()).then_some(rest)
    }

    /// The cells of one line, where a quote that makes no sense is a letter.
    pub fn loose_cells(self, line: &[u8]) -> Vec<Vec<u8>> {
        let mut cells = Cells::default();
        cells.read(without_newline(line), self, true);
        cells.values
    }
}

impl Cells {
    pub fn feed(&mut self, line: &[u8], dialect: Dialect) -> Ending {
        self.read(line, dialect, false)
    }

    /// Appends what stands before the next separator, and gives the rest. `None` if the line break is escaped.
    fn read_bare<'a>(&mut self, mut rest: &'a [u8], dialect: Dialect) -> Option<&'a [u8]> {
        let value = self.values.last_mut()?;
        while let Some(at) = memchr3(dialect.separator, b'"', dialect.escape(), rest) {
            value.extend_from_slice(&rest[..at]);
            rest = match &rest[at..] {
                [own, ..] if *own == dialect.separator => return Some(&rest[at..]),
                [b'\\', newline @ ..] if matches!(newline, b"\n" | b"\r\n" | b"\r") => {
                    value.extend_from_slice(newline);
                    return None;
                }
                [b'\\', own, after @ ..] if [b'"', b'\\', dialect.separator].contains(own) => {
                    self.needs_quotes = true;
                    value.push(*own);
                    after
                }
                other => {
                    self.has_bare_quote |= other[0] == b'"';
                    value.push(other[0]);
                    &other[1..]
                }
            };
        }
        value.extend_from_slice(without_newline(rest));
        Some(&[])
    }

    fn read(&mut self, mut rest: &[u8], dialect: Dialect, is_loose: bool) -> Ending {
        while self.values.len() < MOST_CELLS {
            let open = self.open.take();
            self.values.extend(open.is_none().then(Vec::new));
            let spaces =
                rest.iter().take_while(|&&byte| byte == b' ' && dialect.separator != b'\t').count();
            let inside = match open {
                None if dialect.quotes != Quotes::None => rest[spaces..].strip_prefix(b"\""),
                _ => (open == Some(true)).then_some(rest),
            };
            let value = self.values.last_mut().expect("one was added");
            // After a space, a quote may well be a letter.
            let must_close = !is_loose && (open.is_some() || spaces == 0);
            let closed = inside.map(|inside| read_quoted(inside, dialect.escape(), value));
            rest = match closed.map(|after| after.map(|after| dialect.after_cell(after))) {
                Some(Some(Some(after))) => {
                    self.has_quoted = true;
                    self.needs_quotes |= memchr3(b'"', b'\n', dialect.separator, value).is_some();
                    after
                }
                Some(Some(None)) if must_close => return Ending::Stray,
                Some(None) if must_close => {
                    self.open = Some(true);
                    return Ending::GoesOn;
                }
                _ => {
                    value.truncate(if open.is_some() { value.len() } else { 0 });
                    let Some(after) = self.read_bare(rest, dialect) else {
                        self.open = Some(false);
                        return Ending::GoesOn;
                    };
                    after
                }
            };
            match rest {
                [first, after @ ..] if *first == dialect.separator => rest = after,
                _ => return Ending::Row,
            }
        }
        Ending::Stray
    }
}
