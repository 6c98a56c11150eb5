//! Small routines that are written for the processor: its cache, its branches and its vectors.

pub mod add;
pub mod copy;
pub mod pile;
pub mod prefetch;
