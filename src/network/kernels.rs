//! Products of small integers, with the widest instructions that the processor has. Every path gives
//! the same numbers.

use std::sync::LazyLock;

use bytemuck::{Pod, Zeroable};
use wide::{i16x8, i16x16, i32x4};

use crate::model::Layer;

/// An input of 0 is this byte, and one of 1 is [`Layer::LARGEST`] more.
pub const ZERO: u8 = 64;
/// How many rows of inputs share each load of weights. Buffers are padded to a multiple of it.
pub const ROWS: usize = 4;
/// How many outputs lie together.
const PANEL: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Portable,
    Avx2,
    Avx512,
}

/// Instructions that the processor is known to have.
#[derive(Clone, Copy)]
pub struct Simd(Level);

impl Default for Simd {
    /// The widest, unless `KAKARI_SIMD` asks for `avx2` or `none`.
    fn default() -> Self {
        static CHOSEN: LazyLock<Simd> = LazyLock::new(|| {
            Simd::at_most(match std::env::var("KAKARI_SIMD").as_deref() {
                Ok("none") => Level::Portable,
                Ok("avx2") => Level::Avx2,
                _ => Level::Avx512,
            })
        });
        *CHOSEN
    }
}

/// The weights of four inputs for each of sixteen outputs.
#[repr(C, align(64))]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Block([i8; 64]);

/// Some inputs' weights of a layer, in the order in which the kernels read them.
pub struct Matrix {
    /// By panel, and then by four inputs.
    blocks: Vec<[Block; PANEL / 16]>,
    inputs: usize,
    /// With padding, to whole panels.
    pub outputs: usize,
}

impl Matrix {
    /// `inputs` are a multiple of 8.
    pub fn new(layer: &Layer, inputs: std::ops::Range<usize>) -> Self {
        let (width, steps) = (layer.outputs(), inputs.len() / 4);
        let mut blocks = vec![[Block::zeroed(); PANEL / 16]; width.div_ceil(PANEL) * steps];
        for (at, input) in inputs.clone().enumerate() {
            for (output, &weight) in layer.weights[input * width..][..width].iter().enumerate() {
                let block = &mut blocks[output / PANEL * steps + at / 4][output % PANEL / 16];
                block.0[output % 16 * 4 + at % 4] = weight as i8;
            }
        }
        Self { blocks, inputs: inputs.len(), outputs: width.next_multiple_of(PANEL) }
    }
}

/// What turns a layer's sums into its outputs.
pub struct Scaling {
    pub scales: Vec<f32>,
    pub offsets: Vec<f32>,
}

impl Scaling {
    /// `unit` is the value of the largest input.
    pub fn new(layer: &Layer, unit: f32) -> Self {
        let width = layer.outputs();
        let mut totals = vec![0; width];
        for row in layer.weights.chunks(width.max(1)) {
            totals.iter_mut().zip(row).for_each(|(total, &own)| *total += i32::from(own as i8));
        }
        let scales = Vec::from_iter(
            layer.scales.iter().map(|scale| scale * unit / f32::from(Layer::LARGEST)),
        );
        let offset =
            |at: usize| layer.biases[at] - scales[at] * (i32::from(ZERO) * totals[at]) as f32;
        Self { offsets: (0..width).map(offset).collect(), scales }
    }
}

/// The nearest integer to a number below 4,000,000. Unlike a cast, it needs no branch.
#[inline(always)]
pub fn rounded(x: f32) -> i32 {
    const MAGIC: f32 = 12_582_912.0;
    (x + MAGIC).to_bits().wrapping_sub(MAGIC.to_bits()) as i32
}

/// A number from -1 to 1 as an input.
#[inline(always)]
pub fn as_input(x: f32) -> u8 {
    rounded(x * f32::from(Layer::LARGEST)).wrapping_add(ZERO.into()) as u8
}

type Panel = [[Block; PANEL / 16]];
type Tile = [[i32; PANEL]; ROWS];

/// Calls `multiply` for each panel and each few rows, and puts its sums in their places.
#[inline(always)]
fn by_tiles(
    inputs: &[u8],
    matrix: &Matrix,
    sums: &mut [i32],
    multiply: impl Fn([&[u8]; ROWS], &Panel) -> Tile,
) {
    for (number, panel) in matrix.blocks.chunks_exact(matrix.inputs / 4).enumerate() {
        let tiles = sums.chunks_exact_mut(ROWS * matrix.outputs);
        for (rows, sums) in inputs.chunks_exact(ROWS * matrix.inputs).zip(tiles) {
            let rows = std::array::from_fn(|row| &rows[row * matrix.inputs..][..matrix.inputs]);
            for (row, own) in multiply(rows, panel).iter().enumerate() {
                sums[row * matrix.outputs + number * PANEL..][..PANEL].copy_from_slice(own);
            }
        }
    }
}

