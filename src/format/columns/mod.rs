//! The formats of one word a row, whose sentences end in a blank line.

pub mod bunsetsu_labels;
pub mod conll;
pub mod conll2000;
pub mod conll_rows;
pub mod deps;
pub mod dialects;
pub mod morphemes;
mod new_rows;
pub mod places;
pub mod rearrange;
pub mod retag;
