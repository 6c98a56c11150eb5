//! Excel's xlsx. A zip file has its index at its end, so it is held whole, and so are its strings.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use crossbeam_channel::{Receiver, Sender, bounded};

use super::cells::MOST_CELLS;
use super::columns::folded;
use super::{Row, Table};
use crate::document::kind::{Kind, gather};
use crate::document::omissions::Omission;
use crate::document::records::Records;
use crate::error::{excerpt, quoted_list};

const MOST_BYTES: usize = 256 << 20;
const MOST_UNPACKED_BYTES: u64 = 1 << 30;
/// Real sheets unpack to some 20 times their size. A small file may unpack to this many times a megabyte.
const MOST_GROWTH: u64 = 100;

type Book = Xlsx<Cursor<Vec<u8>>>;

fn damaged(error: impl std::fmt::Display) -> String {
    format!(
        "this workbook cannot be read ({error}); open it in a spreadsheet, and save it again as xlsx or CSV"
    )
}

/// The sizes that a zip file declares may be false, so its parts are unpacked to see.
fn check_size(bytes: &[u8]) -> Result<(), String> {
    let most = (MOST_GROWTH * bytes.len().max(1 << 20) as u64).min(MOST_UNPACKED_BYTES);
    let (mut archive, mut total) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, 0);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        total += match part.size() {
            declared if declared > most => most + 1,
            _ => io::copy(&mut part.take(most + 1 - total), &mut io::sink()).map_err(damaged)?,
        };
        if total > most {
            return Err(format!(
                "this workbook unpacks to more than {} MB; save its sheet as CSV",
                most >> 20
            ));
        }
    }
    Ok(())
}

/// The one that the user names or numbers, or else the first that is shown.
fn choose_sheet(book: &Book, records: &Records) -> Result<String, String> {
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = Vec::from_iter(sheets.clone().map(|sheet| &sheet.name));
    let name = match &records.selection.sheet {
        Some(wanted) => {
            let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let found = names.iter().find(|name| folded(name) == folded(wanted)).or_else(by_number);
            *found.ok_or_else(|| {
                format!(
                    "no sheet is named {}, which --sheet names. The sheets are {}",
                    excerpt(wanted),
                    quoted_list(&names)
                )
            })?
        }
        None => {
            let shown = sheets.filter(|sheet| sheet.visible == SheetVisible::Visible);
            let shown = Vec::from_iter(shown.map(|sheet| &sheet.name));
            if shown.len() > 1 {
                let cause = format!(
                    "only the first of the sheets {} is read; --sheet names one",
                    quoted_list(&shown)
                );
                records.warn(None, &cause);
            }
            shown.first().or(names.first()).copied().ok_or("this workbook has no sheet")?
        }
    };
    names.iter().skip(1).for_each(|_| records.leave_out(Omission::Sheet));
    Ok(name.clone())
}

fn text_of(value: &DataRef<'_>) -> String {
    match value {
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(is_true) => is_true.to_string().to_uppercase(),
        DataRef::DateTime(time) if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let (date, clock) = (
                format!("{year}-{month:02}-{day:02}"),
                format!("{hour:02}:{minute:02}:{second:02}"),
            );
            match time.as_f64() {
                ..1.0 => clock,
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {clock}"),
            }
        }
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}

/// Ends early if nobody takes the rows any more.
fn send_rows(
    mut book: Book,
    sheet: &str,
    rows: &Sender<Result<Row, String>>,
) -> Result<(), String> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let new_row = |line| Row { line, written: Vec::new(), cells: Vec::new(), fault: None };
    let (mut row, mut bytes) = (new_row(0), 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (line, column) = (u64::from(cell.get_position().0) + 1, cell.get_position().1 as usize);
        if line != row.line {
            bytes = 0;
            if rows.send(Ok(std::mem::replace(&mut row, new_row(line)))).is_err() {
                return Ok(());
            }
        }
        let text = text_of(cell.get_value());
        bytes += text.len();
        if column >= MOST_CELLS || bytes > MOST_BYTES {
            return Err(damaged(format_args!("row {line} is larger than any spreadsheet's")));
        } else if !text.is_empty() {
            row.cells.resize(row.cells.len().max(column + 1), Vec::new());
            row.cells[column] = text.into();
        }
    }
    let _ = rows.send(Ok(row));
    Ok(())
}

#[derive(Default)]
pub struct Workbook {
    bytes: Vec<u8>,
    /// The crate's reader borrows its workbook, so a thread holds both, and the rows come as they are wanted.
    rows: Option<Receiver<Result<Row, String>>>,
    table: Table,
}

impl Workbook {
    fn open(&mut self, records: &Records) -> Result<Receiver<Result<Row, String>>, String> {
        check_size(&self.bytes)?;
        let book = Book::new(Cursor::new(std::mem::take(&mut self.bytes))).map_err(damaged)?;
        let (sheet, (sender, rows)) = (choose_sheet(&book, records)?, bounded(16));
        let send =
            move || send_rows(book, &sheet, &sender).map_err(|cause| _ = sender.send(Err(cause)));
        std::thread::Builder::new()
            .spawn(send)
            .map_err(|error| format!("cannot start a thread: {error}"))?;
        Ok(rows)
    }
}

impl Kind for Workbook {
    fn takes_lines(&self) -> bool {
        false
    }

    fn read_line(&mut self, bytes: &[u8], _: u64, _: &mut Records) -> Result<(), String> {
        gather(&mut self.bytes, bytes, MOST_BYTES, "workbook")
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        let rows = self.rows.take().map_or_else(|| self.open(records), Ok)?;
        let Ok(row) = rows.recv() else { return self.table.finish(records) };
        self.table.push(row?, records)?;
        self.rows = Some(rows);
        Ok(())
    }

    fn has_more(&self) -> bool {
        self.rows.is_some()
    }
}
