//! Divides running text into sentences and tokens.

pub mod japanese;
pub mod words;
