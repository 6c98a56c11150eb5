//! Tells the text formats apart by their content, and says what an unreadable line seems to be.

use super::bytes::split::lines;
use super::columns::{conll2000, dialects};
use super::definition::{Claim, Reader, Reads};
use super::japanese::markup::{END_OF_DOCUMENT, END_OF_SENTENCE, phrase_line};
use super::japanese::{knp_tokens, kyoto};
use super::table::{DEFAULT_LAYOUT, FORMATS, JAPANESE_LAYOUTS};
use crate::characters::{is_hiragana, is_kana, is_kanji};
use crate::error::excerpt;
use crate::io::tidy;
use crate::sentence::tagset::dictionaries::{dictionary_of, has_tag, is_pos};
use crate::sentence::{Bunsetsu, Kind, Layout, Span, TagSet};

fn layout_of_token(line: &str) -> Option<&'static Layout> {
    let fitting = JAPANESE_LAYOUTS.iter().copied().filter(|layout| layout.is_token(line));
    fitting.min_by_key(|layout| std::cmp::Reverse(fit(layout, line)))
}

pub fn is_japanese_token(line: &str) -> bool {
    layout_of_token(line).is_some()
}

/// For a line that is no token. `#<TAB>…` is a broken token, not a comment.
pub fn is_comment(line: &str) -> bool {
    let word_ends_in_tab = line.split(' ').next().is_some_and(|word| word.contains('\t'));
    line.starts_with('#') && !word_ends_in_tab && layout_of_token(line).is_none()
}

/// What a file holds, if one of its first lines tells.
pub fn format_of_line(line: &[u8]) -> Option<Reads> {
    let (line, readers) =
        (line.trim_ascii_end(), || FORMATS.iter().filter_map(|format| format.reader.as_ref()));
    let text = String::from_utf8_lossy(line);
    let is_token = layout_of_token(&text).is_some();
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
        || layout_of_token(&line).is_some()
}

/// Whether a line is that, or Japanese text. English may quote a name in kanji, but seldom hiragana.
pub fn starts_as_japanese(line: &[u8]) -> bool {
    let text = String::from_utf8_lossy(line);
    let japanese = text.chars().filter(|&c| is_kana(c) || is_kanji(c)).count();
    let worth = if text.contains(is_hiragana) { 4 } else { 1 };
    is_japanese_markup(line)
        || worth * japanese > text.chars().filter(char::is_ascii_alphabetic).count()
}

pub struct Detection {
    pub layout: &'static Layout,
    /// Otherwise the sentences were empty, or their few tokens fit several formats.
    pub is_certain: bool,
}

/// How well a line fits a layout. Its tag counts for more than its shape.
fn fit(layout: &'static Layout, line: &str) -> usize {
    let token = Bunsetsu::split(layout.split, line, Span::new(0, line.len()));
    token.map_or(0, |token| 1 + 2 * usize::from(has_tag(layout.tag_set, line, &token)))
}

pub fn is_markup(line: &str) -> bool {
    [END_OF_SENTENCE, END_OF_DOCUMENT].contains(&line)
        || phrase_line(line, '*').or_else(|| phrase_line(line, '+')).is_some()
        || is_comment(line)
}

