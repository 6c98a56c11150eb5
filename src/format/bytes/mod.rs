//! What every reader and writer does with bytes.

pub mod numbers;
pub mod print;
pub mod split;
