//! A sentence's tokens as lines, which is how JSON lines and reports quote it.

use std::borrow::Cow;

use super::columns::{conll, conll_rows, rearrange};
use super::japanese::lattice;
use crate::sentence::{AnySentence, Layout, each_kind};

/// Its lines as they came, and their layout. Tokens of running text are given the lines of their own format.
pub fn source_lines<'a>(sentence: &AnySentence<'a>) -> (Cow<'a, str>, &'static Layout) {
    let (text, layout) =
        each_kind!(AnySentence, sentence, sentence => (sentence.text(), sentence.batch.layout));
    let mut lines = Vec::new();
    match sentence {
        AnySentence::Words(words) if !layout.has_lines() => {
            conll::write_words(&mut lines, words, None, conll_rows::Dialect::U)
        }
        AnySentence::Bunsetsu(morphemes) if !layout.has_lines() => {
            lattice::write_mecab(&mut lines, morphemes)
        }
        _ if layout.columns.is_some() => {
            return (rearrange::from_standard(layout, text).into(), layout);
        }
        _ => return (text.into(), layout),
    }
    (String::from_utf8_lossy(&lines).into_owned().into(), layout.lined())
}
