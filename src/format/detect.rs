//! Tells the text formats apart by their content, and says what an unreadable line seems to be.

use super::markup::{END_OF_SENTENCE, lines, phrase_line};
use super::{cabocha, token_fields};
use crate::error::excerpt;
use crate::sentence::{Source, Span};

fn is_token(source: Source, line: &str) -> bool {
    token_fields(source, line, Span::new(0, line.len())).is_some()
}

fn source_of_token(line: &str) -> Option<Source> {
    [Source::Cabocha, Source::Knp, Source::Kyoto].into_iter().find(|&source| is_token(source, line))
}

/// For a line that is no token. `#<TAB>…` is a broken token, not a comment.
pub fn is_comment(line: &str) -> bool {
    let word_ends_in_tab = line.split(' ').next().is_some_and(|word| word.contains('\t'));
    line.starts_with('#') && !word_ends_in_tab && source_of_token(line).is_none()
}

/// The format of the first token in `bytes`, or `None` while there are only empty sentences.
/// A first token that fits no format gets the nearest, whose reader then says what is wrong.
pub fn detect(bytes: &[u8]) -> Option<Source> {
    let is_markup = |line: &str| {
        line == END_OF_SENTENCE
            || phrase_line(line, '*').or_else(|| phrase_line(line, '+')).is_some()
            || is_comment(line)
    };
    let text = bytes.utf8_chunks().next()?.valid();
    let line = lines(text).find(|line| !is_markup(line))?;
    let nearest = match line.split(' ').count() {
        _ if line.contains('\t') => Source::Cabocha,
        7 => Source::Kyoto,
        _ => Source::Knp,
    };
    source_of_token(line).or(Some(nearest))
}

fn name(source: Source) -> &'static str {
    match source {
        Source::Knp => "KNP or Juman++",
        Source::Kyoto => "Kyoto Corpus",
        Source::Cabocha => "MeCab or CaboCha",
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
    if line.starts_with("* ") || line.starts_with("+ ") {
        return format!(
            "{quoted} is neither a token nor a phrase line such as `* 2D` or `* 0 2D`; \
             a head is a number or -1, and a type is D, P, I or A"
        );
    }
    if let Some(dictionary) = cabocha::foreign_dictionary(line) {
        return format!(
            "{quoted} seems to come from {dictionary}, and only the JUMAN dictionary is read; \
             run `mecab -d` with that dictionary's folder"
        );
    }
    if !line.contains('\t') && line.split(' ').count() < 4 {
        return format!(
            "{quoted} is not a token; for raw text, put MeCab with the JUMAN dictionary in front: \
             `mecab < text | featurize`"
        );
    }
    let shape = match source {
        Source::Knp => {
            "11 fields between spaces: surface, reading, lemma, then POS, sub-POS, \
             conjugation type and form, each with its number"
        }
        Source::Kyoto => {
            "7 fields between spaces: surface, reading, lemma, a JUMAN POS, sub-POS, \
             conjugation type and form"
        }
        Source::Cabocha => {
            "a surface, a tab and the JUMAN dictionary's 7 fields between commas: POS, sub-POS, \
             conjugation type and form, lemma, reading, semantics"
        }
    };
    format!("{quoted} is not a {} token, which has {shape}", name(source))
}
