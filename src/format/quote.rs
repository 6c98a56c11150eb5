//! Prepares an unparsed sentence for the writers.

use unicode_normalization::UnicodeNormalization;

use super::detect::{is_japanese_token, is_markup};
use super::unparsed::{QUOTE, Quoted, SPACE};
use crate::sentence::{TagSet, Unparsed};

pub fn quote(sentence: &Unparsed) -> Quoted<'_> {
    let cause = sentence.cause.replace(char::is_control, " ");
    let lines = sentence.text.lines().map(quote_line).collect();
    Quoted { sentence, lines, words: words(sentence), id: id(&sentence.text, &cause), cause }
}

fn quote_line(line: &str) -> String {
    // Unicode has a picture of each control character, which no terminal obeys.
    let shown = |c: char| match c {
        '\r' => ' ',
        '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(c),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    let line = String::from_iter(line.chars().map(shown));
    let quoted = format!("{QUOTE}{line}");
    if is_japanese_token(&quoted) { format!("{QUOTE}{}", line.replace(' ', SPACE)) } else { quoted }
}

fn words(sentence: &Unparsed) -> Vec<String> {
    let (layout, mut last_covered) = (sentence.layout, 0);
    let column = layout
        .columns
        .map_or(1, |(names, _)| names.iter().take_while(|&&name| name != "FORM").count());
    let mut words_of = |line: &str| -> Option<String> {
        let columns = Vec::from_iter(line.split('\t'));
        if layout.is_japanese() || layout.tag_set == TagSet::Columns {
            let has_fields = layout.has_basic_phrases || !layout.is_japanese();
            return (!layout.is_japanese() || !is_markup(line))
                .then(|| if has_fields { line.split(' ').next() } else { Some(columns[0]) })?
                .map(String::from);
        } else if line.starts_with("# ")
            || (columns.len() > 1 && columns[0].contains('.') && column == 1)
        {
            return None;
        }
        // A multiword token stands for its words.
        if let Some((_, last)) = columns[0].split_once('-').filter(|_| columns.len() > 1) {
            last_covered = last.parse().unwrap_or(0);
        } else if columns[0].parse().is_ok_and(|id: usize| (1..=last_covered).contains(&id)) {
            return None;
        }
        let spaced = || line.split(' ').nth(1).filter(|_| sentence.text.trim().contains('\n'));
        Some(columns.get(column).copied().or_else(spaced).unwrap_or(line).into())
    };
    let text = Vec::from_iter(sentence.text.lines().filter_map(&mut words_of)).join(" ");
    let words = Vec::from_iter(
        text.split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|word| !word.is_empty())
            .map(|word| word.nfc().collect()),
    );
    if words.is_empty() { vec!["_".into()] } else { words }
}

/// Its own id, or else one made from its lines and its cause, which names its place.
fn id(text: &str, cause: &str) -> String {
    let own = text.lines().find_map(|line| {
        line.strip_prefix("# sent_id =").or(line.strip_prefix("# S-ID:"))?.split_whitespace().next()
    });
    let sum = crc32fast::hash(format!("{cause} {text}").as_bytes());
    own.map_or_else(|| format!("unparsed-{sum:08x}"), String::from)
}
