//! Divides running text into sentences and words, in any language but Japanese.

pub mod english;
pub mod multiwords;
mod passage;
mod rules;
pub mod sentence_ends;
mod whole_words;
pub mod word_ends;
mod worker;

pub use passage::WordText;
pub use rules::Rules;
pub use whole_words::WholeWords;
pub use worker::{Division, FoundSentence, SegmentWorker};
