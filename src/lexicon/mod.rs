//! The words that a tokeniser knows: how they are spelled, stored and looked up, and how a
//! dictionary and a corpus become a lexicon.

mod build;
mod classes;
mod csv;
mod finder;
mod letters;
mod lookup;
mod trie;
mod vocabulary;

pub use build::{Built, EntryFacts, build};
pub use classes::{Class, Shape};
pub use csv::{Row, read_row, read_user_row};
pub use finder::{Cut, Finder, Match};
pub use letters::{Letters, Script, folded, hiragana};
pub use lookup::{Lexicon, is_tag};
pub use vocabulary::{FOLDS, Vocabulary};
