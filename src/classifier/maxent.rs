//! Maximum-entropy learning by AdaGrad, over windows of hashed weights.

use super::window::start;
use super::{Classifier, Features};
use crate::feature::{Salted, Templates};

/// A class whose gradient is smaller than this is not updated, which keeps the table sparse.
const LEAST_GRADIENT: f32 = 0.01;
/// Damps the first steps of a weight, which AdaGrad would make as large for any gradient.
const DAMPING: f32 = 0.3;

pub struct MaxEnt {
    templates: Templates,
    salted: Salted,
    shift: u32,
    weights: Vec<f32>,
    squared_gradients: Vec<f32>,
    features: Features,
}

impl MaxEnt {
    /// Starts from zero, with a table of `2^bits` weights.
    pub fn new(templates: Templates, bits: u32) -> Self {
        let (salted, features) = Default::default();
        let (weights, squared_gradients) = (vec![0.0; 1 << bits], vec![DAMPING; 1 << bits]);
        Self { templates, salted, shift: u32::BITS - bits, weights, squared_gradients, features }
    }

    pub fn resume(classifier: &Classifier) -> Self {
        let mut learner =
            Self::new(classifier.templates().clone(), classifier.weights().len().ilog2());
        learner.weights = classifier.values().collect();
        learner
    }

    /// Adds each class's weights for these atoms to its score, and remembers the features.
    pub fn add_scores(&mut self, atoms: &[u32], scores: &mut [f32]) {
        self.features.0.clear();
        self.templates.salt(atoms, &mut self.salted);
        self.templates.fold(&self.salted, (), |(), hash| {
            self.features.0.push(start(
                (hash >> self.shift) as usize,
                scores.len(),
                self.weights.len(),
            ) as u32);
        });
        for &start in &self.features.0 {
            scores
                .iter_mut()
                .zip(&self.weights[start as usize..])
                .for_each(|(score, weight)| *score += weight);
        }
    }

    /// Steps along the gradient of the log-likelihood, for the features last scored.
    pub fn learn(&mut self, probabilities: &[f32], gold: usize, rate: f32) {
        let shares = probabilities.iter().enumerate();
        self.step(shares.map(|(class, probability)| f32::from(class == gold) - probability), rate);
    }

    /// The same, given the gradient of each class.
    pub fn step(&mut self, gradients: impl IntoIterator<Item = f32>, rate: f32) {
        for (class, gradient) in gradients.into_iter().enumerate() {
            if gradient.abs() >= LEAST_GRADIENT {
                for index in self.features.0.iter().map(|&start| start as usize + class) {
                    self.squared_gradients[index] += gradient * gradient;
                    self.weights[index] += rate * gradient / self.squared_gradients[index].sqrt();
                }
            }
        }
    }

    /// All that learning changes.
    pub fn state(&mut self) -> [&mut [u8]; 2] {
        [&mut self.weights, &mut self.squared_gradients]
            .map(|numbers| bytemuck::cast_slice_mut(numbers))
    }

    pub fn largest_weight(&self) -> f32 {
        self.weights.iter().fold(1e-6, |largest, weight| weight.abs().max(largest))
    }

    /// The weights, a byte each, on a scale that reaches `largest`.
    pub fn classifier(&self, largest: f32) -> Classifier {
        let unit = largest / f32::from(i8::MAX);
        let weights: Vec<u8> =
            self.weights.iter().map(|weight| (weight / unit).round() as i8 as u8).collect();
        Classifier::new(self.templates.clone(), weights.into(), unit)
            .expect("the table is a power of two")
    }
}

/// Turns scores into probabilities.
pub fn softmax(scores: &mut [f32]) {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    scores
        .iter_mut()
        .for_each(|score| *score = if *score - best < -15.0 { 0.0 } else { (*score - best).exp() });
    let total: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
}
