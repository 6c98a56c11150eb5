//! The layouts of running text, whose tokens have no lines.

use super::columns::conll_rows;
use crate::sentence::{Layout, Source, Split, TagSet};

pub static LAYOUTS: [Source; 1] = [&ENGLISH];

pub static ENGLISH: Layout = Layout {
    written_as: Some(&conll_rows::LAYOUT),
    ..Layout::new("text-english", "plain English", TagSet::Conll, Split::Words(|_, _| None))
};
