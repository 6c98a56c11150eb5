//! Gives each word its state: what the LSTMs have made of it in its sentence.

use rustc_hash::FxHashMap;

use super::features::Speller;
use super::kernels::{Matrix, ROWS, Scaling, Simd, ZERO, as_input};
use super::{LANES, gate, squash};
use crate::feature::hash_span;
use crate::model::Network;
use crate::sentence::{Batch, Words};

/// How many sentences take each step together.
const GROUP: usize = 32;
/// After so many different words, their first products are forgotten.
const MOST_REMEMBERED: usize = 6000;
/// A first product is kept in 16 bits, without its lowest.
const DROPPED_BITS: u32 = 4;

/// Each word's embedding times the first layer's weights, which does not depend on its sentence.
struct FirstProducts {
    matrices: [Matrix; 2],
    speller: Speller,
    rows: FxHashMap<u64, u32>,
    /// For each direction.
    products: [Vec<i16>; 2],
    /// The row of each word of the batch.
    of_words: Vec<u32>,
    inputs: Vec<u8>,
}

impl FirstProducts {
    fn find(&mut self, network: &Network, batch: &Batch<Words>, simd: Simd, sums: &mut Vec<i32>) {
        let (width, keys) = (network.layers.width, network.keys.as_chunks::<4>().0);
        if self.rows.len() > MOST_REMEMBERED {
            self.rows.clear();
            self.products.iter_mut().for_each(Vec::clear);
        }
        self.of_words.clear();
        self.inputs.clear();
        let mut total = vec![0_i16; width];
        for word in &batch.tokens {
            let next = self.rows.len() as u32;
            let row = *self.rows.entry(hash_span(batch.values(), word.form)).or_insert(next);
            self.of_words.push(row);
            if row != next {
                continue;
            }
            let own = self.speller.keys(&network.lexicon, batch.values(), word.form);
            let found =
                own.map(|key| keys.binary_search_by_key(&key, |own| u32::from_le_bytes(*own)));
            simd.run(
                #[inline(always)]
                || {
                    total.fill(0);
                    for row in found.into_iter().flatten() {
                        let embedding = &network.embeddings[row * width..][..width];
                        total
                            .iter_mut()
                            .zip(embedding)
                            .for_each(|(sum, &own)| *sum += i16::from(own as i8));
                    }
                    let scale = network.layers.embedding_scale;
                    self.inputs
                        .extend(total.iter().map(|&sum| as_input(squash(f32::from(sum) * scale))));
                },
            );
        }
        let count = self.inputs.len() / width;
        self.products.iter_mut().for_each(|own| own.reserve_exact(count * 4 * width));
        self.inputs.resize(count.next_multiple_of(ROWS) * width, ZERO);
        for (first, inputs) in (0..).step_by(GROUP).zip(self.inputs.chunks(GROUP * width)) {
            for (matrix, products) in self.matrices.iter().zip(&mut self.products) {
                simd.multiply(inputs, matrix, sums);
                let own = &sums[..GROUP.min(count - first) * 4 * width];
                let narrowed = |&sum: &i32| (sum >> DROPPED_BITS).clamp(-32_768, 32_767) as i16;
                simd.run(
                    #[inline(always)]
                    || products.extend(own.iter().map(narrowed)),
                );
            }
        }
    }
}

/// One step of an LSTM for one word, from the sums of its gates.
#[inline(always)]
fn step(sums: &[i32], scaling: &Scaling, cell: &mut [f32], state: &mut [u8]) {
    let (sums, scales, offsets) = (
        sums.as_chunks::<LANES>().0,
        scaling.scales.as_chunks::<LANES>().0,
        scaling.offsets.as_chunks::<LANES>().0,
    );
    let (cells, states) = (cell.as_chunks_mut::<LANES>().0, state.as_chunks_mut::<LANES>().0);
    let count = cells.len();
    for (chunk, (cell, state)) in cells.iter_mut().zip(states).enumerate() {
        let mut gates = [[0.0; LANES]; 4];
        for (number, own) in gates.iter_mut().enumerate() {
            let at = number * count + chunk;
            let (sums, scales, offsets) = (sums[at], scales[at], offsets[at]);
            for lane in 0..LANES {
                own[lane] = sums[lane] as f32 * scales[lane] + offsets[lane];
            }
        }
        let [input, forget, output, new] = gates;
        let (mut kept, mut bytes) = (*cell, [0; LANES]);
        for lane in 0..LANES {
            kept[lane] = gate(forget[lane]) * kept[lane] + gate(input[lane]) * squash(new[lane]);
            bytes[lane] = as_input(gate(output[lane]) * squash(kept[lane]));
        }
        (*cell, *state) = (kept, bytes);
    }
}

