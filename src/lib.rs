//! Dependency parsing as small Unix filters.
//!
//! The commands, such as `featurize | sr-parse | comp-parse`, are this crate's binaries. This library gives
//! a Rust program the same parser, with the same built-in models. A [`Parser`] turns text into one [`Tree`]
//! for each sentence, and its [`Builder`] sets the model and what else is wanted.
//!
//! ```
//! let mut parser = kakari::Parser::built_in();
//! let trees = parser.parse("The cat sat on the mat.")?;
//! let cat = &trees[0].units[1];
//! assert_eq!((cat.head, cat.label.as_str()), (Some(2), "nsubj"));
//!
//! let trees = parser.parse("猫が鳴く。犬が走る。")?;
//! assert_eq!(trees.len(), 2);
//! let subject = &trees[0].units[0];
//! assert_eq!((subject.text.as_str(), subject.head), ("猫が", Some(1)));
//! # Ok::<(), kakari::Error>(())
//! ```

#![deny(unsafe_code)]

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct ManualPage;

mod align;
#[deny(missing_docs)]
mod api;
mod characters;
mod classifier;
mod cli;
mod cpu;
mod document;
mod error;
mod eval;
mod feature;
mod format;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod io;
mod message;
mod model;
mod network;
mod parse;
mod pipeline;
mod query;
mod rerank;
mod sentence;
mod stage;
mod tag;
mod term;
#[cfg(test)]
mod testing;
mod tokenize;
mod train;

pub use api::{
    Analysis, Argument, Builder, Document, Entity, Error, ErrorKind, Language, Match, Model,
    NounPhrase, Parser, Query, Sentences, Term, Token, TokenRef, Tree, Trees, Unit,
};

/// What this package's own binaries and its Python package call. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::api::documents::Documents;
    pub use crate::api::model::model_named;
    pub use crate::api::prose::{
        Results, char_offset, error_in, figure, has_own_entities, is_built_in_model, language_of,
        later_entities, lines_of_words, may_have_entities, parse_each, tree_of_stream,
    };
    pub use crate::api::table::{Cell, Rows, Table, table_of};
    pub use crate::api::universal::{Word, language_of_tree, readings_of, universal_words};
    pub use crate::cli::run_program;
    pub use crate::document::{FieldMarkup, Quotes, Selection};
    pub use crate::stage::Reading;
}
