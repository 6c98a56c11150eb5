//! Divides running text into sentences and tokens: `japanese` by a lexicon, and `words` in any other language.

pub mod japanese;
pub mod lines;
mod text;
pub mod words;

pub use lines::Sentences;
pub use text::{Language, Passage, Text, TextKind, Tokenizers};
