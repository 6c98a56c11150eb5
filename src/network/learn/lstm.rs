//! One LSTM over a lesson's sentences, which take each step together.

use std::ops::Range;

use super::dense::{Dense, View};
use super::{squash_slope, zeroed};
use crate::network::kernels::Simd;
use crate::network::{LANES, gate, squash};

type Lanes = [f32; LANES];

#[inline(always)]
fn lanes(numbers: &[f32], at: usize) -> Lanes {
    *numbers[at..].first_chunk().expect("the width is a multiple of the lanes")
}

/// What it keeps of a lesson, for the way back. A row is one word, and the rows of a step lie together.
#[derive(Default)]
pub struct Lstm {
    simd: Simd,
    /// Where each step's rows start, and the last's end.
    steps: Vec<usize>,
    words: Vec<usize>,
    /// A word's input, and the state before it.
    inputs: Vec<f32>,
    /// The sums of the gates, and later the slopes at those.
    gates: Vec<f32>,
    cells: Vec<f32>,
    at_states: Vec<f32>,
    at_cells: Vec<f32>,
    at_inputs: Vec<f32>,
}

impl Lstm {
    /// Writes each word's state into its half of `states`. The longest sentences come first.
    pub fn forward(
        &mut self,
        (dense, numbers): (Dense, &[f32]),
        (sentences, direction): (&[Range<usize>], usize),
        below: &[f32],
        states: &mut [f32],
    ) {
        let Self { simd, steps, words, inputs, gates, cells, .. } = self;
        let (width, stride) = (dense.outputs / 4, dense.inputs);
        let columns = stride - width;
        steps.clear();
        words.clear();
        for time in 0..=sentences[0].len() {
            steps.push(words.len());
            let active = sentences.iter().take_while(|own| own.len() > time);
            words.extend(
                active
                    .map(|own| if direction == 0 { own.start + time } else { own.end - 1 - time }),
            );
        }
        let rows = zeroed(inputs, words.len() * stride).chunks_mut(stride);
        rows.zip(&*words).for_each(|(row, word)| {
            row[..columns].copy_from_slice(&below[word * columns..][..columns])
        });
        dense.forward(numbers, View::new(inputs, words.len(), columns, stride), gates);
        zeroed(cells, words.len() * width);
        for time in 0..steps.len() - 1 {
            let (rows, earlier) = (steps[time]..steps[time + 1], steps[time.saturating_sub(1)]);
            if time > 0 {
                let before =
                    View::new(&inputs[rows.start * stride + columns..], rows.len(), width, stride);
                before.add_product(
                    dense.rows(numbers, columns..stride),
                    &mut gates[rows.start * 4 * width..],
                    4 * width,
                );
            }
            let later = rows.end..steps.get(time + 2).map_or(rows.end, |&end| end);
            simd.run(
                #[inline(always)]
                || {
                    for (number, row) in rows.enumerate() {
                        let state = &mut states[(2 * words[row] + direction) * width..][..width];
                        for at in (0..width).step_by(LANES) {
                            let sums = |number| lanes(gates, (4 * row + number) * width + at);
                            let [input, forget, output, new] = [sums(0), sums(1), sums(2), sums(3)];
                            // At the first step this is the row's own cell, which is still 0.
                            let (mut cell, mut own) =
                                (lanes(cells, (earlier + number) * width + at), [0.0; LANES]);
                            for lane in 0..LANES {
                                cell[lane] = gate(forget[lane]) * cell[lane]
                                    + gate(input[lane]) * squash(new[lane]);
                                own[lane] = gate(output[lane]) * squash(cell[lane]);
                            }
                            cells[row * width + at..][..LANES].copy_from_slice(&cell);
                            state[at..][..LANES].copy_from_slice(&own);
                        }
                        if number < later.len() {
                            inputs[(later.start + number) * stride + columns..][..width]
                                .copy_from_slice(state);
                        }
                    }
                },
            );
        }
    }

    /// Takes the slopes at the states, and adds those at its numbers and at the layer below.
    pub fn backward(
        &mut self,
        (dense, numbers, slopes): (Dense, &[f32], &mut [f32]),
        direction: usize,
        at_outputs: &[f32],
        at_below: &mut [f32],
    ) {
        let Self { simd, steps, words, inputs, gates, cells, at_states, at_cells, at_inputs } =
            self;
        let (width, stride) = (dense.outputs / 4, dense.inputs);
        let columns = stride - width;
        zeroed(at_states, steps[1] * width);
        zeroed(at_cells, steps[1] * width);
        for time in (0..steps.len() - 1).rev() {
            let (rows, earlier) = (steps[time]..steps[time + 1], steps[time.saturating_sub(1)]);
            simd.run(
                #[inline(always)]
                || {
                    for (number, row) in rows.clone().enumerate() {
                        for at in (0..width).step_by(LANES) {
                            let sums = |number| lanes(gates, (4 * row + number) * width + at);
                            let [input, forget, output, new] = [sums(0), sums(1), sums(2), sums(3)];
                            let before = if time > 0 {
                                lanes(cells, (earlier + number) * width + at)
                            } else {
                                [0.0; LANES]
                            };
                            let (cell, carried) =
                                (lanes(cells, row * width + at), number * width + at);
                            let above =
                                lanes(at_outputs, (2 * words[row] + direction) * width + at);
                            let (later, mut at_cell) =
                                (lanes(at_states, carried), lanes(at_cells, carried));
                            let mut at_gates = [[0.0; LANES]; 4];
                            for lane in 0..LANES {
                                let gate_slope = |x: f32| 0.25 * squash_slope(0.5 * x);
                                let at_state = above[lane] + later[lane];
                                let own = at_cell[lane]
                                    + at_state * gate(output[lane]) * squash_slope(cell[lane]);
                                at_gates[0][lane] =
                                    own * squash(new[lane]) * gate_slope(input[lane]);
                                at_gates[1][lane] = own * before[lane] * gate_slope(forget[lane]);
                                at_gates[2][lane] =
                                    at_state * squash(cell[lane]) * gate_slope(output[lane]);
                                at_gates[3][lane] =
                                    own * gate(input[lane]) * squash_slope(new[lane]);
                                at_cell[lane] = own * gate(forget[lane]);
                            }
                            at_cells[carried..][..LANES].copy_from_slice(&at_cell);
                            for (number, own) in at_gates.iter().enumerate() {
                                gates[(4 * row + number) * width + at..][..LANES]
                                    .copy_from_slice(own);
                            }
                        }
                    }
                },
            );
            at_states[..rows.len() * width].fill(0.0);
            let own = View::new(&gates[rows.start * 4 * width..], rows.len(), 4 * width, 4 * width);
            own.add_product(dense.rows(numbers, columns..stride).transposed(), at_states, width);
        }
        let (all, at_inputs) = (
            View::new(inputs, words.len(), stride, stride),
            zeroed(at_inputs, words.len() * columns),
        );
        dense.backward((numbers, slopes), all, gates, (at_inputs, columns));
        for (row, word) in at_inputs.chunks(columns).zip(&*words) {
            at_below[word * columns..].iter_mut().zip(row).for_each(|(sum, own)| *sum += own);
        }
    }
}
