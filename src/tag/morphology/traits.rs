//! A trait is one feature with its value, such as `Case=Acc`. A FEATS scores the sum of its traits, besides
//! its own weights, so that what is learned of an ending under one tag or number serves all the others.

use rustc_hash::FxHashMap;

use crate::model::Paradigm;

#[derive(Default)]
pub struct Traits {
    /// For each paradigm and each of its FEATS, the numbers of its traits.
    numbers: Vec<Vec<Vec<usize>>>,
    pub count: usize,
}

impl Traits {
    /// Traits are numbered as they come. Any past the most that a table has room for are left out.
    pub fn new<'a>(paradigms: &'a [Paradigm]) -> Self {
        let mut known = FxHashMap::default();
        let mut numbers_of = |feats: &'a String| {
            let numbers = feats.split('|').map(|name| {
                let next = known.len();
                *known.entry(name).or_insert(next)
            });
            numbers.filter(|&number| number < Paradigm::MOST_FEATS).collect()
        };
        let numbers =
            paradigms.iter().map(|own| own.feats.iter().map(&mut numbers_of).collect()).collect();
        Self { numbers, count: known.len().min(Paradigm::MOST_FEATS) }
    }

    /// Those of each FEATS of a paradigm.
    pub fn of(&self, paradigm: usize) -> &[Vec<usize>] {
        &self.numbers[paradigm]
    }

    /// Adds to the score of each FEATS of a paradigm those of its traits.
    #[inline]
    pub fn add_scores(&self, paradigm: usize, score_of: impl Fn(usize) -> f32, scores: &mut [f32]) {
        for (score, numbers) in scores.iter_mut().zip(self.of(paradigm)) {
            *score = numbers.iter().fold(*score, |sum, &number| sum + score_of(number));
        }
    }
}
