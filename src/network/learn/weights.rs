//! A network's numbers as floats, and the way to and from the integers that a model keeps.

use super::dense::Dense;
use crate::model::{DISTANCES, LABEL_WIDTH, Labels, Layer, Layers, Network, ROLES_WIDTH};

#[derive(Clone, Copy)]
pub struct Shape {
    pub width: usize,
    pub features: usize,
    pub tags: usize,
    pub labels: usize,
}

pub struct Weights {
    pub width: usize,
    /// The layers, then the labels' distances, then the embeddings.
    pub numbers: Vec<f32>,
    pub(super) lstms: [Dense; 4],
    pub(super) to_tags: Dense,
    pub(super) to_roles: Dense,
    pub(super) to_labels: Dense,
    pub(super) label_distances: usize,
    pub(super) embeddings: usize,
}

fn largest(numbers: impl Iterator<Item = f32>) -> f32 {
    numbers.fold(f32::MIN_POSITIVE, |most, own| most.max(own.abs()))
}

impl Weights {
    pub fn random(Shape { width, features, tags, labels }: Shape, rng: &mut fastrand::Rng) -> Self {
        let mut numbers = Vec::new();
        let mut layer = |inputs: usize, outputs| {
            let (start, bound) = (numbers.len(), (2.0 / inputs as f32).sqrt());
            numbers.extend((0..inputs * outputs).map(|_| bound * (2.0 * rng.f32() - 1.0)));
            numbers.resize(numbers.len() + outputs, 0.0);
            Dense { start, inputs, outputs }
        };
        let lstms = [2, 2, 3, 3].map(|inputs| layer(inputs * width, 4 * width));
        let (to_tags, to_roles) = (layer(2 * width, tags), layer(2 * width, ROLES_WIDTH));
        let (to_labels, label_distances) = (layer(LABEL_WIDTH, labels), numbers.len());
        // A new cell forgets little.
        lstms.iter().for_each(|lstm| numbers[lstm.biases()][width..2 * width].fill(1.0));
        let embeddings = label_distances + DISTANCES * LABEL_WIDTH;
        numbers.resize(embeddings, 0.0);
        numbers.extend((0..features * width).map(|_| 0.1 * (2.0 * rng.f32() - 1.0)));
        Self { width, numbers, lstms, to_tags, to_roles, to_labels, label_distances, embeddings }
    }

    /// Takes over what a network of the same width has learned. Its tags and labels are the first of
    /// these, and `row_of` gives the place of each of its features.
    pub fn adopt(&mut self, network: &Network, row_of: impl Fn(u32) -> Option<usize>) {
        let Layers { lstms, to_tags, to_roles, to_labels, embedding_scale, .. } = &network.layers;
        let outputs =
            [(self.to_tags, to_tags), (self.to_roles, to_roles), (self.to_labels, to_labels)];
        for (dense, layer) in self.lstms.into_iter().zip(lstms).chain(outputs) {
            for (at, &weight) in layer.weights.iter().enumerate() {
                let (input, output) = (at / layer.outputs(), at % layer.outputs());
                self.numbers[dense.start + input * dense.outputs + output] =
                    f32::from(weight as i8) * layer.scales[output];
            }
            self.numbers[dense.biases()][..layer.outputs()].copy_from_slice(&layer.biases);
        }
        self.numbers[self.label_distances..self.embeddings]
            .copy_from_slice(&network.layers.label_distances);
        self.numbers[self.embeddings..].fill(0.0);
        for (&key, bytes) in
            network.keys.as_chunks().0.iter().zip(network.embeddings.chunks(self.width))
        {
            let Some(row) = row_of(u32::from_le_bytes(key)) else { continue };
            let own = self.numbers[self.embeddings + row * self.width..].iter_mut();
            own.zip(bytes).for_each(|(own, &byte)| *own = f32::from(byte as i8) * embedding_scale);
        }
    }

    fn layer(&self, dense: Dense) -> Layer {
        let weights = &self.numbers[dense.start..dense.biases().start];
        let scale = |output| largest(weights.iter().copied().skip(output).step_by(dense.outputs));
        let scales =
            Vec::from_iter((0..dense.outputs).map(|own| scale(own) / f32::from(Layer::LARGEST)));
        let bytes = weights
            .iter()
            .zip(scales.iter().cycle())
            .map(|(own, scale)| (own / scale).round() as i8 as u8);
        Layer { weights: bytes.collect(), biases: self.numbers[dense.biases()].into(), scales }
    }

    /// Its layers and its embeddings. What the layers say of the treebank is left to fill.
    pub fn quantized(&self, tags: Vec<String>, label_set: Labels) -> (Layers, Vec<u8>) {
        /// Sums are squashed, so a larger number would change little.
        const LARGEST_KEPT: f32 = 2.0;
        let embeddings = &self.numbers[self.embeddings..];
        let embedding_scale = largest(embeddings.iter().copied()).min(LARGEST_KEPT) / 127.0;
        let layers = Layers {
            width: self.width,
            tags,
            label_set,
            obeys_guidelines: false,
            may_cross: false,
            embedding_scale,
            lstms: self.lstms.map(|own| self.layer(own)),
            to_tags: self.layer(self.to_tags),
            to_roles: self.layer(self.to_roles),
            to_labels: self.layer(self.to_labels),
            label_distances: self.numbers[self.label_distances..self.embeddings].into(),
        };
        (layers, embeddings.iter().map(|own| (own / embedding_scale).round() as i8 as u8).collect())
    }
}
