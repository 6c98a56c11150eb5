//! A quadratic classifier of low rank, which weighs every pair of features at the price of a sum.
//! Each feature has a window of weights. The windows are added up, and the log-odds are the
//! squares of the even sums less those of the odd ones.

use bytemuck::cast_slice_mut;

use super::window::start;
use super::{ClassSums, Classifier};
use crate::feature::compiled::Compiled;
use crate::feature::{Salted, Templates};

/// The width of a window.
pub const RANK: usize = 32;
/// The log-odds that a square is worth.
const GAIN: f32 = 0.15;

/// Dropout hides this many in 256 of the features and of the sums, so that rare ones are not
/// memorised.
const HIDDEN_FEATURES: u8 = 51;
const HIDDEN_SUMS: u8 = 26;
const WEIGHT_DECAY: f32 = 0.01;
/// A smaller error is not worth an update.
const LEAST_ERROR: f32 = 0.03;
/// AdaGrad's sum of squares at the start: larger where there is something to forget.
const FRESH_DAMPING: f32 = 1.0;
const RESUMED_DAMPING: f32 = 10.0;
/// All zeros would have no slope. Weights start within this of zero, and round to it if unused.
const FIRST_NOISE: f32 = 0.003;

fn signed_gain(sum: usize) -> f32 {
    if sum.is_multiple_of(2) { GAIN } else { -GAIN }
}

impl ClassSums {
    pub fn quadratic_log_odds<C: Compiled>(&mut self, table: &Classifier, salted: &Salted) -> f32 {
        let sums = self.of_compiled::<C>(table, salted, RANK).as_chunks().0;
        let squares =
            sums.iter().map(|&[even, odd]| i64::from(even).pow(2) - i64::from(odd).pow(2));
        squares.sum::<i64>() as f32 * GAIN * table.scale() * table.scale()
    }
}

/// Learns by AdaGrad on the logistic loss, with dropout.
pub struct QuadraticLearner {
    templates: Templates,
    salted: Salted,
    weights: Vec<f32>,
    /// For the window that starts at each weight.
    squared_gradients: Vec<f32>,
    starts: Vec<usize>,
}

fn share_kept(hidden: u8) -> f32 {
    1.0 - f32::from(hidden) / 256.0
}

impl QuadraticLearner {
    /// The noise is the same for any seed, so that the models of shards can be averaged.
    pub fn new(templates: Templates, bits: u32) -> Self {
        let mut rng = fastrand::Rng::with_seed(1);
        Self {
            templates,
            salted: Salted::default(),
            weights: (0..1 << bits).map(|_| (2.0 * rng.f32() - 1.0) * FIRST_NOISE).collect(),
            squared_gradients: vec![FRESH_DAMPING; 1 << bits],
            starts: Vec::new(),
        }
    }

    pub fn resume(table: &Classifier) -> Self {
        let mut learner = Self::new(table.templates().clone(), table.weights().len().ilog2());
        learner.weights.iter_mut().zip(table.values()).for_each(|(noise, known)| *noise += known);
        learner.squared_gradients.fill(RESUMED_DAMPING);
        learner
    }

    /// Notes where the windows of the features that are not hidden start.
    fn choose_windows(&mut self, atoms: &[u32], rng: &mut fastrand::Rng) {
        let (length, mut lots) = (self.weights.len(), [0; 256]);
        rng.fill(&mut lots[..self.templates.count()]);
        self.templates.salt(atoms, &mut self.salted);
        self.starts.resize(self.templates.count(), 0);
        let (_, kept) = self.templates.fold(&self.salted, (0, 0), |(seen, kept), hash| {
            self.starts[kept] =
                start((hash >> (u32::BITS - length.ilog2())) as usize, RANK, length);
            (seen + 1, kept + usize::from(lots[seen] >= HIDDEN_FEATURES))
        });
        self.starts.truncate(kept);
    }

