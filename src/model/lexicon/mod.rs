//! The Japanese tokeniser's words, as a model stores them.

mod classes;
mod lookup;
mod notes;
mod reverse;
pub mod trie;

pub use classes::{Class, Shape, Sides};
pub use lookup::{FIRST_PARADIGM, Lexicon, MOST_READINGS, OR, is_tag};
pub use notes::Notes;
