//! Reads the words that a user adds to the Japanese lexicon.

mod conjugation;
mod line;
mod sudachi;

use std::path::{Path, PathBuf};

use super::lexicon::Row;
use crate::error::{Place, Result};
use crate::io::for_each_line;
use crate::message::say;

/// How many unusable lines are described, before the rest are only counted.
const MOST_MESSAGES: usize = 10;

/// Passes over a comment, and over the empty rows that a spreadsheet writes.
pub fn add_user_word(rows: &mut Vec<Row>, line: &str) -> std::result::Result<(), String> {
    let is_empty_row = line.len() != 1 && line.bytes().all(|byte| b",;".contains(&byte));
    // Input methods write these above its list.
    let is_heading = [
        "!Microsoft IME",
        "!Version:",
        "!Format:",
        "!User Dictionary Name:",
        "!Output File Name:",
        "!DateTime:",
    ]
    .iter()
    .any(|start| line.starts_with(start))
        || line.strip_prefix("!!").is_some_and(|rest| rest.contains([';', '_']));
    if line.contains(['\n', '\r']) {
        return Err("a word cannot hold a line break".into());
    } else if !line.starts_with("# ") && !is_heading && !is_empty_row {
        rows.extend(line::rows_of(line)?);
    }
    Ok(())
}

/// Adds the words of a file, and gives the lines that they are from, as `add_user_word` takes them.
/// A line that cannot be used is named, and is an error only if no other can.
pub fn add_user_file(rows: &mut Vec<Row>, path: &Path) -> Result<Vec<String>> {
    let (mut lines, mut header) = (Vec::new(), None::<sudachi::Header>);
    for_each_line(path, |line, number| {
        let line = line?;
        match (&header, lines.is_empty().then(|| sudachi::Header::of(line)).flatten()) {
            (_, Some(own)) => header = Some(own),
            (Some(header), _) => lines.push((header.fixed(line), number)),
            (None, _) => lines.push((line.to_owned(), number)),
        }
        Ok(())
    })?;
    // In other lists a word may start with `#`, as a hashtag does.
    let has_comments = lines.iter().any(|(line, _)| line.contains('#'))
        && lines.iter().any(|(line, _)| line::is_kuromojis(line.trim_start_matches('#')));
    let (origin, count, mut faults) = (path.display().to_string().into(), rows.len(), Vec::new());
    lines.retain_mut(|(line, number)| {
        line.truncate(line.find('#').filter(|_| has_comments).unwrap_or(line.len()));
        let note = |cause| faults.push(Place::line(&origin, *number).refusal(cause));
        !line.trim().is_empty() && add_user_word(rows, line).map_err(note).is_ok()
    });
    if rows.len() == count && !faults.is_empty() {
        return Err(faults.swap_remove(0));
    }
    faults.iter().take(MOST_MESSAGES).for_each(|fault| say(format_args!("warning: {fault}")));
    if !faults.is_empty() {
        say(format_args!("warning: {origin}: lines that were left out: {}", faults.len()));
    }
    Ok(lines.into_iter().map(|line| line.0).collect())
}

pub fn read_user_words(paths: &[PathBuf]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    paths.iter().try_for_each(|path| add_user_file(&mut rows, path).map(drop))?;
    Ok(rows)
}