/// Each pair of lanes holds one output, and the two are added at the end.
fn portable(rows: [&[u8]; ROWS], panel: &Panel) -> Tile {
    let (mut tile, mut spread) = ([[0; PANEL]; ROWS], Vec::with_capacity(panel.len()));
    for step in 0..panel.len() {
        let twice =
            |row: &[u8]| i16x8::new(std::array::from_fn(|at| row[4 * step + at % 4].into()));
        spread.push(rows.map(twice));
    }
    for first in (0..PANEL).step_by(4) {
        let mut totals = [[i32x4::ZERO; 2]; ROWS];
        for (weights, inputs) in panel.iter().zip(&spread) {
            let own = weights[first / 16].0.as_chunks::<16>().0[first % 16 / 4];
            let halves: [i16x8; 2] = bytemuck::cast(i16x16::from_i8x16(own.into()));
            for row in 0..ROWS {
                (0..2).for_each(|half| totals[row][half] += inputs[row].dot(halves[half]));
            }
        }
        for (sums, totals) in tile.iter_mut().zip(totals) {
            let pairs: [[i32; 2]; 4] = bytemuck::cast(totals);
            sums[first..first + 4].copy_from_slice(&pairs.map(|pair| pair[0] + pair[1]));
        }
    }
    tile
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Matrix, PANEL, Panel, ROWS, Tile, by_tiles};

    /// Two steps are added in 16 bits before they are widened, which saves a quarter of the multiplications.
    #[target_feature(enable = "avx2")]
    pub fn multiply_avx2(inputs: &[u8], matrix: &Matrix, sums: &mut [i32]) {
        by_tiles(inputs, matrix, sums, |rows: [&[u8]; ROWS], panel: &Panel| {
            let (mut tile, ones) = ([[0; PANEL]; ROWS], _mm256_set1_epi16(1));
            let steps = panel.as_chunks::<2>().0;
            let rows = rows.map(|row| &row.as_chunks::<8>().0[..steps.len()]);
            for block in 0..PANEL / 16 {
                let mut totals = [[_mm256_setzero_si256(); 2]; ROWS];
                for (step, weights) in steps.iter().enumerate() {
                    let [first, second]: [[__m256i; 2]; 2] =
                        bytemuck::cast([weights[0][block], weights[1][block]]);
                    for row in 0..ROWS {
                        let [front, back]: [i32; 2] = bytemuck::cast(rows[row][step]);
                        let (front, back) = (_mm256_set1_epi32(front), _mm256_set1_epi32(back));
                        for half in 0..2 {
                            let pairs = _mm256_add_epi16(
                                _mm256_maddubs_epi16(front, first[half]),
                                _mm256_maddubs_epi16(back, second[half]),
                            );
                            totals[row][half] =
                                _mm256_add_epi32(totals[row][half], _mm256_madd_epi16(pairs, ones));
                        }
                    }
                }
                for row in 0..ROWS {
                    tile[row].as_chunks_mut::<16>().0[block] = bytemuck::cast(totals[row]);
                }
            }
            tile
        })
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vnni")]
    pub fn multiply_avx512(inputs: &[u8], matrix: &Matrix, sums: &mut [i32]) {
        by_tiles(inputs, matrix, sums, |rows: [&[u8]; ROWS], panel: &Panel| {
            let mut totals = [[_mm512_setzero_si512(); PANEL / 16]; ROWS];
            let rows = rows.map(|row| &row.as_chunks::<4>().0[..panel.len()]);
            for (step, &weights) in panel.iter().enumerate() {
                let weights: [__m512i; PANEL / 16] = bytemuck::cast(weights);
                for row in 0..ROWS {
                    let four = _mm512_set1_epi32(i32::from_ne_bytes(rows[row][step]));
                    for block in 0..PANEL / 16 {
                        totals[row][block] =
                            _mm512_dpbusd_epi32(totals[row][block], four, weights[block]);
                    }
                }
            }
            bytemuck::cast::<_, Tile>(totals)
        })
    }

    #[target_feature(enable = "avx2")]
    pub fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vnni")]
    pub fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
}

#[cfg_attr(target_arch = "x86_64", expect(unsafe_code, reason = "parsing is several times faster"))]
impl Simd {
    fn at_most(most: Level) -> Self {
        #[cfg(target_arch = "x86_64")]
        if most >= Level::Avx512
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vnni")
        {
            return Self(Level::Avx512);
        } else if most >= Level::Avx2 && is_x86_feature_detected!("avx2") {
            return Self(Level::Avx2);
        }
        Self(most.min(Level::Portable))
    }

    /// Refills `sums` with a row for each row of `inputs`, which are a multiple of [`ROWS`].
    pub fn multiply(self, inputs: &[u8], matrix: &Matrix, sums: &mut Vec<i32>) {
        sums.resize(sums.len().max(inputs.len() / matrix.inputs * matrix.outputs), 0);
        // SAFETY: a level is only made for a processor that has its features.
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::multiply_avx512(inputs, matrix, sums) },
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::multiply_avx2(inputs, matrix, sums) },
            _ => by_tiles(inputs, matrix, sums, portable),
        }
    }

    /// Runs plain loops as vector instructions, if they are inlined. Rust never fuses or reorders
    /// operations on floats, so the results are the same.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: as above.
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::with_avx512(work) },
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::with_avx2(work) },
            _ => work(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_gives_the_exact_sums_even_of_the_largest_numbers() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (inputs, outputs) = (48, 70);
        for is_extreme in [false, true] {
            let weight = |_| if is_extreme { -Layer::LARGEST } else { rng.i8(-63..=63) } as u8;
            let weights = Vec::from_iter((0..inputs * outputs).map(weight));
            let layer = Layer { weights, scales: vec![1.0; outputs], biases: Vec::new() };
            let rows = Vec::from_iter(
                (0..8 * inputs).map(|_| rng.u8(1..128).max(127 * u8::from(is_extreme))),
            );
            let matrix = Matrix::new(&layer, 0..inputs);
            for level in [Level::Portable, Level::Avx2, Level::Avx512] {
                let mut sums = Vec::new();
                Simd::at_most(level).multiply(&rows, &matrix, &mut sums);
                for (row, sums) in rows.chunks(inputs).zip(sums.chunks(matrix.outputs)) {
                    for (output, &sum) in sums[..outputs].iter().enumerate() {
                        let weight =
                            |input: usize| i32::from(layer.weights[input * outputs + output] as i8);
                        let products =
                            (0..inputs).map(|input| i32::from(row[input]) * weight(input));
                        assert_eq!(sum, products.sum::<i32>(), "{level:?}");
                    }
                }
            }
        }
    }
}
