//! A sentence that could not be dealt with. It travels between the batches, in its place.

use super::layout::Source;
use crate::error::Place;

#[derive(Clone)]
pub struct Unparsed {
    pub place: Place,
    /// What it was being read as.
    pub source: Source,
    pub text: String,
    pub cause: String,
}