/// The layout of whole sentences, among the `candidates` or their kin. A stage that `wants_words`
/// has no use for chunk tags. An error names a format that is not read.
pub fn detect(
    bytes: &[u8],
    candidates: &[&'static Layout],
    wants_words: bool,
) -> Result<Detection, String> {
    let text = tidy(bytes).0;
    let layout = match candidates[0].tag_set {
        TagSet::Conll => dialects::detect(&text)?,
        TagSet::Columns => conll2000::detect(&text, wants_words)?,
        _ => return Ok(detect_japanese(bytes, candidates)),
    };
    // Nothing but the start of a document may have come yet.
    let is_certain = lines(&text).any(|line| !line.starts_with(dialects::DOCUMENT_START));
    Ok(Detection { layout, is_certain })
}

/// If no line fits any candidate, it is the nearest, whose reader then says what is wrong.
fn detect_japanese(bytes: &[u8], candidates: &[&'static Layout]) -> Detection {
    /// A margin that one word from a user dictionary cannot reach alone.
    const CLEAR_LEAD: usize = 3;
    if let [layout] = *candidates {
        return Detection { layout, is_certain: true };
    }
    let (text, mut nearest) = (String::from_utf8_lossy(bytes), None);
    let mut scored = Vec::from_iter(candidates.iter().map(|&layout| (layout, 0)));
    for line in lines(&text) {
        if line == END_OF_SENTENCE {
            scored.sort_by_key(|scored| std::cmp::Reverse(scored.1));
            if scored[0].1 >= scored[1].1 + CLEAR_LEAD {
                return Detection { layout: scored[0].0, is_certain: true };
            }
        } else if !is_markup(line) {
            scored.iter_mut().for_each(|(layout, score)| *score += fit(layout, line));
            nearest.get_or_insert(match line.split(' ').count() {
                _ if line.contains('\t') => DEFAULT_LAYOUT,
                7 => &kyoto::LAYOUT,
                _ => &knp_tokens::LAYOUT,
            });
        }
    }
    let (best, score) = scored[0];
    let nearest = nearest.filter(|nearest| score == 0 && candidates.contains(nearest));
    Detection { layout: nearest.unwrap_or(best), is_certain: false }
}

/// Whose tags the first tokens of `bytes` have, if there are any. Japanese words in CoNLL rows are
/// given the JUMAN dictionary's, for they are tagged again.
pub fn detect_tags(bytes: &[u8], layout: &'static Layout) -> Option<TagSet> {
    const SAMPLE: usize = 100;
    let lines = bytes.split(|&byte| byte == b'\n').filter_map(|line| str::from_utf8(line).ok());
    let lines = lines.map(|line| line.trim_end_matches('\r'));
    if layout.is_japanese() {
        let token = |line: &str| Bunsetsu::split(layout.split, line, Span::new(0, line.len()));
        let tokens =
            Vec::from_iter(lines.filter_map(|line| Some((line, token(line)?))).take(SAMPLE));
        return (!tokens.is_empty()).then(|| dictionary_of(layout.tag_set, &tokens));
    }
    let rows = Vec::from_iter(
        lines.filter(|line| line.contains('\t') && !line.starts_with('#')).take(SAMPLE),
    );
    let is_japanese = |row: &&&str| {
        let mut columns = row.split('\t').take(5);
        columns.any(|column| {
            column.starts_with(|c| ('ぁ'..='ヺ').contains(&c))
                || is_pos(column.split('-').next().unwrap_or_default())
        })
    };
    let is_japanese =
        layout.tag_set == TagSet::Conll && 5 * rows.iter().filter(is_japanese).count() > rows.len();
    (!rows.is_empty()).then_some(if is_japanese { TagSet::Juman } else { layout.tag_set })
}

/// Why `line` cannot be read as `layout`, and what to do about it. A line among a sentence's tokens
/// is not reported as prose.
pub fn explain_bad_line(layout: &'static Layout, line: &str, is_first_line: bool) -> String {
    let quoted = excerpt(line);
    if let Some(other) = layout_of_token(line) {
        return format!(
            "{quoted} is a {} token, but the input is being read as {}; \
             give each format a file of its own, or check --from",
            other.title, layout.title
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
    if layout.has_basic_phrases && line.starts_with(";;") {
        return format!("KNP could not analyse this sentence, and says {quoted}");
    }
    if layout.is_japanese()
        && line.split_once(' ').is_some_and(|(word, fields)| {
            is_japanese_token(&format!("{word}\t{}", fields.trim_start()))
        })
    {
        return format!("{quoted} is a token with spaces after its word, where a tab is due");
    }
    if layout.is_japanese() && !is_first_line {
        return format!("{quoted} is not a {} token, which has {}", layout.title, layout.shape);
    }
    if layout.is_japanese() && !line.contains('\t') && !starts_as_japanese(line.as_bytes()) {
        let if_mixed = if line.is_ascii() { "" } else { ", and for Japanese, add `--lang ja`" };
        return format!(
            "{quoted} is not a token; for raw English, put `tokenize` in front{if_mixed}"
        );
    }
    if layout.is_japanese()
        && !line.contains('\t')
        && line.split(' ').skip(3).all(|word| word != "*" && !word.ends_with('詞'))
        && line.split(' ').count() != 7
    {
        return format!("{quoted} is not a token; for raw text, put `tokenize` in front");
    }
    format!("{quoted} is not a {} token, which has {}", layout.title, layout.shape)
}
