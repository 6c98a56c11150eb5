//! The part of a model that tags words.

use crate::classifier::{Answers, Classifier, WordSet};
use crate::sentence::Task;

#[derive(Clone)]
pub struct Tagger {
    pub task: Task,
    /// A chunker's mark the ends of chunks too, with `E` and `S`.
    pub tags: Vec<String>,
    /// For what does not depend on the tags before, and for what does. Both have one scale.
    pub words: Classifier,
    pub history: Classifier,
    /// Words of one cluster are used alike.
    pub clusters: Option<WordSet<8>>,
    /// Its easy tags.
    pub screen: Option<Answers>,
}

impl Tagger {
    pub const MOST_TAGS: usize = 4096;
}
