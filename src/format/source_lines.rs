//! A sentence's tokens as lines, which is how JSON lines and reports quote it.

use std::borrow::Cow;

use super::columns::{conll, conll_rows, rearrange};
use super::japanese::lattice;
use crate::sentence::{AnySentence, Source, each_kind};

/// Its lines as they came, and their layout. Tokens of running text are given the lines of their own format.
pub fn source_lines<'a>(sentence: &AnySentence<'a>) -> (Cow<'a, str>, Source) {
    let (text, source) =
        each_kind!(AnySentence, sentence, sentence => (sentence.text(), sentence.batch.source));
    let mut lines = Vec::new();
    match sentence {
        AnySentence::Words(words) if !source.has_lines() => {
            conll::write_words(&mut lines, words, None, conll_rows::Dialect::U)
        }
        AnySentence::Bunsetsu(morphemes) if !source.has_lines() => {
            lattice::write_mecab(&mut lines, morphemes)
        }
        _ if source.columns.is_some() => {
            return (rearrange::from_standard(source, text).into(), source);
        }
        _ => return (text.into(), source),
    }
    (String::from_utf8_lossy(&lines).into_owned().into(), source.lined())
}
