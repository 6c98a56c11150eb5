//! Tells the text formats apart by their content, and says what an unreadable line seems to be.

use super::markup::{END_OF_SENTENCE, lines, phrase_line};
use super::{juman_grammar, token_fields};
use crate::error::excerpt;
use crate::sentence::{Batch, Source, Span};

fn is_token(source: Source, line: &str) -> bool {
    token_fields(source, line, Span::new(0, line.len())).is_some()
}

fn source_of_token(line: &str) -> Option<Source> {
    Source::JAPANESE.into_iter().find(|&source| is_token(source, line))
}

/// For a line that is no token. `#<TAB>…` is a broken token, not a comment.
pub fn is_comment(line: &str) -> bool {
    let word_ends_in_tab = line.split(' ').next().is_some_and(|word| word.contains('\t'));
    line.starts_with('#') && !word_ends_in_tab && source_of_token(line).is_none()
}

/// Whether a file's first line that is not a comment is a CoNLL row, even a broken one.
pub fn starts_as_conll(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    let is_id = |id: &str| id.starts_with(|c: char| c.is_ascii_digit()) && id.is_ascii();
    let columns = line.split('\t').count();
    line.split('\t').next().is_some_and(is_id)
        && (columns >= 10 || (columns >= 4 && source_of_token(&line).is_none()))
}

/// Whether a line is a token or markup of one of the Japanese formats.
pub fn is_japanese_markup(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    line == END_OF_SENTENCE
        || (line.len() > 1 && phrase_line(&line, '*').is_some())
        || source_of_token(&line).is_some()
}

/// Whether a line is that, or Japanese text. English may quote a name in kanji, but seldom hiragana.
pub fn starts_as_japanese(line: &[u8]) -> bool {
    let text = String::from_utf8_lossy(line);
    let japanese = text.chars().filter(|c| matches!(c, 'ぁ'..='ヺ' | '一'..='鿿')).count();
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
        let fitting: Vec<_> =
            left.iter().copied().filter(|&source| is_token(source, line)).collect();
        match fitting[..] {
            [source] => return Detection { source, is_certain: true },
            [] if line.contains('\t') => nearest = nearest.or(Some(Source::Cabocha)),
            [] if line.split(' ').count() == 7 => nearest = nearest.or(Some(Source::Kyoto)),
            [] => nearest = nearest.or(Some(Source::Knp)),
            _ => left = fitting,
        }
    }
    Detection {
        source: nearest.filter(|nearest| left.contains(nearest)).unwrap_or(left[0]),
        is_certain: false,
    }
}

/// Whether KNP or Kyoto lines hold another dictionary's tags, as `--to knp` writes them from it.
pub fn has_foreign_tags(batch: &Batch) -> bool {
    const SAMPLE: usize = 32;
    let sample = &batch.fields[..batch.fields.len().min(SAMPLE)];
    let has_juman_tag = |pos: Span, subpos: Span| {
        juman_grammar::has_pos(pos.of(&batch.text), subpos.of(&batch.text))
    };
    let foreign = sample.iter().filter(|token| !has_juman_tag(token.pos, token.subpos));
    matches!(batch.source, Source::Knp | Source::Kyoto) && 3 * foreign.count() > sample.len()
}

fn name(source: Source) -> &'static str {
    match source {
        Source::Knp => "KNP or Juman++",
        Source::Kyoto => "Kyoto Corpus",
        Source::Cabocha => "MeCab (JUMAN dictionary)",
        Source::Ipadic => "MeCab (IPADIC)",
        Source::Unidic => "MeCab (UniDic)",
        Source::UnidicColumns => "MeCab (UniDic in columns)",
        Source::Conll => "CoNLL",
        Source::Columns => "CoNLL-2000",
    }
}

/// Why `line` cannot be read as `source`, and what to do about it.
pub fn explain_bad_line(source: Source, line: &str) -> String {
    let quoted = excerpt(line);
    if let Some(other) = source_of_token(line) {
        return format!(
            "{quoted} is a {} token, but the input is being read as {}; \
             give each format a file of its own, or check --from",
            name(other),
            name(source)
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
        return format!(
            "{quoted} is not a token; for raw English, put `seq-tag` in front, and for Japanese, `mecab`"
        );
    }
    if source.is_japanese()
        && !line.contains('\t')
        && line.split(' ').skip(3).all(|word| word != "*" && !word.ends_with('詞'))
        && line.split(' ').count() != 7
    {
        return format!(
            "{quoted} is not a token; for raw text, put MeCab in front: \
             `mecab < text | featurize`"
        );
    }
    let shape = match source {
        Source::Knp => {
            "11 fields between spaces: surface, reading, lemma, then POS, sub-POS, \
             conjugation type and form, each with its number"
        }
        Source::Kyoto => {
            "7 fields between spaces: surface, reading, lemma, POS, sub-POS, \
             conjugation type and form"
        }
        Source::Cabocha => {
            "a surface, a tab and the JUMAN dictionary's 7 fields between commas: POS, sub-POS, \
             conjugation type and form, lemma, reading, semantics"
        }
        Source::Ipadic => "a surface, a tab and 9 fields between commas, or 7 for an unknown word",
        Source::Unidic => {
            "a surface, a tab and 17, 26 or 29 fields between commas, or 6 for an unknown word"
        }
        Source::UnidicColumns => "7 or 8 columns between tabs, the fifth a UniDic POS",
        Source::Conll => "10 columns between tabs",
        Source::Columns => {
            "a word, its POS and perhaps a chunk tag such as B-NP or O, between spaces"
        }
    };
    format!("{quoted} is not a {} token, which has {shape}", name(source))
}
