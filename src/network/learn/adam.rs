//! Adam (Kingma and Ba 2015). An embedding moves only in the lessons that have its feature.

use super::{Example, NOTHING, Weights};
use crate::network::kernels::Simd;

const MOMENTUM: f32 = 0.9;
const SMOOTHING: f32 = 0.99;
/// What each unit of the rate takes off a number, so that integers can hold it and noise fades.
const DECAY: f32 = 0.01;

pub struct Adam {
    /// A lesson adds to these, and a step clears them.
    pub slopes: Vec<f32>,
    pub means: Vec<f32>,
    pub squares: Vec<f32>,
}

impl Adam {
    pub fn new(weights: &Weights) -> Self {
        let [slopes, means, squares] = [(); 3].map(|()| vec![0.0; weights.numbers.len()]);
        Self { slopes, means, squares }
    }

    /// The first steps must have a small `rate`, since nothing corrects for the start at 0.
    pub fn step(&mut self, weights: &mut Weights, words: &[Example], rate: f32) {
        let mut rows = Vec::from_iter(words.iter().flat_map(|word| word.features));
        rows.sort_unstable();
        rows.dedup();
        rows.pop_if(|row| *row == NOTHING);
        let (width, embeddings) = (weights.width, weights.embeddings);
        let rows = rows.into_iter().map(|row| embeddings + row as usize * width);
        Simd::default().run(
            #[inline(always)]
            || {
                for part in
                    std::iter::once(0..embeddings).chain(rows.map(|start| start..start + width))
                {
                    let own = weights.numbers[part.clone()]
                        .iter_mut()
                        .zip(&mut self.slopes[part.clone()]);
                    let moments = self.means[part.clone()].iter_mut().zip(&mut self.squares[part]);
                    for ((number, slope), (mean, square)) in own.zip(moments) {
                        // The small term keeps both from becoming subnormal.
                        let slope = std::mem::take(slope) + 1e-12;
                        *mean = MOMENTUM * *mean + (1.0 - MOMENTUM) * slope;
                        *square = SMOOTHING * *square + (1.0 - SMOOTHING) * slope * slope;
                        *number -= rate * (*mean / (square.sqrt() + 1e-4) + DECAY * *number);
                    }
                }
            },
        );
    }
}
