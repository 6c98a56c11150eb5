//! Reads the words that a user adds to the Japanese lexicon.

use std::path::PathBuf;

use super::lexicon::{ADJECTIVE_STEM, Row, read_user_row};
use crate::error::Result;
use crate::io::for_each_line;

/// The common forms of an adjective in な that is given by its stem. The lexicon has them as one word each.
fn inflected(row: &Row) -> Vec<Row> {
    const FORMS: [(&str, &str); 8] = [
        ("だ", "基本形"),
        ("な", "ダ列基本連体形"),
        ("に", "ダ列基本連用形"),
        ("で", "ダ列タ系連用テ形"),
        ("だった", "ダ列タ形"),
        ("なら", "ダ列基本条件形"),
        ("です", "デス列基本形"),
        ("でした", "デス列タ形"),
    ];
    if row.tag != ADJECTIVE_STEM {
        return Vec::new();
    }
    Vec::from(FORMS.map(|(ending, form)| Row {
        surface: format!("{}{ending}", row.surface),
        tag: row.tag.replace("語幹", form),
        lemma: row.lemma.clone(),
        reading: format!("{}{ending}", row.reading),
        cost: row.cost,
    }))
}

/// Passes over a comment, and over the empty rows that a spreadsheet writes.
pub fn add_user_word(rows: &mut Vec<Row>, line: &str) -> std::result::Result<(), String> {
    let is_empty_row = line.len() != 1 && line.bytes().all(|byte| b",;".contains(&byte));
    // Microsoft's input method writes these above its list.
    let is_heading = [
        "!Microsoft IME",
        "!Version:",
        "!Format:",
        "!User Dictionary Name:",
        "!Output File Name:",
        "!DateTime:",
    ]
    .iter()
    .any(|start| line.starts_with(start));
    if line.contains(['\n', '\r']) {
        return Err("a word cannot hold a line break".into());
    } else if !line.starts_with("# ") && !is_heading && !is_empty_row {
        let row = read_user_row(line)?;
        rows.extend(inflected(&row));
        rows.push(row);
    }
    Ok(())
}

pub fn read_user_words(paths: &[PathBuf]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    paths
        .iter()
        .try_for_each(|path| for_each_line(path, |line| add_user_word(&mut rows, line?)))?;
    Ok(rows)
}
