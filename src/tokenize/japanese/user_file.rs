//! Reads the words that a user adds to the Japanese lexicon.

use std::path::PathBuf;

use super::lexicon::{Row, read_user_row};
use crate::error::Result;
use crate::io::for_each_line;

/// Passes over a comment, and over the empty rows that a spreadsheet writes.
pub fn add_user_word(rows: &mut Vec<Row>, line: &str) -> std::result::Result<(), String> {
    let is_empty_row = line.len() != 1 && line.bytes().all(|byte| b",;".contains(&byte));
    if line.contains(['\n', '\r']) {
        return Err("a word cannot hold a line break".into());
    } else if !line.starts_with("# ") && !is_empty_row {
        rows.push(read_user_row(line)?);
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
