//! Decides, once for a table, which of its first rows name the columns. It waits for more rows only
//! while that is in doubt, so that a stage can answer row by row.

use super::cells::MOST_CELLS;
use super::columns::{Columns, folded};
use super::{Row, is_key};
use crate::characters::is_hiragana;
use crate::document::records::Records;
use crate::document::selection::Selection;
use crate::error::{NOT_UTF8, quoted_list};

pub const MOST_SAMPLED_ROWS: usize = 30;
/// So many rows of titles and notes may stand above the names of the columns.
const MOST_TITLE_ROWS: usize = 10;
const USUAL_NAMES: &str = "id text texts sentence sentences content body review reviews comment comments \
    answer response message tweet title label 本文 文 文章 テキスト 感想 ご感想 意見 ご意見 回答 内容 コメント 自由記述";

pub struct Heading {
    pub columns: Columns,
    /// How many rows it takes.
    pub length: usize,
}

fn names_in(row: &Row) -> Vec<String> {
    (0..row.cells.len()).map(|index| row.text(index)).collect()
}

/// A workbook's row does not show how many columns there are.
fn width(row: &Row) -> usize {
    if row.written.is_empty() { MOST_CELLS } else { row.cells.len() }
}

fn has_usual_name(row: &Row) -> bool {
    names_in(row).iter().any(|name| USUAL_NAMES.split(' ').any(|usual| usual == folded(name)))
}

fn is_number(cell: &[u8]) -> bool {
    is_key(cell) && str::from_utf8(cell).is_ok_and(|cell| cell.parse::<f64>().is_ok())
}

fn is_sentence(cell: &str) -> bool {
    cell.ends_with(['。', '.', '！', '!'])
        || cell.ends_with(is_hiragana)
        || cell.split(' ').count() > 3
}

/// Above 0 if the first row differs from those below as names do, and below 0 if it is like them.
fn votes(first: &Row, below: &[Row]) -> i32 {
    let are_indices = (0..first.cells.len()).all(|index| first.text(index) == index.to_string());
    let vote = |index: usize| {
        let cells =
            Vec::from_iter(below.iter().map(|row| row.cell(index)).filter(|cell| !cell.is_empty()));
        let are_most = |test: fn(&[u8]) -> bool| {
            4 * cells.iter().filter(|cell| test(cell)).count() > 3 * cells.len()
        };
        match first.cell(index) {
            [] => i32::from(index == 0 && are_most(is_number)),
            own if are_most(is_number) => {
                if is_number(own) {
                    -1
                } else {
                    1
                }
            }
            own if are_most(is_key) => {
                if is_key(own) {
                    -1
                } else {
                    1
                }
            }
            own => -i32::from(cells.contains(&own) || is_number(own)),
        }
    };
    if are_indices && first.cells.len() > 1 { 1 } else { (0..first.cells.len()).map(vote).sum() }
}

/// Whether a row below the names is still a part of a survey's heading, as Qualtrics and SurveyMonkey write it.
fn is_further_heading(row: &Row) -> bool {
    let is_sign = |cell: &[u8]| {
        cell.starts_with(b"{\"ImportId\":")
            || matches!(
                cell,
                b"Open-Ended Response"
                    | b"Response ID"
                    | b"ResponseID"
                    | b"Start Date"
                    | b"StartDate"
            )
    };
    (0..row.cells.len()).any(|index| is_sign(row.cell(index)))
}

/// Says which columns have the most prose in the rows below their names.
fn suggestion(names: &[String], below: &[Row]) -> Option<String> {
    const FEWEST_LETTERS: usize = 5;
    let letters = |index: usize| {
        let prose = below.iter().filter(|row| !is_key(row.cell(index))).map(|row| row.text(index));
        let lengths =
            prose.map(|cell| cell.chars().count()).filter(|&length| length >= FEWEST_LETTERS);
        std::cmp::Reverse(lengths.sum::<usize>())
    };
    let mut likely = Vec::from_iter(
        (0..names.len()).map(|index| (letters(index), index)).filter(|own| own.0.0 > 0),
    );
    likely.sort();
    let name = |&(_, index): &(_, usize)| {
        Some(names[index].clone())
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| (index + 1).to_string())
    };
    (!likely.is_empty())
        .then(|| format!("text may be in {}", quoted_list(likely.iter().take(5).map(name))))
}

