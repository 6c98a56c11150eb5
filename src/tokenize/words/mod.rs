//! Divides running text into sentences and words, in any language but Japanese.

pub mod english;
mod passage;
mod rules;
pub mod sentence_ends;
pub mod word_ends;
mod worker;

pub use passage::WordText;
pub use rules::Rules;
pub use worker::{Division, FoundSentence, SegmentWorker};
