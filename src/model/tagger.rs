//! The part of a model that tags words.

use crate::classifier::Classifier;
use crate::sentence::Task;

#[derive(Clone)]
pub struct Tagger {
    pub task: Task,
    /// A chunker's mark the ends of chunks too, with `E` and `S`.
    pub tags: Vec<String>,
    /// For what does not depend on the tags before, and for what does. Both have one scale.
    pub words: Classifier,
    pub history: Classifier,
}

impl Tagger {
    pub const MOST_TAGS: usize = 4096;
}
