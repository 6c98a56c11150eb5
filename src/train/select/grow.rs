//! Proposes conjunctions whose values, fitted to the errors of some folds, predict the others'.

use std::collections::BTreeSet;

use super::cases::{Cases, FOLDS};
use super::{Conjunction, Residual};

const CANDIDATES: usize = 4000;
const TABLE_BITS: u32 = 17;
/// Shrinks the weight of a rare value.
const PRIOR: f32 = 3.0;
/// A case that is right by more log-odds than this is left out.
const SETTLED: f32 = 4.5;

/// The unsettled cases, a column for each atom.
struct Evidence {
    columns: Vec<Vec<u32>>,
    answers: Vec<bool>,
    folds: Vec<u8>,
    log_odds: Vec<f32>,
    residuals: Vec<Residual>,
    /// For each value and fold, the sums of slope and of curvature.
    table: Vec<[[f32; 2]; FOLDS as usize]>,
}

impl Evidence {
    fn new(cases: &Cases, log_odds: Vec<f32>) -> Self {
        let margin =
            |case: usize| if cases.answers[case] { log_odds[case] } else { -log_odds[case] };
        let kept: Vec<_> = (0..cases.len()).filter(|&case| margin(case) < SETTLED).collect();
        let column = |slot: usize| kept.iter().map(|&case| cases.atoms(case)[slot]).collect();
        Self {
            columns: (0..cases.width).map(column).collect(),
            answers: kept.iter().map(|&case| cases.answers[case]).collect(),
            folds: kept.iter().map(|&case| cases.folds[case]).collect(),
            log_odds: kept.iter().map(|&case| log_odds[case]).collect(),
            residuals: kept
                .iter()
                .map(|&case| Residual::new(log_odds[case], cases.answers[case]))
                .collect(),
            table: vec![Default::default(); 1 << TABLE_BITS],
        }
    }

    /// The loss that the conjunction would save, and its change to each case's log-odds.
    fn fit(&mut self, conjunction: &Conjunction) -> (f32, Vec<f32>) {
        let mut rows = vec![0_u32; self.answers.len()];
        for &slot in conjunction {
            for (row, atom) in rows.iter_mut().zip(&self.columns[slot]) {
                *row = (row.rotate_left(13) ^ atom).wrapping_mul(0x9e37_79b1);
            }
        }
        rows.iter_mut().for_each(|row| *row >>= u32::BITS - TABLE_BITS);
        let cases = || rows.iter().zip(&self.folds).zip(&self.residuals);
        for ((&row, &fold), residual) in cases() {
            let sums = &mut self.table[row as usize][usize::from(fold)];
            *sums = [sums[0] + residual.slope, sums[1] + residual.curvature];
        }
        let (mut slope, mut curvature) = (0.0, f32::MIN_POSITIVE);
        let change_of = |((&row, &fold), residual): ((&u32, &u8), &Residual)| {
            let by_fold = &self.table[row as usize];
            let elsewhere = |at: usize| {
                by_fold.iter().map(|sums| sums[at]).sum::<f32>() - by_fold[usize::from(fold)][at]
            };
            let change = elsewhere(0) / (elsewhere(1) + PRIOR);
            slope += residual.slope * change;
            curvature += residual.curvature * change * change;
            change
        };
        let mut changes: Vec<f32> = cases().map(change_of).collect();
        rows.iter().for_each(|&row| self.table[row as usize] = Default::default());
        let step = (slope / curvature).clamp(0.0, 1.0);
        changes.iter_mut().for_each(|change| *change *= step);
        (step * slope - step * step * curvature / 2.0, changes)
    }

    fn apply(&mut self, changes: &[f32]) {
        for (case, change) in changes.iter().enumerate() {
            self.log_odds[case] += change;
            self.residuals[case] = Residual::new(self.log_odds[case], self.answers[case]);
        }
    }
}

/// Some atoms of a chosen template, with random ones.
fn neighbour(chosen: &[Conjunction], width: usize, rng: &mut fastrand::Rng) -> Conjunction {
    let mut slots = chosen[rng.usize(..chosen.len())].clone();
    rng.shuffle(&mut slots);
    slots.truncate([0, 1, 1, 2, 2, 2][rng.usize(..6)]);
    slots.extend((0..if slots.is_empty() { 2 } else { 1 }).map(|_| rng.usize(..width)));
    slots.sort_unstable();
    slots.dedup();
    slots
}

/// Gives `count` new conjunctions. Some are the best fits, each judged with the earlier ones in
/// place. The rest are drawn by lot, since residuals understate what a lexical template can do.
pub fn propose(
    cases: &Cases,
    chosen: &[Conjunction],
    log_odds: Vec<f32>,
    count: usize,
    rng: &mut fastrand::Rng,
) -> Vec<Conjunction> {
    let mut evidence = Evidence::new(cases, log_odds);
    let candidates: BTreeSet<_> =
        (0..CANDIDATES).map(|_| neighbour(chosen, cases.width, rng)).collect();
    let candidates = candidates.into_iter().filter(|candidate| !chosen.contains(candidate));
    let mut ranked: Vec<_> =
        candidates.map(|candidate| (evidence.fit(&candidate).0, candidate)).collect();
    let mut proposed = Vec::new();
    while proposed.len() < count.div_ceil(2) {
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, best)) = ranked.pop() else { break };
        let (gain, changes) = evidence.fit(&best);
        if ranked.last().is_some_and(|next| next.0 > gain) {
            ranked.push((gain, best));
        } else {
            evidence.apply(&changes);
            proposed.push(best);
        }
    }
    rng.shuffle(&mut ranked);
    proposed.extend(ranked.into_iter().take(count).map(|(_, candidate)| candidate));
    proposed
}
