//! The marks within a line of Aozora Bunko: ruby, notes, and the ways to write letters that Shift_JIS lacks.

use unicode_normalization::char::compose;

use crate::characters::{is_kana, is_kanji};
use crate::document::omissions::Omission;
use crate::document::prose::ProseBuilder;
use crate::document::records::Records;
use crate::sentence::Counting;
use crate::tokenize::lines::readable;

pub const NOTE: &str = "［＃";
/// Stands for a character that Shift_JIS lacks, which the note after it describes.
const MISSING: &str = "※";
const LONGEST_MARK: usize = 2000;
/// On each line, a plane and a row, and then the letter of each cell.
const JIS_X_0213: &str = include_str!("jis-x-0213.txt");

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_MARK)]
}

/// The length of the ruby that starts at byte `at`. Other text uses the same brackets for titles, so
/// unless its base is marked, ruby has no kanji. Without a legend it is also kana after something that is not.
fn ruby_length(line: &str, at: usize, has_marked_base: bool, has_legend: bool) -> Option<usize> {
    let (ruby, _) = near(&line[at..]).strip_prefix('《')?.split_once('》')?;
    let is_kana =
        |c| matches!(c, 'ぁ'..='ヿ' | '／' | '″' | '＼' | '＝' | ' ' | '　' | '（' | '）');
    let is_base =
        |c: char| (c.is_alphanumeric() && !('ぁ'..='ん').contains(&c)) || "※］〕＃〆○×".contains(c);
    let has_base = line[..at].ends_with(|c: char| !c.is_whitespace() && !"、。「".contains(c));
    let is_ruby = has_marked_base
        || (has_legend && has_base && (!ruby.contains(is_kanji) || ruby.contains(NOTE)))
        || (line[..at].ends_with(is_base) && ruby.chars().all(is_kana));
    is_ruby.then_some(ruby.len() + "《》".len())
}

/// The length of the note that `text` starts with. It may quote another.
fn note_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    near(text).match_indices(['［', '］']).take_while(|_| text.starts_with(NOTE)).find_map(
        |(at, bracket)| {
            depth += if bracket == "［" { 1 } else { -1 };
            (depth == 0).then_some(at + bracket.len())
        },
    )
}

/// The letter that a note gives by its Unicode number, or by its plane, row and cell, as in `第3水準1-84-77`.
fn described(note: &str) -> Option<String> {
    if let Some((_, number)) = note.split_once("U+") {
        let digits = number.split(|c: char| !c.is_ascii_hexdigit()).next()?;
        let letter = char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        return letter.filter(|c| !c.is_control()).map(String::from);
    }
    note.split(|c: char| !c.is_ascii_digit() && c != '-').find_map(|code| {
        let numbers = code.split('-').map(|number| number.parse::<usize>().ok());
        let [plane, row, cell @ 1..=94] = numbers.collect::<Option<Vec<_>>>()?[..] else {
            return None;
        };
        let key = format!("{plane}-{row} ");
        let mut letters = JIS_X_0213.lines().find_map(|line| line.strip_prefix(&key))?.split(' ');
        letters.nth(cell - 1).filter(|&letter| letter != "_").map(String::from)
    })
}

/// What the long repeat mark stands for after some text: two beats, or a kanji that stands alone.
fn repeated(before: &[u8], is_voiced: bool) -> Option<String> {
    let before = String::from_utf8_lossy(&before[before.len().saturating_sub(16)..]);
    let mut letters = Vec::new();
    for c in before.chars().rev().take_while(|&c| is_kana(c) || is_kanji(c)) {
        let beats = letters.iter().filter(|&&c| !"ゃゅょャュョ".contains(c)).count();
        if beats == 2 || letters.first().is_some_and(|&last| is_kanji(last) && !is_kanji(c)) {
            break;
        }
        letters.push(c);
    }
    let first = letters.last_mut()?;
    *first = compose(*first, '\u{3099}').filter(|_| is_voiced).unwrap_or(*first);
    Some(letters.into_iter().rev().collect())
}

