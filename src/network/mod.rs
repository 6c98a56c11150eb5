//! A small network that tags and links words: embeddings of a word's letters and classes, two layers
//! of LSTMs in both directions, and a score for each pair of words (Kiperwasser and Goldberg 2016;
//! Dozat and Manning 2017).

pub mod eisner;
pub mod encoder;
pub mod features;
mod kernels;
pub mod learn;
pub mod linker;
pub mod tags;

/// A longer sentence is linked in pieces, and is not learned.
pub const MOST_WORDS: usize = 256;

/// How many numbers the loops over floats take at once.
const LANES: usize = 16;

#[inline(always)]
fn within(x: f32, bound: f32) -> f32 {
    let x = if x > bound { bound } else { x };
    if x < -bound { -bound } else { x }
}

/// A rational stand-in for tanh, which gives the same bits on every processor.
#[inline(always)]
fn squash(x: f32) -> f32 {
    let x = within(x, 3.0);
    x * (27.0 + x * x) / (27.0 + 9.0 * (x * x))
}

#[inline(always)]
fn gate(x: f32) -> f32 {
    0.5 + 0.5 * squash(0.5 * x)
}

/// The class of the way from a word to its head. A word that is its own head is the root.
#[inline(always)]
fn distance_class(word: usize, head: usize) -> usize {
    const BY_DISTANCE: [u8; 13] = [0, 1, 2, 3, 4, 5, 5, 6, 6, 6, 6, 6, 7];
    usize::from(BY_DISTANCE[word.abs_diff(head).min(12)]) + 7 * usize::from(head < word)
}
