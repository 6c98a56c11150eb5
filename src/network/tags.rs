//! Chooses each word's tag from its state.

use super::kernels::{Matrix, ROWS, Scaling, Simd, ZERO};
use crate::classifier::softmax;
use crate::model::{Layer, Network};

/// How many words are scored at once.
const GROUP: usize = 32;

/// A layer over the words' states.
pub struct Output {
    simd: Simd,
    matrix: Matrix,
    scaling: Scaling,
    state_width: usize,
    inputs: Vec<u8>,
    sums: Vec<i32>,
}

impl Output {
    pub fn new(network: &Network, layer: &Layer) -> Self {
        let (state_width, (simd, inputs, sums)) = (2 * network.layers.width, Default::default());
        let (matrix, scaling) = (Matrix::new(layer, 0..state_width), Scaling::new(layer, 2.0));
        Self { simd, matrix, scaling, state_width, inputs, sums }
    }

    /// Appends the outputs of each word.
    pub fn add(&mut self, states: &[u8], outputs: &mut Vec<f32>) {
        let Self { simd, matrix, scaling, state_width, inputs, sums } = self;
        for states in states.chunks(GROUP * *state_width) {
            let count = states.len() / *state_width;
            states.clone_into(inputs);
            inputs.resize(count.next_multiple_of(ROWS) * *state_width, ZERO);
            simd.multiply(inputs, matrix, sums);
            simd.run(
                #[inline(always)]
                || {
                    for sums in sums.chunks(matrix.outputs).take(count) {
                        let parts = sums.iter().zip(&scaling.scales).zip(&scaling.offsets);
                        outputs.extend(
                            parts.map(|((&sum, scale), offset)| sum as f32 * scale + offset),
                        );
                    }
                },
            );
        }
    }

    /// Appends the number of each word's best output.
    pub fn add_best(&mut self, states: &[u8], best: &mut Vec<u32>) {
        let (mut scores, count) = (Vec::new(), self.scaling.scales.len());
        for states in states.chunks(GROUP * self.state_width) {
            scores.clear();
            self.add(states, &mut scores);
            self.simd.run(
                #[inline(always)]
                || {
                    scores
                        .chunks(count)
                        .for_each(|own| best.push(super::linker::best_of(own) as u32))
                },
            );
        }
    }

    /// The likeliest sequences of outputs for some words, each with its log-probability.
    pub fn sequences(&mut self, states: &[u8], count: usize) -> Vec<(f32, Vec<u32>)> {
        const LEAST_LIKELY: f32 = 1e-6;
        let (mut best, mut scores, mut total) = (Vec::new(), Vec::new(), 0.0);
        self.add_best(states, &mut best);
        // Each is a loss, and the words whose tags are not their best.
        let mut beam = vec![(0.0_f32, Vec::<(usize, u32)>::new())];
        for (word, state) in states.chunks(self.state_width).enumerate() {
            scores.clear();
            self.add(state, &mut scores);
            softmax(&mut scores);
            let (own, kept) = (scores[best[word] as usize].ln(), beam.len());
            total += own;
            let worst = if kept == count { beam[kept - 1].0 } else { f32::MAX };
            for (tag, &probability) in (0..).zip(&scores) {
                let loss = (own - probability.ln()).max(0.0);
                let is_open = tag != best[word] && probability > LEAST_LIKELY;
                for at in (0..kept).filter(|_| is_open) {
                    if beam[at].0 + loss < worst {
                        beam.push((beam[at].0 + loss, [&beam[at].1[..], &[(word, tag)]].concat()));
                    }
                }
            }
            beam.sort_by(|a, b| a.0.total_cmp(&b.0));
            beam.truncate(count);
        }
        let sequence = |(loss, changes): (f32, Vec<(usize, u32)>)| {
            let mut tags = best.clone();
            changes.into_iter().for_each(|(word, tag)| tags[word] = tag);
            (total - loss, tags)
        };
        beam.into_iter().map(sequence).collect()
    }
}
