//! The pipeline's stages as they act on a batch. Each first does whatever the stages before it
//! have left undone, so any of them can be given text.

mod featurize;
mod link;

use std::sync::Arc;

pub use featurize::{Featurizer, has_atoms};

use crate::feature::Pairs;
use crate::model::Model;
use crate::parse::shift_reduce::Stack;

/// A model, and one thread's scratch space.
pub struct Worker {
    model: Arc<Model>,
    featurizer: Featurizer,
    pairs: Pairs,
    stack: Stack,
}

impl Worker {
    pub fn new(model: Arc<Model>) -> Self {
        let (featurizer, pairs, stack) = Default::default();
        Self { model, featurizer, pairs, stack }
    }

    pub fn set_model(&mut self, model: Arc<Model>) {
        self.model = model;
    }
}
