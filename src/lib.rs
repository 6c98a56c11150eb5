//! Dependency parsing as small Unix filters.
//!
//! The product is the binaries, such as `featurize | sr-parse | comp-parse`. This library gives a
//! Rust program the same parser, with the same bundled models.
//!
//! ```
//! let mut parser = kakari::Parser::new();
//! let trees = parser.parse("The cat sat on the mat.")?;
//! let cat = &trees[0].units[1];
//! assert_eq!((cat.head, cat.label.as_str()), (Some(2), "nsubj"));
//!
//! // Japanese is given as MeCab's output.
//! let tokens = "猫\t名詞,普通名詞,*,*,猫,ねこ,*\nが\t助詞,格助詞,*,*,が,が,*\n\
//!               鳴く\t動詞,*,子音動詞カ行,基本形,鳴く,なく,*\nEOS\n";
//! let subject = &parser.parse(tokens)?[0].units[0];
//! assert_eq!((subject.text.as_str(), subject.head), ("猫が", Some(1)));
//! # Ok::<(), kakari::Error>(())
//! ```

#![deny(unsafe_code)]

mod align;
#[deny(missing_docs)]
mod api;
mod cli;
mod copy;
mod error;
mod eval;
mod feature;
mod format;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod language;
mod learn;
mod message;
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

pub use api::{Error, Parser, Tree, Unit};

/// What this package's own binaries call. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::commands::*;
}
