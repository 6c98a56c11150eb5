//! Whether two systems differ by more than chance.

use std::collections::BTreeMap;

use super::Scores;

/// The level below which a difference is called significant.
pub const LEVEL: f64 = 0.05;
const PERMUTATIONS: u32 = 10_000;

/// How many items only the system got right, and how many only the other.
#[derive(Clone, Copy, Default)]
pub struct Disagreement {
    pub only_system: u64,
    pub only_other: u64,
}

impl Disagreement {
    fn note(&mut self, system: bool, other: bool) {
        self.only_system += u64::from(system && !other);
        self.only_other += u64::from(other && !system);
    }

    /// The exact two-sided binomial test, which is McNemar's.
    pub fn p_value(self) -> f64 {
        let (fewer, trials) =
            (self.only_system.min(self.only_other), self.only_system + self.only_other);
        let mut log_term = -(trials as f64) * std::f64::consts::LN_2;
        let mut tail = log_term.exp();
        for count in 1..=fewer {
            log_term += ((trials - count + 1) as f64 / count as f64).ln();
            tail += log_term.exp();
        }
        (2.0 * tail).min(1.0)
    }
}

#[derive(Default)]
pub struct Comparison {
    pub other: Scores,
    pub arcs: Disagreement,
    pub sentences: Disagreement,
    /// How many sentences have each difference in right arcs, whoever leads.
    differences: BTreeMap<u64, u64>,
}

impl Comparison {
    /// Takes for each gold arc of a sentence whether each of the two has it.
    pub fn note(&mut self, system: &[bool], other: &[bool]) {
        system.iter().zip(other).for_each(|(&system, &other)| self.arcs.note(system, other));
        let [system_right, other_right] =
            [system, other].map(|arcs| arcs.iter().filter(|&&is| is).count());
        self.sentences.note(system_right == system.len(), other_right == other.len());
        if system_right != other_right {
            *self.differences.entry(system_right.abs_diff(other_right) as u64).or_default() += 1;
        }
    }

    /// The paired permutation test, swapping whole sentences: unlike the binomial test, it does not
    /// take a sentence's arcs to be independent.
    pub fn permutation_p_value(&self) -> f64 {
        let observed = self.arcs.only_system.abs_diff(self.arcs.only_other);
        let total: u64 = self.differences.iter().map(|(size, count)| size * count).sum();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut heads_in = |tosses: u64| -> u64 {
            let words =
                (0..tosses).step_by(64).map(|done| rng.u64(..) >> (64 - (tosses - done).min(64)));
            words.map(|word| u64::from(word.count_ones())).sum()
        };
        let is_as_large = |_: &u32| {
            let ahead: u64 =
                self.differences.iter().map(|(size, &count)| size * heads_in(count)).sum();
            ahead.abs_diff(total - ahead) >= observed
        };
        ((0..PERMUTATIONS).filter(is_as_large).count() + 1) as f64 / f64::from(PERMUTATIONS + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_binomial_test_has_the_values_of_the_tables() {
        let p = |only_system, only_other| Disagreement { only_system, only_other }.p_value();
        assert_eq!([p(0, 0), p(3, 3)], [1.0, 1.0]);
        assert!((p(9, 1) - 22.0 / 1024.0).abs() < 1e-12);
        // 1.96 standard deviations, where single terms are too small for a float.
        assert!((p(500_980, 499_020) - 0.05).abs() < 1e-3);
    }

    #[test]
    fn arcs_that_fail_together_count_once_in_the_permutation_test() {
        let mut comparison = Comparison::default();
        (0..3).for_each(|_| comparison.note(&[true; 4], &[false; 4]));
        assert!(comparison.arcs.p_value() < 0.001);
        assert!((comparison.permutation_p_value() - 0.25).abs() < 0.02);
    }
}
