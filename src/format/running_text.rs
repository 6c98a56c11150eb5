//! The layouts of running text, whose tokens have no lines.

use super::columns::conll_rows;
use super::japanese::mecab_tokens;
use crate::sentence::{Layout, Split, TagSet};

pub static LAYOUTS: [&Layout; 3] = [&ENGLISH, &DOCUMENT, &JAPANESE];

pub static ENGLISH: Layout = Layout {
    written_as: Some(&conll_rows::LAYOUT),
    ..Layout::new("text-english", "plain English", TagSet::Conll, Split::Words(|_, _| None))
};

/// Its words are written with their places and the spaces between them, and its paragraphs are marked.
pub static DOCUMENT: Layout = Layout { name: "text-words", ..ENGLISH };

pub static JAPANESE: Layout = Layout {
    written_as: Some(&mecab_tokens::JUMAN),
    ..Layout::new("text-japanese", "raw Japanese", TagSet::Juman, Split::Morphemes(|_, _| None))
};
