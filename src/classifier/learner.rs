//! Averaged passive-aggressive learning (PA-I) on feature vectors of unit length.

use bytemuck::{bytes_of_mut, cast_slice_mut};

use super::Classifier;
use crate::feature::{Salted, Templates};

/// A feature vector: for each template, the index of its weight.
#[derive(Clone, Default)]
pub struct Features(pub(super) Vec<u32>);

pub struct Learner<const CLASSES: usize = 1> {
    templates: Templates,
    salted: Salted,
    shift: u32,
    /// The value of each feature, which makes the vector's length 1.
    pub(super) feature_value: f32,
    /// PA-I's C: the largest step.
    pub(super) aggressiveness: f32,
    pub(super) weights: Vec<f32>,
    /// Each weight's changes, each times the ticks that went before it.
    pub(super) late_changes: Vec<f64>,
    pub(super) ticks: u64,
}

impl<const CLASSES: usize> Learner<CLASSES> {
    /// Starts from zero, with a table of `2^row_bits` rows.
    pub fn new(templates: Templates, row_bits: u32, aggressiveness: f32) -> Self {
        Self {
            feature_value: (templates.count() as f32).sqrt().recip(),
            templates,
            salted: Salted::default(),
            shift: u32::BITS - row_bits,
            aggressiveness,
            weights: vec![0.0; CLASSES << row_bits],
            late_changes: vec![0.0; CLASSES << row_bits],
            ticks: 0,
        }
    }

    /// Starts from a trained classifier, with its templates.
    pub fn resume(classifier: &Classifier<CLASSES>, aggressiveness: f32) -> Self {
        let row_bits = (classifier.weights().len() / CLASSES).ilog2();
        let mut learner = Self::new(classifier.templates().clone(), row_bits, aggressiveness);
        let unit = classifier.scale() / learner.feature_value;
        for (weight, &byte) in learner.weights.iter_mut().zip(classifier.weights()) {
            *weight = f32::from(byte as i8) * unit;
        }
        learner
    }

    /// Refills `features` with those of `atoms`, joined with `class`.
    pub fn extract(&mut self, atoms: &[u32], class: usize, features: &mut Features) {
        features.0.clear();
        self.templates.salt(atoms, &mut self.salted);
        self.templates.fold(&self.salted, (), |(), hash| {
            features.0.push((hash >> self.shift) * CLASSES as u32 + class as u32);
        });
    }

    pub fn score(&self, features: &Features) -> f32 {
        let weight = |&index: &u32| self.weights[index as usize];
        // Four sums at once, since each addition must wait for the one before it.
        let (groups, rest) = features.0.as_chunks::<4>();
        let sums = groups.iter().fold([0.0; 4], |sums: [f32; 4], group| {
            std::array::from_fn(|lane| sums[lane] + weight(&group[lane]))
        });
        (sums.iter().sum::<f32>() + rest.iter().map(weight).sum::<f32>()) * self.feature_value
    }

    pub(super) fn add(&mut self, index: u32, step: f32) {
        let change = step * self.feature_value;
        self.weights[index as usize] += change;
        self.late_changes[index as usize] += f64::from(change) * self.ticks as f64;
    }

    /// Moves the features' `score` towards +1 or -1, unless it is beyond that already.
    pub fn classify(&mut self, features: &Features, score: f32, is_positive: bool) {
        let sign = if is_positive { 1.0 } else { -1.0 };
        let step = self.aggressiveness.min(1.0 - sign * score);
        if step > 0.0 {
            features.0.iter().for_each(|&index| self.add(index, sign * step));
        }
    }

    /// Moves `right` towards scoring 1 more than `wrong`, unless it does already.
    pub fn prefer(&mut self, right: &Features, wrong: &Features) {
        let loss = 1.0 - self.score(right) + self.score(wrong);
        if loss <= 0.0 {
            return;
        }
        let differing = || right.0.iter().zip(&wrong.0).filter(|(right, wrong)| right != wrong);
        let squared_norm = 2.0 * differing().count() as f32 / self.templates.count() as f32;
        let step = self.aggressiveness.min(loss / squared_norm);
        for (&right, &wrong) in differing() {
            self.add(right, step);
            self.add(wrong, -step);
        }
    }

