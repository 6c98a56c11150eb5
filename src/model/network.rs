//! The parts of a model that tags and parses words with a network.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Labels, Tagger};
use crate::classifier::WordSet;
use crate::format::is_writable_tag;
use crate::sentence::Task;

/// The lengths of the vectors with which a word is a dependent or a head, and gives or takes a label.
pub const LINK_WIDTH: usize = 56;
pub const LABEL_WIDTH: usize = 64;
/// The classes of how far away a head is. The first is that of the root.
pub const DISTANCES: usize = 16;
pub const ROLES_WIDTH: usize = 2 * LINK_WIDTH + DISTANCES + 2 * LABEL_WIDTH;

/// A linear layer in integers.
#[derive(Clone, Serialize, Deserialize)]
pub struct Layer {
    /// For each input in turn, a signed byte of at most [`Layer::LARGEST`] for each output.
    #[serde(with = "serde_bytes")]
    pub weights: Vec<u8>,
    /// What a unit of each output's weights is worth.
    pub scales: Vec<f32>,
    pub biases: Vec<f32>,
}

impl Layer {
    /// Inputs are as small, so that four products add up within 16 bits.
    pub const LARGEST: i8 = 63;

    pub fn outputs(&self) -> usize {
        self.scales.len()
    }

    fn has_shape(&self, inputs: usize, outputs: usize) -> bool {
        [self.weights.len(), self.scales.len(), self.biases.len()]
            == [inputs * outputs, outputs, outputs]
            && are_moderate(&self.scales)
            && are_moderate(&self.biases)
            && self.weights.iter().fold(0, |most, &own| (own as i8).unsigned_abs().max(most))
                <= Self::LARGEST as u8
    }
}

fn are_moderate(numbers: &[f32]) -> bool {
    numbers.iter().all(|number| number.abs() < 1e3)
}

/// All of a network but its large tables.
#[derive(Clone, Serialize, Deserialize)]
pub struct Layers {
    /// Of a word's embedding, and of each LSTM's state. It is a multiple of 16.
    pub width: usize,
    /// Each is a UPOS, a tab and an XPOS. A network that does not tag has none.
    pub tags: Vec<String>,
    pub label_set: Labels,
    pub obeys_guidelines: bool,
    /// Whether its treebank had many links that cross.
    pub may_cross: bool,
    /// What a unit of an embedding is worth.
    pub embedding_scale: f32,
    /// The first layer's LSTM from the left and that from the right, and then the second layer's.
    pub lstms: [Layer; 4],
    pub to_tags: Layer,
    pub to_roles: Layer,
    pub to_labels: Layer,
    /// What each class of distance adds to the vector from which a label is chosen.
    pub label_distances: Vec<f32>,
}

#[derive(Clone)]
pub struct Network {
    pub layers: Layers,
    /// The hash of each feature that has an embedding, in order, in four bytes.
    pub keys: Cow<'static, [u8]>,
    /// A signed byte for each number of each of those.
    pub embeddings: Cow<'static, [u8]>,
    pub lexicon: NetworkLexicon,
}

/// What a network knows of words besides their letters.
#[derive(Clone, Default)]
pub struct NetworkLexicon {
    pub classes: WordSet,
    pub clusters: WordSet<8>,
}

impl Network {
    pub fn is_sound(&self) -> bool {
        let Layers { width, tags, label_set, lstms, .. } = &self.layers;
        let (width, own) = (*width, &self.layers);
        (16..=512).contains(&width)
            && width.is_multiple_of(16)
            && self.keys.len().is_multiple_of(4)
            && self.embeddings.len() == self.keys.len() / 4 * width
            && tags.len() <= Tagger::MOST_TAGS
            && tags.iter().all(|tag| is_writable_tag(Task::Pos, tag))
            && label_set.is_sound()
            && lstms.iter().zip([2, 2, 3, 3]).all(|(own, n)| own.has_shape(n * width, 4 * width))
            && own.to_tags.has_shape(2 * width, tags.len())
            && own.to_roles.has_shape(2 * width, ROLES_WIDTH)
            && own.to_labels.has_shape(LABEL_WIDTH, label_set.names().len())
            && own.label_distances.len() == DISTANCES * LABEL_WIDTH
            && are_moderate(&own.label_distances)
            && are_moderate(&[own.embedding_scale])
    }

    /// Rounds the embeddings, which are most of its file.
    pub fn round_to(&mut self, bits: u8) {
        let step = 1 << (8 - bits);
        for byte in self.embeddings.to_mut() {
            let rounded = (f32::from(*byte as i8) / step as f32).round() as i32 * step;
            *byte = rounded.clamp(-128, 128 - step) as u8;
        }
    }
}
