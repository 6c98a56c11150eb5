//! Scores atoms with a table of one-byte weights, small enough to stay in the cache.

use std::borrow::Cow;

use crate::feature::compiled::{Compiled, for_each_row};
use crate::feature::{Salted, Templates};

/// A row of `CLASSES` weights for each hash value. With one class, the sign is the decision.
#[derive(Clone)]
pub struct Classifier<const CLASSES: usize = 1> {
    templates: Templates,
    /// Signed, though kept as plain bytes so that a built-in model is used where it lies.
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

    /// The nearest bytes to some weights, on a scale that reaches the largest.
    pub(super) fn quantised(
        templates: Templates,
        weights: &[f32],
        least_scale: f32,
    ) -> Option<Self> {
        let scale = weights
            .iter()
            .fold(least_scale, |scale, weight| scale.max(weight.abs() / f32::from(i8::MAX)));
        Self::new(
            templates,
            weights.iter().map(|weight| (weight / scale).round() as i8 as u8).collect(),
            scale,
        )
    }

    pub(super) fn values(&self) -> impl Iterator<Item = f32> {
        self.weights.iter().map(|&byte| f32::from(byte as i8) * self.scale)
    }

    /// The mean of tables, each by its share. `None` unless they have the same templates and size.
    pub fn mean(tables: &[(&Self, f32)]) -> Option<Self> {
        let (first, total) = (tables.first()?.0, tables.iter().map(|table| table.1).sum::<f32>());
        let mut sums = vec![0.0; first.weights.len()];
        for &(table, share) in tables {
            (table.templates.list() == first.templates.list() && table.weights.len() == sums.len())
                .then_some(())?;
            sums.iter_mut()
                .zip(table.values())
                .for_each(|(sum, weight)| *sum += weight * share / total);
        }
        Self::quantised(first.templates.clone(), &sums, 1e-12)
    }

    /// The same weights on a coarser scale.
    pub fn rescaled(self, scale: f32) -> Self {
        let weights = self.values().map(|weight| (weight / scale).round() as i8 as u8).collect();
        Self { weights, scale, ..self }
    }

    /// The same weights in fewer bits of each byte.
    pub fn round_to(&mut self, bits: u8) {
        let (old, step) = (self.weights.to_mut(), f32::from(1_u8 << (8 - bits)));
        // A tie goes towards zero, which is the commonest value.
        let round = |byte: u8| (f32::from(byte as i8) / step * 0.999).round() as i8 as u8;
        old.iter_mut().for_each(|byte| *byte = round(*byte));
        self.scale *= step;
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

    /// Visits the weights with each template's row: unrolled, and with no bounds to check,
    /// if the templates and the size are the compiled ones.
    #[inline(always)]
    pub(super) fn for_each_row<C: Compiled>(
        &self,
        salted: &Salted,
        mut visit: impl FnMut(&[u8], usize),
    ) {
        let weights = &self.weights[..];
        if self.templates.is_default_of(C::DECISION) && weights.len() == CLASSES << C::ROW_BITS {
            for_each_row::<C>(
                salted,
                #[inline(always)]
                |row| visit(weights, row),
            );
        } else {
            self.templates.fold(salted, (), |(), hash| visit(weights, self.row(hash)));
        }
    }

    #[inline(never)]
    pub fn scores<C: Compiled>(&self, salted: &Salted) -> [f32; CLASSES] {
        let mut sums = [0_i32; CLASSES];
        self.for_each_row::<C>(
            salted,
            #[inline(always)]
            |weights, row| {
                let row = weights.as_chunks::<CLASSES>().0[row];
                sums = std::array::from_fn(|class| sums[class] + i32::from(row[class] as i8));
            },
        );
        sums.map(|sum| sum as f32 * self.scale)
    }
}

impl Classifier {
    #[inline]
    pub fn score<C: Compiled>(&self, salted: &Salted) -> f32 {
        self.scores::<C>(salted)[0]
    }
}
