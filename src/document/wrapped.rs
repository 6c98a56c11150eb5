//! Text whose lines were broken to fit a page, as in that from a PDF file.

use unicode_width::UnicodeWidthStr;

use super::prose::{Prose, ProseBuilder};
use crate::characters::{is_hiragana, is_kana, is_kanji};
use crate::sentence::{Counting, Position};
use crate::tokenize::is_function_word;
use crate::tokenize::lines::{BLOCK_BYTES, is_blank, readable};

/// In columns, of which a Japanese letter takes two.
const NARROWEST_PAGE: usize = 40;

fn is_japanese(c: char) -> bool {
    is_kana(c) || is_kanji(c)
}

fn ends_sentence(line: &str) -> bool {
    line.trim_end_matches(['"', '”', ')', '」', '）'])
        .ends_with(['.', '!', '?', ':', '。', '．', '！', '？'])
}

/// Whether a line starts as a numbered heading or an item of a list does.
fn is_marked(line: &str) -> bool {
    let line = line.trim_start();
    let number = line.trim_start_matches(['(', '（', '第']);
    let after = number.trim_start_matches(char::is_numeric);
    let ends = [") ", "）", ". ", "．", "章", "節", "条　", "　"];
    line.starts_with(['•', '・', '●', '○', '■', '□', '◆', '◇', '【'])
        || line.starts_with(|c| ('①'..='⑳').contains(&c))
        || (1..=6).contains(&(number.len() - after.len()))
            && (ends.iter().any(|end| after.starts_with(end))
                || line.starts_with('(') && after.starts_with(')'))
}

/// Whether a line is a heading, or the last of its paragraph: it has not been broken for want of room.
fn stands_apart(line: &str, next: &str, starts_sentence: bool) -> bool {
    let is_short = |percent: usize| 100 * line.width() < percent * next.width();
    let is_far_shorter = is_short(60) && next.width() >= NARROWEST_PAGE;
    if ends_sentence(line) || line.ends_with([',', '、', '，', '-']) {
        false
    } else if is_marked(next) && (starts_sentence && is_marked(line) || is_short(80)) {
        true
    } else if line.contains(is_japanese) {
        let is_indented = |line: &str| line.starts_with('　');
        let is_heading = starts_sentence && (is_far_shorter || is_marked(line) && is_short(90));
        is_indented(next) && (!is_indented(line) || is_short(80))
            || is_heading && !line.ends_with(is_hiragana)
    } else {
        starts_sentence
            && is_far_shorter
            && next.trim_start().starts_with(char::is_uppercase)
            && !line.trim_start().starts_with(char::is_lowercase)
            && !line.rsplit(' ').next().is_some_and(is_function_word)
    }
}

/// Whether the hyphen at a line's end only divides a word. `is_word` knows words in lower case.
fn is_divided(first: &str, second: &str, is_word: &dyn Fn(&str) -> bool) -> bool {
    let first = first.to_lowercase();
    second.starts_with(char::is_lowercase)
        && (is_word(&format!("{first}{second}")) || !(is_word(&first) && is_word(second)))
}

/// The text with its divided words whole, and with a blank line after each heading.
pub fn unwrapped(
    bytes: &[u8],
    start: Position,
    counting: Counting,
    is_word: &dyn Fn(&str) -> bool,
) -> Prose {
    let (text, mut builder) = (readable(bytes), ProseBuilder::starting_at(bytes, start, counting));
    let (mut lines, mut end, mut kept, mut starts_sentence) =
        (text.split_inclusive('\n').peekable(), 0, 0, true);
    while let (Some(whole), Some(next)) = (lines.next(), lines.peek()) {
        let (line, line_end) = (whole.trim_end(), end + whole.trim_end().len());
        end += whole.len();
        let is_apart = !is_blank(line)
            && !is_blank(next)
            && stands_apart(line, next.trim_end(), starts_sentence);
        starts_sentence = is_apart || is_blank(line) || ends_sentence(line);
        let broken = line
            .strip_suffix(['-', '‐', '\u{ad}'])
            .filter(|rest| rest.ends_with(char::is_alphabetic));
        if is_apart {
            builder.keep(kept..end - 1);
            builder.replace(end - 1..end, b"\n\n");
            kept = end;
        } else if let Some(before) = broken.filter(|rest| !rest.ends_with(is_japanese))
            && let Some(second) = next.trim_start().split(|c: char| !c.is_alphanumeric()).next()
            && !["", "and", "or", "to"].contains(&second)
        {
            let first = before.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or(before);
            // A soft one is no part of its word in any case.
            let has_hyphen = line.ends_with('\u{ad}') || !is_divided(first, second, is_word);
            builder.keep(kept..line_end - if has_hyphen { 0 } else { line.len() - before.len() });
            kept = end + next.len() - next.trim_start().len();
        }
    }
    builder.keep(kept..bytes.len());
    builder.end_paragraph()
}

/// Whether many of a text's first lines break off in the middle of a sentence.
pub fn seems_wrapped(start: &[u8]) -> bool {
    const WIDEST: usize = 120;
    let text = String::from_utf8_lossy(&start[..start.len().min(BLOCK_BYTES)]);
    let lines = Vec::from_iter(text.lines().map(str::trim).take(100));
    let widest = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    let breaks = || lines.windows(2).filter(|pair| !pair[0].is_empty() && !pair[1].is_empty());
    let has_capitals = lines.iter().any(|line| line.starts_with(char::is_uppercase));
    let has_stops = lines.iter().any(|line| line.trim_end_matches('。').contains('。'));
    let is_cut = |pair: &&[&str]| match pair[0].contains(is_japanese) {
        true => {
            has_stops
                && pair[0].width() + 4 >= widest.max(NARROWEST_PAGE)
                && !ends_sentence(pair[0])
        }
        false => {
            has_capitals
                && pair[0].split(' ').count() >= 4
                && pair[0].ends_with(|c: char| c.is_alphanumeric() || c == ',')
                && pair[1].starts_with(char::is_lowercase)
        }
    };
    let fewest = if has_stops { 2 } else { 1 };
    let count = breaks().filter(is_cut).count();
    widest <= WIDEST && count >= fewest && 3 * count > breaks().count()
}
