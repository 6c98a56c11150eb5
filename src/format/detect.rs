//! Tells the text formats apart by their content, and says what an unreadable line seems to be.

use super::bytes::split::lines;
use super::definition::{Claim, Reader, Reads};
use super::japanese::markup::{END_OF_SENTENCE, phrase_line};
use super::japanese::{knp_tokens, kyoto};
use super::table::{DEFAULT_LAYOUT, FORMATS, JAPANESE_LAYOUTS};
use crate::error::excerpt;
use crate::language::juman_grammar;
use crate::sentence::{Batch, Bunsetsu, Morpheme, Source};

fn source_of_token(line: &str) -> Option<Source> {
    JAPANESE_LAYOUTS.iter().copied().find(|source| source.is_token(line))
}

pub fn is_japanese_token(line: &str) -> bool {
    source_of_token(line).is_some()
}

/// For a line that is no token. `#<TAB>…` is a broken token, not a comment.
pub fn is_comment(line: &str) -> bool {
    let word_ends_in_tab = line.split(' ').next().is_some_and(|word| word.contains('\t'));
    line.starts_with('#') && !word_ends_in_tab && source_of_token(line).is_none()
}

/// What a file holds, if one of its first lines tells.
pub fn format_of_line(line: &[u8]) -> Option<Reads> {
    let (line, readers) =
        (line.trim_ascii_end(), || FORMATS.iter().filter_map(|format| format.reader.as_ref()));
    let text = String::from_utf8_lossy(line);
    let is_token = source_of_token(&text).is_some();
    let is_firm =
        |reader: &&Reader| matches!(reader.claim, Claim::Firm(claims) if claims(&text, is_token));
    let is_weak = |reader: &&Reader| matches!(reader.claim, Claim::Weak(claims) if claims(line));
    match readers().find(is_firm) {
        None if is_japanese_markup(line) => Some(Reads::Tokens(&JAPANESE_LAYOUTS)),
        firm => firm.or_else(|| readers().find(is_weak)).map(|reader| reader.reads),
    }
}

/// Whether a line is a token or markup of one of the Japanese formats.
fn is_japanese_markup(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    line == END_OF_SENTENCE
        || (line.len() > 1 && phrase_line(&line, '*').is_some())
        || source_of_token(&line).is_some()
}

/// Whether a line is that, or Japanese text. English may quote a name in kanji, but seldom hiragana.
pub fn starts_as_japanese(line: &[u8]) -> bool {
    let text = String::from_utf8_lossy(line);
    let japanese =
        text.chars().filter(|c| matches!(c, 'ぁ'..='ヺ' | '一'..='鿿' | 'ｦ'..='ﾝ')).count();
    let worth = if text.contains(|c| ('ぁ'..='ゖ').contains(&c)) { 4 } else { 1 };
    is_japanese_markup(line)
        || worth * japanese > text.chars().filter(char::is_ascii_alphabetic).count()
}

pub struct Detection {
    pub source: Source,
    /// Otherwise the sentences were empty, or their few tokens fit several formats.
    pub is_certain: bool,
}

/// Which of the `candidates` the first tokens of `bytes` fit. If no line fits any, it is the
/// nearest, whose reader then says what is wrong.
pub fn detect(bytes: &[u8], candidates: &[Source]) -> Detection {
    if let [source] = *candidates {
        return Detection { source, is_certain: true };
    }
    let is_markup = |line: &str| {
        line == END_OF_SENTENCE
            || phrase_line(line, '*').or_else(|| phrase_line(line, '+')).is_some()
            || is_comment(line)
    };
    let (text, mut left, mut nearest) = (String::from_utf8_lossy(bytes), candidates.to_vec(), None);
    for line in lines(&text).filter(|line| !is_markup(line)) {
        let fitting: Vec<_> = left.iter().copied().filter(|source| source.is_token(line)).collect();
        match fitting[..] {
            [source] => return Detection { source, is_certain: true },
            [] if line.contains('\t') => nearest = nearest.or(Some(DEFAULT_LAYOUT)),
            [] if line.split(' ').count() == 7 => nearest = nearest.or(Some(&kyoto::LAYOUT)),
            [] => nearest = nearest.or(Some(&knp_tokens::LAYOUT)),
            _ => left = fitting,
        }
    }
    Detection {
        source: nearest.filter(|nearest| left.contains(nearest)).unwrap_or(left[0]),
        is_certain: false,
    }
}

/// Whether KNP or Kyoto lines hold another dictionary's tags, as `--to knp` writes them from it.
pub fn has_foreign_tags(batch: &Batch<Bunsetsu>) -> bool {
    const SAMPLE: usize = 32;
    let (sample, values) = (&batch.tokens[..batch.tokens.len().min(SAMPLE)], batch.values());
    let is_foreign =
        |token: &&Morpheme| !juman_grammar::has_pos(token.pos.of(values), token.subpos.of(values));
    batch.source.has_basic_phrases && 3 * sample.iter().filter(is_foreign).count() > sample.len()
}

/// Why `line` cannot be read as `source`, and what to do about it.
pub fn explain_bad_line(source: Source, line: &str) -> String {
    let quoted = excerpt(line);
    if let Some(other) = source_of_token(line) {
        return format!(
            "{quoted} is a {} token, but the input is being read as {}; \
             give each format a file of its own, or check --from",
            other.title, source.title
        );
    }
    let respaced = line.replace(|c: char| c.is_whitespace() && !c.is_ascii(), " ");
    if respaced != line && is_japanese_markup(respaced.trim_end().as_bytes()) {
        return format!(
            "{quoted} has no-break or wide spaces between its fields; write plain ones"
        );
    }
    if line.starts_with("* ") || line.starts_with("+ ") {
        return format!(
            "{quoted} is neither a token nor a phrase line such as `* 2D` or `* 0 2D`; \
             a head is a number or -1, a type is D, P, I or A, and a label is like `<case:ガ>`"
        );
    }
    if source.is_japanese() && !line.contains('\t') && !starts_as_japanese(line.as_bytes()) {
        let if_mixed = if line.is_ascii() { "" } else { ", and for Japanese, add `--lang ja`" };
        return format!(
            "{quoted} is not a token; for raw English, put `seq-tag` in front{if_mixed}"
        );
    }
    if source.is_japanese()
        && !line.contains('\t')
        && line.split(' ').skip(3).all(|word| word != "*" && !word.ends_with('詞'))
        && line.split(' ').count() != 7
    {
        return format!("{quoted} is not a token; for raw text, put `tokenize` in front");
    }
    format!("{quoted} is not a {} token, which has {}", source.title, source.shape)
}
