//! A sentence that could not be dealt with. It travels between the batches, in its place.

use super::document::InDocument;
use super::layout::Layout;
use crate::error::Place;

#[derive(Clone)]
pub struct Unparsed {
    pub place: Place,
    /// What it was being read as.
    pub layout: &'static Layout,
    pub text: String,
    pub cause: String,
    pub document: Option<InDocument>,
}
