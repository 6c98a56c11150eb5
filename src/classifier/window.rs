//! Decisions among many classes. A feature's weights for them lie side by side, starting where its
//! hash points, so that one look-up serves every class and no class count is built in.

use wide::i16x16;

use super::Classifier;
use super::learner::{Features, Learner};
use crate::cpu::add::{BLOCK, add_windows};
use crate::feature::Salted;
use crate::feature::compiled::{Actions, Compiled};

/// With more templates than this, a sum of weights would not fit in 16 bits.
const MOST_TEMPLATES: usize = 256;

/// Where a window of `classes` weights starts, kept within a table of `length`.
#[inline]
pub(super) fn start(index: usize, classes: usize, length: usize) -> usize {
    index.min(length - classes.next_multiple_of(BLOCK))
}

/// Scratch space for the scores of many classes.
pub struct ClassSums {
    starts: [u32; MOST_TEMPLATES],
    sums: Vec<[i16; BLOCK]>,
}

impl Default for ClassSums {
    fn default() -> Self {
        Self { starts: [0; MOST_TEMPLATES], sums: Vec::new() }
    }
}

impl ClassSums {
    /// The scores of at least `classes` classes, in units of [`Classifier::scale`].
    #[inline]
    pub fn of(&mut self, classifier: &Classifier, salted: &Salted, classes: usize) -> &[i16] {
        let length = classifier.weights().len();
        let mut count = 0;
        classifier.templates().fold(salted, (), |(), hash| {
            self.starts[count % MOST_TEMPLATES] =
                start(classifier.row(hash), classes, length) as u32;
            count += 1;
        });
        self.add(classifier, count, classes)
    }

    /// The same, faster where the templates are compiled.
    #[inline(never)]
    pub fn of_compiled<C: Compiled>(
        &mut self,
        classifier: &Classifier,
        salted: &Salted,
        classes: usize,
    ) -> &[i16] {
        let mut count = 0;
        classifier.for_each_row::<C>(
            salted,
            #[inline(always)]
            |weights, row| {
                self.starts[count % MOST_TEMPLATES] = start(row, classes, weights.len()) as u32;
                count += 1;
            },
        );
        self.add(classifier, count, classes)
    }

    fn add(&mut self, classifier: &Classifier, count: usize, classes: usize) -> &[i16] {
        self.sums.resize(classes.div_ceil(BLOCK), [0; BLOCK]);
        add_windows(classifier.weights(), &self.starts[..count], &mut self.sums);
        self.sums.as_flattened()
    }

    /// The last scores again.
    #[inline]
    pub fn blocks(&self) -> impl Iterator<Item = i16x16> {
        self.sums.iter().map(|&block| i16x16::new(block))
    }
}

impl Classifier {
    /// Whether it can score that many classes.
    pub fn has_room_for(&self, classes: usize) -> bool {
        self.weights().len() >= classes.next_multiple_of(BLOCK)
            && self.templates().count() <= MOST_TEMPLATES
    }

    /// The scores of four classes. Each weight is made unsigned and given 16 bits of one sum.
    #[inline(never)]
    pub fn four_scores(&self, salted: &Salted) -> [f32; 4] {
        let mut sums = 0_u64;
        self.for_each_row::<Actions>(
            salted,
            #[inline(always)]
            |weights, row| {
                let window =
                    weights[start(row, 4, weights.len())..].first_chunk().unwrap_or(&[0; 4]);
                let unsigned = u64::from(u32::from_le_bytes(*window) ^ 0x8080_8080);
                sums = sums.wrapping_add(unsigned & 0x00ff_00ff | (unsigned & 0xff00_ff00) << 24);
            },
        );
        let offset = 128 * self.templates().count() as i32;
        [0, 32, 16, 48]
            .map(|shift| (i32::from((sums >> shift) as u16) - offset) as f32 * self.scale())
    }
}

impl Learner {
    /// Refills `features` with the starts of the windows of `atoms`.
    pub fn extract_windows(&mut self, atoms: &[u32], classes: usize, features: &mut Features) {
        self.extract(atoms, 0, features);
        let length = self.weights.len();
        features
            .0
            .iter_mut()
            .for_each(|index| *index = start(*index as usize, classes, length) as u32);
    }

    pub fn class_scores(&self, features: &Features, scores: &mut [f32]) {
        scores.fill(0.0);
        for &index in &features.0 {
            scores
                .iter_mut()
                .zip(&self.weights[index as usize..])
                .for_each(|(score, weight)| *score += weight);
        }
        scores.iter_mut().for_each(|score| *score *= self.feature_value);
    }

    /// The scores under the average of the weights so far.
    pub fn averaged_class_scores<const N: usize>(
        &self,
        features: &Features,
        scores: &[f32; N],
    ) -> [f32; N] {
        let mut late = [0.0; N];
        for &index in &features.0 {
            late.iter_mut()
                .zip(&self.late_changes[index as usize..])
                .for_each(|(sum, change)| *sum += change);
        }
        let ticks = self.ticks.max(1) as f64;
        std::array::from_fn(|class| {
            scores[class] - (late[class] / ticks) as f32 * self.feature_value
        })
    }

    /// Raises one class's score for these features by `step`.
    pub fn raise(&mut self, features: &Features, class: usize, step: f32) {
        features.0.iter().for_each(|&index| self.add(index + class as u32, step));
    }

    pub fn largest_step(&self) -> f32 {
        self.aggressiveness
    }

    /// Moves class `right` towards scoring 1 more than class `wrong`, unless it does already.
    pub fn prefer_class(
        &mut self,
        features: &Features,
        scores: &[f32],
        right: usize,
        wrong: usize,
    ) {
        let step = self.aggressiveness.min((1.0 - scores[right] + scores[wrong]) / 2.0);
        if step > 0.0 {
            self.raise(features, right, step);
            self.raise(features, wrong, -step);
        }
    }
}

/// The first of the `classes` that no other outscores.
pub fn best_class<T: PartialOrd>(
    classes: impl IntoIterator<Item = usize>,
    scores: &[T],
) -> Option<usize> {
    classes.into_iter().reduce(|best, next| if scores[next] > scores[best] { next } else { best })
}

/// The first item that no other outscores, and how far it leads the next: infinitely, if it is alone.
#[inline]
pub fn best_with_lead<T>(mut scored: impl Iterator<Item = (T, f32)>) -> Option<(T, f32)> {
    let ((mut best, mut first), mut second) = (scored.next()?, f32::NEG_INFINITY);
    for (item, score) in scored {
        if score > first {
            (best, first, second) = (item, score, first);
        } else {
            second = second.max(score);
        }
    }
    Some((best, first - second))
}
