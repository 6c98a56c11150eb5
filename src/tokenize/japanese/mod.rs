//! Finds the words of raw Japanese, each with its tag, lemma and reading.
//!
//! A cut is a place between two letters, and a path is a sequence of words through the sentence.
//! Each word has a class, whose front is how it looks to the word before it, and whose back is how
//! it looks to the word after.

mod averaged;
mod choice;
mod features;
mod lattice;
mod learn;
pub mod lexicon;
mod morphemes;
mod node;
mod numbers;
pub mod passage;
mod readings;
mod respelling;
mod scoring;
pub mod sentences;
mod shapes;
mod speakers;
mod symbols;
mod user_list;
mod user_words;
mod viterbi;
mod weights;
mod worker;

pub use learn::{GoldWord, TokenizerLearner};
pub use user_list::{add_user_file, add_user_word, read_user_words};
pub use user_words::UserWords;
pub use worker::{TokenWorker, Written};