/// The letter with an accent that a text starts with, as in `e'`, and how many bytes it takes.
fn accented(text: &[u8]) -> Option<(char, usize)> {
    let (letter, accent) = match *text {
        [b'a', b'e', b'&', ..] => return Some(('æ', 3)),
        [b'A', b'E', b'&', ..] => return Some(('Æ', 3)),
        [b'o', b'e', b'&', ..] => return Some(('œ', 3)),
        [b'O', b'E', b'&', ..] => return Some(('Œ', 3)),
        [b's', b'&', ..] => return Some(('ß', 2)),
        [b'o', b'/', ..] => return Some(('ø', 2)),
        [b'O', b'/', ..] => return Some(('Ø', 2)),
        [letter @ (b'c' | b'C'), b',', ..] => (letter, '\u{327}'),
        [letter @ (b'n' | b'N'), b'~', ..] => (letter, '\u{303}'),
        [letter, mark, ..] if b"aeiouyAEIOUY".contains(&letter) => {
            let accents = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{308}\u{30a}";
            (letter, accents.chars().nth(b"`'^~_:&".iter().position(|&own| own == mark)?)?)
        }
        _ => return None,
    };
    Some((compose(letter.into(), accent)?, 2))
}

/// Keeps the words in `〔…〕` with their accents, if that is what the brackets are for. Gives where they end.
fn keep_accented(
    builder: &mut ProseBuilder<'_>,
    line: &str,
    kept: usize,
    at: usize,
) -> Option<usize> {
    let (words, _) = near(&line[at..]).strip_prefix('〔')?.split_once('〕')?;
    let has_accent = (0..words.len()).any(|at| accented(&words.as_bytes()[at..]).is_some());
    (has_accent && !words.contains(['《', '［'])).then_some(())?;
    builder.keep(kept..at);
    let start = at + '〔'.len_utf8();
    let (mut kept, end) = (start, start + words.len());
    for at in start..end {
        if let Some((letter, length)) = accented(&line.as_bytes()[at..end]).filter(|_| at >= kept) {
            builder.keep(kept..at);
            builder.replace(at..at + length, letter.to_string().as_bytes());
            kept = at + length;
        }
    }
    builder.keep(kept..end);
    Some(end + '〕'.len_utf8())
}

pub fn has_ruby(text: &str) -> bool {
    let is_hiragana =
        |at: usize| text[at + '《'.len_utf8()..].starts_with(|c| ('ぁ'..='ん').contains(&c));
    text.match_indices('《').any(|(at, _)| {
        text[..at].ends_with(|c| matches!(c, '一'..='鿿' | '々'))
            && ruby_length(text, at, false, false).is_some()
            && is_hiragana(at)
    })
}

pub fn read_body(bytes: &[u8], number: u64, has_legend: bool, records: &mut Records) {
    let (line, mut builder) = (readable(bytes), ProseBuilder::new(bytes, number, Counting::ByLine));
    let line = line.trim_end_matches(['\r', '\n']);
    let (mut kept, mut has_marked_base) = (0, false);
    for (at, mark) in line.match_indices(['｜', '《', '［', '※', '／', '〔']) {
        let after = &line[at + mark.len()..];
        let left_out = |length: Option<usize>, omission| {
            length.inspect(|_| records.leave_out(omission)).map(|length| (length, String::new()))
        };
        let found = match mark {
            _ if at < kept => None,
            "｜" => {
                has_marked_base =
                    near(after).split('｜').next().is_some_and(|base| base.contains('《'));
                has_marked_base.then(|| (mark.len(), String::new()))
            }
            "《" => {
                let length =
                    ruby_length(line, at, std::mem::take(&mut has_marked_base), has_legend);
                left_out(length, Omission::Ruby)
            }
            "［" => left_out(note_length(&line[at..]), Omission::Note),
            "／" => {
                ["＼", "″＼"].into_iter().find(|rest| after.starts_with(rest)).and_then(|rest| {
                    builder.keep(std::mem::replace(&mut kept, at)..at);
                    Some((mark.len() + rest.len(), repeated(builder.text(), rest != "＼")?))
                })
            }
            "〔" => {
                kept = keep_accented(&mut builder, line, kept, at).unwrap_or(kept);
                None
            }
            _ => note_length(after).map(|length| {
                let letter = described(&after[..length]).unwrap_or_else(|| {
                    records.leave_out(Omission::Note);
                    MISSING.into()
                });
                (mark.len() + length, letter)
            }),
        };
        if let Some((length, text)) = found {
            builder.keep(kept..at);
            kept = at + length;
            builder.replace(at..kept, text.as_bytes());
        }
    }
    builder.keep(kept..line.len());
    records.push(builder.end_paragraph());
}
