//! What has been done to a batch, and by which model.

use serde::{Deserialize, Serialize};

/// How far down the pipeline a batch has come. Streams store the position: add at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    /// Nothing has been decided.
    #[default]
    Read,
    /// Every sentence has units; every link is open.
    Featurized,
    /// The shift-reduce pass has decided the sure links.
    Partial,
    /// Every sentence is one tree.
    Complete,
}

/// Tells models apart: the checksum of a model file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ModelId(pub u32);

impl std::fmt::Display for ModelId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:08x}", self.0)
    }
}
