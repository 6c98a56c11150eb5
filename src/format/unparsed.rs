//! A sentence that `--on-error pass` kept in its place. In text it is comments, its cause and then
//! its lines, above an empty sentence: so it reads as nothing to any other program.

use unicode_normalization::UnicodeNormalization;

use super::bytes::print::push_line;
use super::detect::{is_japanese_token, is_markup};
use crate::sentence::{TagSet, Unparsed};

pub const MARK: &str = "# unparsed: ";
const QUOTE: &str = "# | ";
/// These stand for what would make a quoted line a token.
const TAB: &str = "␉";
const SPACE: &str = "␠";

pub fn write_cause(out: &mut Vec<u8>, sentence: &Unparsed) {
    push_line(out, &format!("{MARK}{}", sentence.cause));
}

/// `ending` is the format's empty sentence.
pub fn write_above(out: &mut Vec<u8>, sentence: &Unparsed, ending: &str) {
    write_cause(out, sentence);
    for line in sentence.text.lines() {
        let quoted = format!("{QUOTE}{}", line.replace('\r', " ").replace('\t', TAB));
        push_line(
            out,
            &if is_japanese_token(&quoted) {
                format!("{QUOTE}{}", quoted[QUOTE.len()..].replace(' ', SPACE))
            } else {
                quoted
            },
        );
    }
    push_line(out, ending);
}

/// Its words, as far as its lines show them. There is at least one.
pub fn words(sentence: &Unparsed) -> Vec<String> {
    let (source, mut last_covered) = (sentence.source, 0);
    let column = source
        .columns
        .map_or(1, |(names, _)| names.iter().take_while(|&&name| name != "FORM").count());
    let mut words_of = |line: &str| -> Option<String> {
        let columns = Vec::from_iter(line.split('\t'));
        if source.is_japanese() || source.tag_set == TagSet::Columns {
            let has_fields = source.has_basic_phrases || !source.is_japanese();
            return (!source.is_japanese() || !is_markup(line))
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
pub fn id(sentence: &Unparsed) -> String {
    let own = sentence.text.lines().find_map(|line| {
        line.strip_prefix("# sent_id =").or(line.strip_prefix("# S-ID:"))?.split_whitespace().next()
    });
    let sum = crc32fast::hash(format!("{} {}", sentence.cause, sentence.text).as_bytes());
    own.map_or_else(|| format!("unparsed-{sum:08x}"), String::from)
}

pub fn write_above_eos(out: &mut Vec<u8>, sentence: &Unparsed) {
    write_above(out, sentence, "EOS");
}

/// The cause and the lines of a sentence that an earlier stage marked.
pub fn read(bytes: &[u8]) -> Option<(String, String)> {
    let marked = str::from_utf8(bytes).ok()?.trim_start().strip_prefix(MARK)?;
    let quoted = marked.lines().filter_map(|line| {
        Some(format!("{}\n", line.strip_prefix(QUOTE)?.replace(TAB, "\t").replace(SPACE, " ")))
    });
    Some((marked.lines().next()?.into(), quoted.collect()))
}
