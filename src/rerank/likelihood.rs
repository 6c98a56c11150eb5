//! The log-linear model over a list's candidates, with a Gaussian prior (section 2.2).

use crate::classifier::minimise;

/// The subtrees that tell the candidates of one list apart.
#[derive(Default)]
pub struct List {
    pub base_scores: Vec<f32>,
    /// How many more mistakes each candidate has than the list's best, which stand in for the gold.
    pub losses: Vec<f32>,
    /// Subtrees with the same counts in every candidate form a group, whose weights are summed first.
    pub groups: Vec<Group>,
}

pub struct Group {
    pub counts: Box<[u8]>,
    pub features: Vec<u32>,
}

/// The lead that a best candidate should have, for each mistake of another.
const MARGIN: f64 = 1.0;

impl List {
    pub fn subtree_scores(&self, weights: &[f64]) -> Vec<f64> {
        let mut scores = vec![0.0; self.losses.len()];
        for group in &self.groups {
            let weight: f64 = group.features.iter().map(|&feature| weights[feature as usize]).sum();
            scores
                .iter_mut()
                .zip(&group.counts)
                .for_each(|(score, &count)| *score += weight * f64::from(count));
        }
        scores
    }

    /// The negative log-probability of the best candidates. Each score becomes the derivative by it.
    fn loss(&self, scores: &mut [f64], margin: f64) -> f64 {
        scores
            .iter_mut()
            .zip(&self.losses)
            .for_each(|(score, &loss)| *score += margin * f64::from(loss));
        let log_sum = |is_counted: fn(f32) -> bool| {
            let counted = || {
                scores
                    .iter()
                    .zip(&self.losses)
                    .filter(|(_, loss)| is_counted(**loss))
                    .map(|pair| pair.0)
            };
            let top = counted().copied().fold(f64::MIN, f64::max);
            top + counted().map(|score| (score - top).exp()).sum::<f64>().ln()
        };
        let (all, best) = (log_sum(|_| true), log_sum(|loss| loss == 0.0));
        for (score, &loss) in scores.iter_mut().zip(&self.losses) {
            *score = (*score - all).exp() - if loss == 0.0 { (*score - best).exp() } else { 0.0 };
        }
        all - best
    }
}

/// The negative logarithm of the prior, whose σ is `deviation`, and its gradient.
fn prior(weights: &[f64], deviation: f64) -> (f64, Vec<f64>) {
    let gradient: Vec<_> = weights.iter().map(|weight| weight / deviation.powi(2)).collect();
    (weights.iter().zip(&gradient).map(|(weight, slope)| weight * slope / 2.0).sum(), gradient)
}

/// The negative logarithm of the posterior, and its gradient.
pub fn objective(lists: &[&List], weights: &[f64], deviation: f64) -> (f64, Vec<f64>) {
    let (mut value, mut gradient) = prior(weights, deviation);
    for list in lists {
        let mut slopes = list.subtree_scores(weights);
        value += list.loss(&mut slopes, MARGIN);
        for group in &list.groups {
            let slope: f64 = slopes
                .iter()
                .zip(&group.counts)
                .map(|(slope, &count)| slope * f64::from(count))
                .sum();
            group.features.iter().for_each(|&feature| gradient[feature as usize] += slope);
        }
    }
    (value, gradient)
}

/// The α of equation 4 under which lists that `weights` were not fitted to are likeliest.
pub fn best_alpha(lists: &[&List], weights: &[f64]) -> f64 {
    let subtree_scores: Vec<_> = lists.iter().map(|list| list.subtree_scores(weights)).collect();
    // The two factors are the exponentials of these, so both stay positive, and with few lists, equal.
    let logarithms = minimise(vec![0.0; 2], |logarithms| {
        let ((mut value, mut gradient), [own, base]) =
            (prior(logarithms, 1.0), [0, 1].map(|at| logarithms[at].exp()));
        for (list, scores) in lists.iter().zip(&subtree_scores) {
            let terms = || {
                scores
                    .iter()
                    .zip(&list.base_scores)
                    .map(|(score, &other)| [own * score, base * f64::from(other)])
            };
            let mut slopes: Vec<_> = terms().map(|[a, b]| a + b).collect();
            value += list.loss(&mut slopes, 0.0);
            for ([a, b], slope) in terms().zip(slopes) {
                (gradient[0], gradient[1]) = (gradient[0] + slope * a, gradient[1] + slope * b);
            }
        }
        (value, gradient)
    });
    1.0 / (1.0 + (logarithms[1] - logarithms[0]).exp())
}
