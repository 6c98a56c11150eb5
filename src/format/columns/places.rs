//! Where words stood in running text, as the last column of our own CoNLL-U keeps it.

use std::ops::Range;

use super::conll_rows::{MISC, multiword_tokens};
use crate::format::running_text::DOCUMENT;
use crate::sentence::{Sentence, Words};

/// A word's line, and its characters.
type Place = (u64, Range<u64>);

fn item<'a>(row: &'a str, name: &str) -> Option<&'a str> {
    row.split('\t').nth(MISC)?.split('|').find_map(|item| item.strip_prefix(name))
}

fn place_in(row: &str) -> Option<Place> {
    let (start, end) = item(row, "TokenRange=")?.split_once(':')?;
    Some((item(row, "Line=")?.parse().ok()?, start.parse().ok()?..end.parse().ok()?))
}

/// The rows of a sentence's tokens, each with the words that it stands for.
fn token_rows<'a>(sentence: &Sentence<'a, Words>) -> Vec<(&'a str, Range<usize>)> {
    let (mut multiwords, mut rows, mut word) =
        (multiword_tokens(sentence).into_iter().peekable(), Vec::new(), 0);
    while word < sentence.len() {
        let several = multiwords.next_if(|(own, _)| {
            own.start == word && (word + 1..=sentence.len()).contains(&own.end)
        });
        rows.push(match several {
            Some((own, _)) => (sentence.gap_before(word).lines().last().unwrap_or_default(), own),
            None => (sentence.spans()[word].of(&sentence.batch.text), word..word + 1),
        });
        word = rows[rows.len() - 1].1.end;
    }
    rows
}

fn has_places(sentence: &Sentence<'_, Words>) -> bool {
    sentence.batch.layout.has_lines() && sentence.text().contains("TokenRange=")
}

/// Each word's place, if all are known.
pub fn word_places(sentence: &Sentence<'_, Words>) -> Option<Vec<Place>> {
    if sentence.batch.layout == &DOCUMENT {
        return Some(sentence.token_places().collect());
    }
    let mut places = Vec::new();
    for (row, words) in has_places(sentence).then(|| token_rows(sentence))? {
        let (line, mut rest) = place_in(row)?;
        for word in words.clone() {
            let length = sentence.value(sentence.tokens()[word].form).chars().count() as u64;
            let end = if word + 1 == words.end {
                rest.end
            } else {
                rest.end.min(rest.start.saturating_add(length))
            };
            places.push((line, std::mem::replace(&mut rest.start, end)..end));
        }
    }
    Some(places)
}

fn push_spaces(text: &mut String, escaped: &str) {
    for code in escaped.split('\\').skip(1) {
        text.extend(match code {
            "s" => Some(' '),
            "t" => Some('\t'),
            "r" => Some('\r'),
            "n" => Some('\n'),
            _ => code
                .strip_prefix('u')
                .and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)),
        });
    }
}

/// The line and the column at which rows started, and the text that they spell with the space after it.
pub fn written_rows(sentence: &Sentence<'_, Words>) -> Option<(u64, u64, String)> {
    let (rows, mut text) = (has_places(sentence).then(|| token_rows(sentence))?, String::new());
    for (row, _) in &rows {
        text += row.split('\t').nth(1)?;
        match item(row, "SpacesAfter=") {
            Some(spaces) => push_spaces(&mut text, spaces),
            None => text.extend(item(row, "SpaceAfter=").is_none().then_some(' ')),
        }
    }
    place_in(rows.first()?.0).map(|(line, range)| (line, range.start, text))
}
