//! Divides running text into sentences and words, in any language but Japanese.

mod batch;
mod rules;
pub mod sentences;
pub mod words;

pub use batch::{Division, SegmentWorker};
pub use rules::Rules;