    /// All that learning changes.
    pub fn state(&mut self) -> [&mut [u8]; 3] {
        [
            cast_slice_mut(&mut self.weights),
            cast_slice_mut(&mut self.late_changes),
            bytes_of_mut(&mut self.ticks),
        ]
    }

    /// Counts the weights as they now stand into the average.
    pub fn tick(&mut self) {
        self.ticks += 1;
    }

    fn averaged(&self) -> impl Iterator<Item = f32> {
        let ticks = self.ticks.max(1) as f64;
        let average = move |(&now, &late): (&f32, &f64)| now - (late / ticks) as f32;
        self.weights.iter().zip(&self.late_changes).map(average)
    }

    /// The averaged weights, a byte each.
    pub fn classifier(&self) -> Classifier<CLASSES> {
        let largest =
            self.averaged().fold(f32::MIN_POSITIVE, |largest, weight| weight.abs().max(largest));
        let unit = largest / f32::from(i8::MAX);
        let weights: Vec<u8> =
            self.averaged().map(|weight| (weight / unit).round() as i8 as u8).collect();
        Classifier::new(self.templates.clone(), weights.into(), unit * self.feature_value)
            .expect("a learner's table is a power of two")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::feature::Inventory;
    use crate::testing::assert_near;

    /// Four templates of one atom each, so every feature has the value 1/2.
    fn learner(aggressiveness: f32) -> Learner {
        let inventory = Inventory::new([("", &["a", "b", "c", "d"][..])]);
        Learner::new(Templates::parse("a\nb\nc\nd", &inventory).unwrap(), 16, aggressiveness)
    }

    fn features(learner: &mut Learner, atoms: [u32; 4]) -> Features {
        let mut features = Features::default();
        learner.extract(&atoms, 0, &mut features);
        features
    }

    fn classify(learner: &mut Learner, atoms: [u32; 4], is_positive: bool) -> f32 {
        let features = features(learner, atoms);
        learner.classify(&features, learner.score(&features), is_positive);
        learner.score(&features)
    }

    #[test]
    fn a_step_is_the_loss_capped_by_c() {
        let mut learner = learner(0.75);
        // Loss 1, capped at 3/4; then loss 1/4; then none.
        assert_near(classify(&mut learner, [1, 1, 1, 1], true), 0.75);
        assert_near(classify(&mut learner, [1, 1, 1, 1], true), 1.0);
        assert_near(classify(&mut learner, [1, 1, 1, 1], true), 1.0);
        // Sharing half its features, this scores 1/2: loss 3/2, capped at 3/4.
        assert_near(classify(&mut learner, [1, 1, 2, 2], false), -0.25);
        let first = features(&mut learner, [1, 1, 1, 1]);
        assert_near(learner.score(&first), 1.0 - 0.75 / 2.0);
    }

    #[test]
    fn a_preference_moves_only_the_features_that_differ() {
        let mut learner = learner(10.0);
        let right = features(&mut learner, [1, 1, 1, 1]);
        let wrong = features(&mut learner, [1, 1, 1, 2]);
        // The difference has squared norm 2/4, so the step is 2 and each weight moves by 1.
        learner.prefer(&right, &wrong);
        assert_near(learner.score(&right), 0.5);
        assert_near(learner.score(&wrong), -0.5);
        let neither = features(&mut learner, [1, 1, 1, 3]);
        assert_near(learner.score(&neither), 0.0);
        learner.prefer(&right, &right);
        assert_near(learner.score(&right), 0.5);
    }

    #[test]
    fn the_classifier_has_the_average_over_ticks() {
        let mut learner = learner(0.5);
        // The score stands at 1/2, 1, 1 and 1/2 at the four ticks.
        for is_positive in [true, true, true, false] {
            classify(&mut learner, [1, 1, 1, 1], is_positive);
            learner.tick();
        }
        let classifier = learner.classifier();
        let mut salted = Salted::default();
        classifier.templates().salt(&[1, 1, 1, 1], &mut salted);
        assert_near(classifier.score::<crate::feature::compiled::Links>(&salted), 0.75);

        let mut resumed = Learner::resume(&classifier, 0.5);
        let same = features(&mut resumed, [1, 1, 1, 1]);
        assert_near(resumed.score(&same), 0.75);
    }
}
