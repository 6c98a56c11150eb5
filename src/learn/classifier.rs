//! Scores atoms with a table of one-byte weights, small enough to stay in the cache.

use std::borrow::Cow;

use crate::feature::{Salted, Templates};

/// A row of `CLASSES` weights for each hash value. With one class, the sign is the decision.
#[derive(Clone)]
pub struct Classifier<const CLASSES: usize = 1> {
    templates: Templates,
    /// Signed, though kept as plain bytes so that a bundled model is used where it lies.
    weights: Cow<'static, [u8]>,
    /// The score that one unit of weight is worth.
    scale: f32,
    shift: u32,
}

impl<const CLASSES: usize> Classifier<CLASSES> {
    /// `None` unless the rows are a power of two in number and the scale is usable.
    pub fn new(templates: Templates, weights: Cow<'static, [u8]>, scale: f32) -> Option<Self> {
        let rows = u32::try_from(weights.len() / CLASSES).ok()?;
        let is_table = rows >= 2 && rows.is_power_of_two() && weights.len().is_multiple_of(CLASSES);
        let is_sound = is_table && (0.0..=1e6).contains(&scale);
        is_sound.then(|| Self { templates, weights, scale, shift: u32::BITS - rows.ilog2() })
    }

    pub fn templates(&self) -> &Templates {
        &self.templates
    }

    pub fn weights(&self) -> &[u8] {
        &self.weights
    }

    pub fn scale(&self) -> f32 {
        self.scale
    }

    #[inline]
    pub(super) fn row(&self, hash: u32) -> usize {
        (hash >> self.shift) as usize
    }

    #[inline]
    pub fn scores(&self, salted: &Salted) -> [f32; CLASSES] {
        let rows = self.weights.as_chunks::<CLASSES>().0;
        let sums = self.templates.fold(salted, [0_i32; CLASSES], |sums, hash| {
            let row = rows[self.row(hash)];
            std::array::from_fn(|class| sums[class] + i32::from(row[class] as i8))
        });
        sums.map(|sum| sum as f32 * self.scale)
    }
}

impl Classifier {
    #[inline]
    pub fn score(&self, salted: &Salted) -> f32 {
        self.scores(salted)[0]
    }
}
