//! Requests in the syntax of Grew, and the search for their matches in a tree.

mod arguments;
mod columns;
mod feature;
mod japanese_words;
mod matcher;
mod nodes;
mod noun_phrases;
mod plan;
mod presets;
mod request;
mod required;
mod roles;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;

pub use columns::Columns;
pub use feature::{Feature, Units};
pub use matcher::Match;
pub use nodes::Nodes;
pub use plan::{Needs, Query};
pub use presets::{PRESETS, Preset};
