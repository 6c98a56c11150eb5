//! Learns a network in floats, by backpropagation and Adam.

mod adam;
mod dense;
mod lesson;
mod lstm;
mod weights;

pub use adam::Adam;
pub use lesson::{Example, Lesson, NOTHING, Noise};
pub use weights::{Shape, Weights};

/// The slope of [`super::squash`].
#[inline(always)]
fn squash_slope(x: f32) -> f32 {
    let x = super::within(x, 3.0);
    let root = (9.0 - x * x) / (9.0 + 3.0 * (x * x));
    root * root
}

/// Fills a buffer with so many zeros.
fn zeroed(buffer: &mut Vec<f32>, length: usize) -> &mut [f32] {
    buffer.clear();
    buffer.resize(length, 0.0);
    buffer
}
