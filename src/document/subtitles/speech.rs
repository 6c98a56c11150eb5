//! Tells what is said on a cue's line from who says it, and from the marks around it.

use std::ops::Range;

use crate::characters::{is_hiragana, is_kanji};
use crate::document::markup::Markup;
use crate::document::omissions::Omission;
use crate::document::prose::ProseBuilder;
use crate::document::records::Records;
use crate::document::references::unescaped;
use crate::tokenize::is_function_word;

const LONGEST_NAME: usize = 60;
const LONGEST_MARK: usize = 2000;

/// What stands before the words of a line.
pub struct Turn {
    pub speaker: Option<String>,
    /// That starts the words of another speaker, who may have no name.
    pub has_dash: bool,
    pub length: usize,
}

/// The name in WebVTT's `<v Name>`, which may follow other tags.
fn voice(line: &str) -> Option<String> {
    let tags = line.split_inclusive('>').map_while(|tag| tag.strip_prefix('<')?.strip_suffix('>'));
    let mut voices = tags.filter_map(|tag| tag.split_once(' '));
    voices
        .find(|(tag, _)| tag.split('.').next() == Some("v"))
        .map(|(_, name)| unescaped(name.trim()))
}

/// A clause can end in a colon too, but its words are not all capitalised.
fn is_name(label: &str) -> bool {
    let label = label.split(['(', '（']).next().unwrap_or_default().trim_end();
    let words = Vec::from_iter(label.split([' ', '　']));
    let is_particle = |word: &&str| ["de", "van", "von", "der", "da", "al"].contains(word);
    let is_capitalised = |word: &&str| !word.starts_with(char::is_lowercase) || is_particle(word);
    label.starts_with(char::is_alphabetic)
        && !label.contains(['!', '?', '<', '{', '"', '。', '、', 'を', '「'])
        && !label.ends_with(['は', 'が', 'に', 'て', 'で', 'と', 'す'])
        && words.len() <= 5
        && (words.iter().all(is_capitalised) || words.len() == 1 && !is_function_word(label))
}

/// The name in `Name: ` or `（名前）`, and the text after it. Brackets that stand alone tell of a sound.
fn label(line: &str, is_last: bool) -> Option<(&str, &str)> {
    let (name, rest) = match line.strip_prefix(['（', '(']) {
        Some(inside) => inside.split_once(['）', ')']).filter(|(name, _)| !name.is_ascii())?,
        None => {
            let (at, colon) = line.match_indices([':', '：']).next()?;
            let (name, rest) = (&line[..at], &line[at + colon.len()..]);
            let is_spaced = rest.is_empty() || rest.starts_with(' ') || !name.is_ascii();
            let is_time = name.ends_with(char::is_numeric) && rest.starts_with(char::is_numeric);
            (is_spaced && !is_time && is_name(name)).then_some((name, rest))?
        }
    };
    (name.len() <= LONGEST_NAME && !(is_last && rest.trim().is_empty())).then_some((name, rest))
}

impl Turn {
    pub fn at(line: &str, is_first: bool, is_last: bool) -> Self {
        let is_dash = |rest: &&str| !rest.starts_with(|c: char| c.is_ascii_digit());
        let dashes = ["-", "–", "—", ">>", "&gt;&gt;"].into_iter();
        let after_dash = dashes.filter_map(|dash| line.strip_prefix(dash)).find(is_dash);
        let (has_dash, rest) = (after_dash.is_some(), after_dash.unwrap_or(line).trim_start());
        let is_shouted = |name: &str| !name.contains(char::is_lowercase);
        let label =
            label(rest, is_last).filter(|(name, _)| is_first || has_dash || is_shouted(name));
        let speaker = voice(rest).or(label.map(|label| unescaped(label.0.trim())));
        let length = line.len() - label.map_or(rest, |label| label.1.trim_start()).len();
        Self { speaker, has_dash, length }
    }
}

/// A line without any tags or spaces, to compare with another.
pub fn spoken(line: &str) -> String {
    let pieces =
        line.split(['<', '{']).map(|piece| piece.rsplit(['>', '}']).next().unwrap_or(piece));
    unescaped(&String::from_iter(pieces)).replace(char::is_whitespace, "")
}

/// The length of the code, the time or the reading at byte `at`. In ASS any braces hold a code.
fn mark_at(line: &str, at: usize, is_ass: bool) -> Option<(usize, Omission)> {
    let rest = &line[at..line.floor_char_boundary(at + LONGEST_MARK)];
    let until = |ends: &[char]| {
        Some(rest.split_inclusive(ends).next().filter(|mark| mark.ends_with(ends))?.len())
    };
    if rest.starts_with('{') {
        until(&['}'])
            .filter(|_| is_ass || rest.starts_with("{\\"))
            .map(|length| (length, Omission::Tag))
    } else if let Some(inside) = rest.strip_prefix('<') {
        let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '.');
        let length = rest.len() - after.len() + 1;
        (after.starts_with('>') && rest[..length].contains(':')).then_some((length, Omission::Tag))
    } else if rest.starts_with('\\') {
        (is_ass && rest.starts_with("\\h")).then_some((2, Omission::Tag))
    } else {
        let inside = rest.strip_prefix(['(', '（'])?;
        let after = inside.trim_start_matches(|c| is_hiragana(c) || c == 'ー');
        let is_reading = line[..at].ends_with(is_kanji)
            && after.len() < inside.len()
            && after.starts_with([')', '）']);
        is_reading.then(|| until(&[')', '）']))?.map(|length| (length, Omission::Ruby))
    }
}

pub fn keep_line(
    builder: &mut ProseBuilder<'_>,
    markup: &mut Markup,
    source: &str,
    range: Range<usize>,
    is_ass: bool,
    records: &mut Records,
) {
    let (line, mut kept) = (&source[range.clone()], range.start);
    let mut keep = |builder: &mut ProseBuilder<'_>, range, records: &mut Records| match is_ass {
        true => builder.keep(range),
        false => markup.keep_text(builder, range, records),
    };
    for (at, opening) in line.match_indices(['{', '<', '(', '（', '\\']) {
        if range.start + at >= kept
            && let Some((length, omission)) = mark_at(line, at, is_ass)
        {
            keep(builder, kept..range.start + at, records);
            records.leave_out(omission);
            kept = range.start + at + length;
            if opening == "\\" {
                builder.replace(kept - length..kept, b" ");
            }
        }
    }
    keep(builder, kept..range.end, records);
}
