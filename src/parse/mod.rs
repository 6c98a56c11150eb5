//! The algorithms, each with its training rule beside its decoder. They see atoms and weights,
//! never a format or a file.

pub mod chunk;
pub mod compare;
mod judge;
pub mod shift_reduce;
#[cfg(test)]
mod tests;
pub mod words;

pub use judge::{Judge, Pupil};
