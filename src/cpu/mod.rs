//! Small routines that are written for the processor: its cache, its branches and its vectors.

pub mod add;
pub mod branchless_vec;
pub mod copy;
pub mod prefetch;