/// The error for a table without the columns that are `lacked`, or with too many to do without `--field`.
fn refusal(rows: &[Row], lacked: Option<String>) -> String {
    let filled =
        |row: &Row| (0..row.cells.len()).filter(|&index| !row.cell(index).is_empty()).count();
    let most = rows.iter().map(filled).max().unwrap_or(0);
    let at = rows.iter().position(|row| filled(row) >= most.min(2).max(most / 2)).unwrap_or(0);
    let names = names_in(&rows[at]);
    let (suggestion, all) = (suggestion(&names, &rows[at + 1..]), quoted_list(&names));
    match lacked {
        _ if str::from_utf8(&rows[at].written).is_err() => format!("a first row is {NOT_UTF8}"),
        Some(lacked) => {
            let likely = suggestion.map_or(String::new(), |own| format!(" The {own}."));
            format!("{lacked}.{likely} The columns are {all}")
        }
        None => format!(
            "{}this table has the columns {all}; name or number the one with the text by --field, or add \
             `--from text` if it is prose",
            suggestion.map_or(String::new(), |own| format!("the {own}, but "))
        ),
    }
}

impl Heading {
    /// The first row that has all the names that the user gave. A title may stand above it.
    fn by_names(
        rows: &[Row],
        must_decide: bool,
        selection: &Selection,
    ) -> Result<Option<Self>, String> {
        let columns_in = |row: &Row| Columns::new(names_in(row), width(row), selection);
        let mut tried = rows.iter().take(MOST_TITLE_ROWS + 1).map(columns_in).enumerate();
        let Some((at, Ok(columns))) = tried.find(|own| own.1.is_ok()) else {
            let mut causes = rows.iter().filter_map(|row| columns_in(row).err());
            let lacked = causes.clone().find(|cause| cause.contains("--keep")).or(causes.next());
            return if must_decide { Err(refusal(rows, lacked)) } else { Ok(None) };
        };
        // Only the third row of Qualtrics shows for sure that the second is no answer.
        let is_question = |name: &str| {
            name.strip_prefix('Q').is_some_and(|rest| rest.starts_with(char::is_numeric))
        };
        let is_survey =
            names_in(&rows[at]).iter().any(|name| is_question(name) || name.starts_with("Respon"));
        let below = &rows[at + 1..rows.len().min(at + 3)];
        let length = match selection.header_rows {
            Some(length) => length,
            None if below.len() < 1 + usize::from(is_survey) && !must_decide => return Ok(None),
            None => below.iter().rposition(is_further_heading).map_or(1, |last| last + 2),
        };
        Ok((must_decide || rows.len() >= at + length)
            .then_some(Self { columns, length: at + length }))
    }

    /// `None` until there are enough rows. There is at least one.
    pub fn find(
        rows: &[Row],
        must_decide: bool,
        records: &Records,
    ) -> Result<Option<Self>, String> {
        let (selection, first) = (&*records.selection, &rows[0]);
        let count = width(first);
        if selection.fields.is_empty() && rows.iter().any(|row| row.width() > 1) {
            let has_one_name = first.cells.len() == 1
                && rows.iter().filter(|row| row.width() > 1).count() * 2 < rows.len();
            match (must_decide, has_one_name) {
                (false, _) => return Ok(None),
                (true, false) => return Err(refusal(rows, None)),
                (true, true) => {}
            }
        }
        let headless = Columns::new(Vec::new(), count, selection);
        let columns = match (headless, selection.header_rows) {
            (columns, Some(0)) => {
                let advice = |cause| format!("{cause}; without a header, give a column's number");
                return Ok(Some(Self { columns: columns.map_err(advice)?, length: 0 }));
            }
            (Ok(columns), None) if !has_usual_name(first) => columns,
            _ => return Self::by_names(rows, must_decide, selection),
        };
        if !must_decide {
            return Ok(None);
        }
        let votes = votes(first, &rows[1..]);
        let has_sentence = columns.texts.iter().any(|text| is_sentence(&first.text(text.1)));
        // A survey's columns are named by questions, and one odd id must not cost a row its text.
        if votes < 0 || has_sentence && votes == 0 {
            let cause = "the first row does not seem to name the columns, so it is parsed too; if it does, add `--header-rows 1`";
            records.warn(Some(first.line), cause);
            return Ok(Some(Self { columns, length: 0 }));
        } else if votes == 0 || has_sentence {
            let cause = "the first row seems to name the columns, so it is not parsed; if it does not, add `--header-rows 0`";
            records.warn(Some(first.line), cause);
        }
        Self::by_names(rows, true, selection)
    }
}
