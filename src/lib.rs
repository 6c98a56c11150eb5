//! Dependency parsing as small Unix filters.
//!
//! The product is the binaries: `featurize | sr-parse | comp-parse` parses, `train-stream` learns,
//! `align` makes training data, `dep-eval` scores and `dep-convert` changes formats. This library
//! is what they share, and it has no public API.

#![deny(unsafe_code)]

mod align;
mod cli;
mod copy;
mod error;
mod eval;
mod feature;
mod format;
mod learn;
mod model;
mod parse;
mod rerank;
mod sentence;
mod stage;
mod stream;
mod tag;
#[cfg(test)]
mod testing;
mod train;

/// What this package's own binaries are wired from. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::align::{Alignment, ManyToMany};
    pub use crate::cli::{FilterArgs, InputArgs, ListArgs, ModelArgs, To, main};
    pub use crate::error::{Error, Result};
    pub use crate::eval::evaluate;
    pub use crate::model::Model;
    pub use crate::parse::combine::{Combination, Crossing};
    pub use crate::parse::optimum::Search;
    pub use crate::sentence::Batch;
    pub use crate::stage::{
        Coordination, Featurizer, Reranking, Rules, Semantics, adopt_gold_cases,
    };
    pub use crate::stream::{Input, Output, OutputFormat};
    #[cfg(feature = "tuning")]
    pub use crate::train::select;
    pub use crate::train::{Settings, train};
}
