//! Turns rows with other columns into CoNLL-U's and back, line for line. A column that CoNLL-U has
//! no place for waits at the end of MISC, under its name.

use super::conll_rows::MISC;
use super::dialects::{DECLARATION, DOCUMENT_START, REST, STANDARD};
use crate::error::excerpt;
use crate::sentence::{Layout, Stage};

fn place_of(name: &str) -> Option<usize> {
    STANDARD.iter().position(|&standard| standard == name)
}

/// As UD escapes the values in MISC.
const ESCAPES: [(char, &str); 4] = [('\\', "\\\\"), ('|', "\\p"), ('\t', "\\t"), (' ', "\\s")];

fn escape(value: &str) -> String {
    ESCAPES.iter().fold(value.into(), |value: String, (c, escaped)| value.replace(*c, escaped))
}

fn unescape(value: &str) -> String {
    let piece = |piece: &str| {
        ESCAPES[1..]
            .iter()
            .fold(piece.to_owned(), |piece, (c, escaped)| piece.replace(escaped, &c.to_string()))
    };
    Vec::from_iter(value.split("\\\\").map(piece)).join("\\")
}

/// Whether a layout has a column for this value.
pub fn has_column(layout: &'static Layout, name: &str) -> bool {
    layout.columns.is_none_or(|(names, _)| names.contains(&name))
}

/// Whether a layout has columns of its own, which can hold what has been decided by this stage.
pub fn has_room(layout: &'static Layout, stage: Stage) -> bool {
    layout.columns.is_some()
        && (stage == Stage::Read || ["HEAD", "DEPREL"].iter().all(|name| has_column(layout, name)))
}

fn standard_row(layout: &'static Layout, line: &str, number: usize) -> Result<String, String> {
    let (names, separator) = layout.columns.unwrap_or((&STANDARD, '\t'));
    let mut values = match separator {
        ' ' => Vec::from_iter(line.split_ascii_whitespace()),
        _ if names.last() == Some(&REST) => line.splitn(names.len(), separator).collect(),
        _ => line.split(separator).collect(),
    };
    if values.first() == Some(&DOCUMENT_START) {
        values.resize(names.len(), "-X-");
    } else if values.len() != names.len() {
        return Err(format!(
            "the rows of this {} file have {} columns, {}, and {} has {}",
            layout.title,
            names.len(),
            names.join(" "),
            excerpt(line),
            values.len()
        ));
    }
    let (number, mut row, mut others) = (number.to_string(), ["_"; STANDARD.len()], Vec::new());
    row[0] = &number;
    for (name, value) in names.iter().zip(values) {
        match place_of(name) {
            Some(place) => row[place] = value,
            None if value == "_" => {}
            None => others.push(format!("{name}={}", escape(value))),
        }
    }
    let own = Some(row[MISC].to_owned()).filter(|misc| misc != "_" || others.is_empty());
    let misc = Vec::from_iter(own.into_iter().chain(others)).join("|");
    row[MISC] = &misc;
    Ok(row.join("\t"))
}

/// The lines as CoNLL-U, up to a bad one.
pub fn to_standard(layout: &'static Layout, text: &str) -> (String, Option<String>) {
    let (mut standard, mut words) = (String::new(), 0);
    let has_comments = layout.name.starts_with("conllu") || has_column(layout, "ID");
    for line in text.split_inclusive('\n') {
        let content = line.trim_ascii_end();
        let converted = if let Some(names) = content.strip_prefix(DECLARATION) {
            let is_same = layout
                .columns
                .is_some_and(|own| names.split_ascii_whitespace().eq(own.0.iter().copied()));
            is_same.then(|| format!("{DECLARATION} {}", STANDARD.join(" "))).ok_or_else(|| {
                "these columns differ from those above; give each layout a file of its own".into()
            })
        } else if content.is_empty()
            || (content.starts_with("# ") && words == 0 && !content.starts_with("# # "))
            || (has_comments && content.starts_with('#') && !content.starts_with("#\t"))
        {
            words = 0;
            Ok(content.into())
        } else {
            words += 1;
            standard_row(layout, content, words)
        };
        match converted {
            Ok(converted) => {
                standard.extend([&converted, &line[line.trim_end_matches('\n').len()..]])
            }
            Err(cause) => return (standard, Some(cause)),
        }
    }
    (standard, None)
}

/// Lines of CoNLL-U, in a layout's own columns.
pub fn from_standard(layout: &'static Layout, standard: &str) -> String {
    let Some((names, separator)) = layout.columns else { return standard.into() };
    let own_line = |line: &str| {
        let Ok(row) = <[&str; STANDARD.len()]>::try_from(Vec::from_iter(line.split('\t'))) else {
            return if line.starts_with(DECLARATION) {
                format!("{DECLARATION} {}", names.join(" "))
            } else {
                line.into()
            };
        };
        let (mut misc, mut values) =
            (Vec::from_iter(row[MISC].split('|')), vec![String::new(); names.len()]);
        for (name, value) in
            names.iter().zip(&mut values).rev().filter(|(name, _)| place_of(name).is_none())
        {
            let item = misc.pop_if(|item| item.split_once('=').is_some_and(|item| item.0 == *name));
            *value = item.map_or("_".into(), |item| unescape(&item[name.len() + 1..]));
        }
        for (name, value) in names.iter().zip(&mut values) {
            match place_of(name) {
                Some(MISC) => *value = if misc.is_empty() { "_".into() } else { misc.join("|") },
                Some(place) => *value = row[place].into(),
                None => {}
            }
        }
        values.join(&separator.to_string())
    };
    standard.lines().map(|line| own_line(line) + "\n").collect()
}
