//! Sudachi's two layouts: fixed columns, or those that a header names.

use unicode_normalization::UnicodeNormalization;

use crate::format::csv_values;

/// The fixed ones, as far as they are used.
const COLUMNS: [&str; 13] = [
    "indexform",
    "leftid",
    "rightid",
    "cost",
    "headword",
    "pos1",
    "pos2",
    "pos3",
    "pos4",
    "pos5",
    "pos6",
    "readingform",
    "normalizedform",
];

/// Where each of those is in a file.
pub struct Header([Option<usize>; COLUMNS.len()]);

impl Header {
    pub fn of(line: &str) -> Option<Self> {
        let names = Vec::from_iter(
            csv_values(line, ',').iter().map(|name| name.trim().replace('_', "").to_lowercase()),
        );
        let places = COLUMNS.map(|column| names.iter().position(|name| name == column));
        places[..2].iter().all(Option::is_some).then_some(Self(places))
    }

    /// A line in the fixed layout.
    pub fn fixed(&self, line: &str) -> String {
        let values = csv_values(line, ',');
        let mut fields =
            self.0.map(|place| place.and_then(|at| values.get(at)).map_or("", |value| value));
        fields[4] = if fields[4].is_empty() { fields[0] } else { fields[4] };
        // The normal form may refer to another row, by its word, its POS and its reading.
        fields[12] = fields[12].split(',').next().unwrap_or_default();
        fields
            .map(|field| {
                format!(
                    "\"{}\"",
                    if field.is_empty() { "*".into() } else { field.replace('"', "\"\"") }
                )
            })
            .join(",")
    }
}

/// Sudachi writes a comma, or any letter, as `\u002c` or `\u{2c}`.
fn unescaped(field: &str) -> String {
    let mut pieces = field.split("\\u");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let parts = piece
            .strip_prefix('{')
            .map_or_else(|| piece.split_at_checked(4), |inside| inside.split_once('}'));
        match parts.and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        }) {
            Some((letter, rest)) => format!("{text}{letter}{rest}"),
            None => format!("{text}\\u{piece}"),
        }
    })
}

/// Whether a word is looked up by this key, which is in lower case and NFKC.
pub fn spells(word: &str, key: &str) -> bool {
    let [word, key] =
        [word, key].map(|own| String::from_iter(unescaped(own).nfkc()).to_lowercase());
    word == key
}

/// A row's fields as IPADIC has them, for each way to write its word. One with the id -1 is only a part of others.
pub fn as_ipadic(fields: &[String]) -> Vec<Vec<String>> {
    let field = |index: usize| fields.get(index).map_or("*".into(), |own| unescaped(own));
    let (key, word) = (field(0), field(4));
    let lemma = Some(field(12))
        .filter(|lemma| !matches!(&lemma[..], "" | "*"))
        .unwrap_or_else(|| word.clone());
    let mut spellings = vec![key.to_uppercase(), key.clone()];
    spellings.extend(spells(&word, &key).then_some(word));
    spellings.dedup();
    let row = |surface| {
        let rest =
            [1, 2, 3, 5, 6, 7, 8, 9, 10].map(field).into_iter().chain([lemma.clone(), field(11)]);
        [surface].into_iter().chain(rest).collect()
    };
    spellings.into_iter().filter(|_| field(1) != "-1").map(row).collect()
}
