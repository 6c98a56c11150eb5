//! How a dictionary and a corpus become a lexicon, and how its words are found in a sentence.

mod build;
mod csv;
mod finder;
mod letters;
mod notes;
mod vocabulary;

pub use build::{Built, EntryFacts, build};
pub(super) use csv::{ADJECTIVE_STEM, are_mecabs, given, row};
pub use csv::{Row, read_row, read_unidic_row};
pub use finder::{Cut, Finder, Match};
pub use letters::{Letters, Script, folded, hiragana};
pub use vocabulary::{FOLDS, Vocabulary};