    pub fn learn(&mut self, atoms: &[u32], answer: bool, rate: f32, rng: &mut fastrand::Rng) {
        self.choose_windows(atoms, rng);
        let (mut sums, mut lots) = ([0.0; RANK], [0; RANK]);
        for &start in &self.starts {
            let window = &self.weights[start..][..RANK];
            sums.iter_mut().zip(window).for_each(|(sum, weight)| *sum += weight);
        }
        rng.fill(&mut lots);
        let (mut log_odds, mut slopes) = (0.0, [0.0; RANK]);
        for (index, slope) in slopes.iter_mut().enumerate() {
            let sum = sums[index] / share_kept(HIDDEN_FEATURES);
            let gain = f32::from(lots[index] >= HIDDEN_SUMS)
                * (signed_gain(index) / share_kept(HIDDEN_SUMS));
            log_odds += gain * sum * sum;
            *slope = 2.0 * gain * sum;
        }
        let error = f32::from(answer) - 1.0 / (1.0 + (-log_odds).exp());
        if error.abs() >= LEAST_ERROR {
            slopes.iter_mut().for_each(|slope| *slope *= error);
            self.step(&slopes, rate);
        }
    }

    fn step(&mut self, gradient: &[f32; RANK], rate: f32) {
        let mean_square = gradient.iter().map(|slope| slope * slope).sum::<f32>() / RANK as f32;
        for &start in &self.starts {
            self.squared_gradients[start] += mean_square;
            let rate = rate / self.squared_gradients[start].sqrt();
            for (weight, slope) in self.weights[start..][..RANK].iter_mut().zip(gradient) {
                *weight = *weight * (1.0 - rate * WEIGHT_DECAY) + rate * slope;
            }
        }
    }

    /// All that learning changes.
    pub fn state(&mut self) -> [&mut [u8]; 2] {
        [cast_slice_mut(&mut self.weights), cast_slice_mut(&mut self.squared_gradients)]
    }

    pub fn table(&self) -> Classifier {
        Classifier::quantised(self.templates.clone(), &self.weights, 2.1 * FIRST_NOISE)
            .expect("the table is a power of two")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::feature::Inventory;
    use crate::feature::compiled::Arbiter;
    use crate::testing::assert_near;

    fn templates(list: &str) -> Templates {
        Templates::parse(list, &Inventory::new([("", &["a", "b"][..])])).unwrap()
    }

    fn log_odds(table: &Classifier, atoms: &[u32]) -> f32 {
        let mut salted = Salted::default();
        table.templates().salt(atoms, &mut salted);
        ClassSums::default().quadratic_log_odds::<Arbiter>(table, &salted)
    }

    #[test]
    fn the_odd_squares_count_against_the_even_ones() {
        // The table is one window, which both features have: the sums are 3, -1, 0, 0, …
        let mut weights = vec![0; RANK];
        (weights[0], weights[1]) = (3, -1_i8 as u8);
        let table = Classifier::new(templates("a\nb"), weights.into(), 0.5).unwrap();
        assert_near(log_odds(&table, &[1, 2]), (9.0 - 1.0) * GAIN);
    }

    #[test]
    fn it_learns_a_conjunction_that_no_template_names() {
        let (mut learner, mut rng) =
            (QuadraticLearner::new(templates("a\nb"), 14), fastrand::Rng::with_seed(1));
        let cases = [[0, 0], [0, 1], [1, 0], [1, 1]];
        for atoms in cases.iter().cycle().take(8000) {
            learner.learn(atoms, atoms[0] != atoms[1], 0.1, &mut rng);
        }
        for table in [learner.table(), QuadraticLearner::resume(&learner.table()).table()] {
            let answers = cases.map(|atoms| log_odds(&table, &atoms).clamp(-1.0, 1.0));
            assert_eq!(answers, [-1.0, 1.0, 1.0, -1.0]);
        }
    }
}