/// Scratch space for one network.
pub struct Encoder {
    simd: Simd,
    first: FirstProducts,
    lstms: [(Matrix, Scaling); 4],
    /// The first layer's states.
    lower: Vec<u8>,
    inputs: Vec<u8>,
    sums: Vec<i32>,
    cells: Vec<f32>,
}

impl Encoder {
    pub fn new(network: &Network) -> Self {
        let (width, layers) = (network.layers.width, &network.layers.lstms);
        let matrices = [0, 1].map(|own| Matrix::new(&layers[own], 0..width));
        let (speller, rows, products, of_words, inputs) = Default::default();
        let first = FirstProducts { matrices, speller, rows, products, of_words, inputs };
        let lstms = [0, 1, 2, 3].map(|own| {
            let inputs = if own < 2 { width..2 * width } else { 0..3 * width };
            (Matrix::new(&layers[own], inputs), Scaling::new(&layers[own], 1.0))
        });
        let (simd, lower, inputs, sums, cells) = Default::default();
        Self { simd, first, lstms, lower, inputs, sums, cells }
    }

    /// Refills `states` with twice the network's width in bytes for each word. The batch needs its tokens.
    pub fn encode(&mut self, network: &Network, batch: &Batch<Words>, states: &mut Vec<u8>) {
        let width = network.layers.width;
        self.first.find(network, batch, self.simd, &mut self.sums);
        let mut sentences = Vec::from_iter(batch.sentences().map(|own| own.token_range()));
        sentences.sort_by_key(|words| std::cmp::Reverse(words.len()));
        for buffer in [&mut self.lower, states] {
            buffer.resize(2 * width * batch.token_count(), ZERO);
        }
        for group in sentences.chunks(GROUP) {
            for lstm in 0..4 {
                self.simd.run(
                    #[inline(always)]
                    || self.read(lstm, width, group, states),
                );
            }
        }
    }

    /// Runs one LSTM over some sentences, of which the longest come first.
    #[inline(always)]
    fn read(
        &mut self,
        lstm: usize,
        width: usize,
        group: &[std::ops::Range<usize>],
        states: &mut [u8],
    ) {
        let Self { simd, first, lstms, lower, inputs, sums, cells } = self;
        let ((matrix, scaling), is_upper, direction) = (&lstms[lstm], lstm >= 2, lstm % 2);
        let stride = if is_upper { 3 * width } else { width };
        inputs.clear();
        inputs.resize(group.len().next_multiple_of(ROWS) * stride, ZERO);
        cells.clear();
        cells.resize(group.len() * width, 0.0);
        for time in 0..group[0].len() {
            let active = group.partition_point(|words| words.len() > time);
            let word = |row: usize| match direction {
                0 => group[row].start + time,
                _ => group[row].end - 1 - time,
            };
            for row in (0..active).filter(|_| is_upper) {
                let own = &lower[2 * width * word(row)..][..2 * width];
                inputs[row * stride..][..2 * width].copy_from_slice(own);
            }
            simd.multiply(&inputs[..active.next_multiple_of(ROWS) * stride], matrix, sums);
            for row in 0..active {
                let sums = &mut sums[row * 4 * width..][..4 * width];
                if !is_upper {
                    let at = first.of_words[word(row)] as usize * 4 * width;
                    let own = &first.products[direction][at..][..4 * width];
                    sums.iter_mut()
                        .zip(own)
                        .for_each(|(sum, &own)| *sum += i32::from(own) << DROPPED_BITS);
                }
                let state = &mut inputs[(row + 1) * stride - width..][..width];
                step(sums, scaling, &mut cells[row * width..][..width], state);
                let place = (2 * word(row) + direction) * width;
                let below = lower[place..][..width].as_chunks_mut::<LANES>().0;
                let own = states[place..][..width].as_chunks_mut::<LANES>().0;
                for ((own, below), state) in
                    own.iter_mut().zip(below).zip(state.as_chunks::<LANES>().0)
                {
                    // The two layers' mean is half of the sum that was learned.
                    match is_upper {
                        true => {
                            *own = std::array::from_fn(|lane| below[lane].midpoint(state[lane]))
                        }
                        false => *below = *state,
                    }
                }
            }
        }
    }
}
