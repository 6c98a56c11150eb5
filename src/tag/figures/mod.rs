//! Times, dates, prices and shares that a rule can find. The corpora have too few for a model to be sure of them.

pub mod english;
pub mod japanese;

const KINDS: [&str; 4] = ["DATE", "TIME", "MONEY", "PERCENT"];

/// Its tokens, and one of those kinds.
pub type Figure = (std::ops::Range<usize>, &'static str);
