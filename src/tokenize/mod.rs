//! Finds the words of raw Japanese, each with its tag, lemma and reading.
//!
//! A cut is a place between two letters, and a row is a sequence of words through the sentence.
//! Each word has a class, whose front is how it looks to the word before it, and whose back is how
//! it looks to the word after.

mod features;
mod lattice;
mod learn;
mod morphemes;
mod shapes;
mod user_words;
mod viterbi;
mod weights;
mod word;
mod worker;

pub use learn::{GoldWord, TokenizerLearner};
pub use user_words::UserWords;
pub use worker::TokenWorker;
