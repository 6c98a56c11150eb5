//! Finds the words of raw Japanese, each with its tag, lemma and reading.

mod features;
mod lattice;
mod learn;
mod morphemes;
mod shapes;
mod user_words;
mod weights;
mod word;
mod worker;

pub use learn::{GoldWord, TokenizerLearner};
pub use user_words::UserWords;
pub use worker::TokenWorker;
