//! Divides running text into sentences and tokens: `japanese` by a lexicon, and `words` in any other language.

mod address;
pub mod japanese;
mod language;
pub mod lines;
pub mod shortlist;
mod text;
pub mod words;

pub use language::{Evidence, Language, evidence, is_function_word};
pub use lines::Sentences;
pub use text::{Passage, Text, TextKind, Tokenizers};
