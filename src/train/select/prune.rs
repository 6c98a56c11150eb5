//! Ranks templates by backward elimination in a regression on their held-out terms, which sees
//! when one template only repeats others.

use super::Residual;

/// Holds each term's coefficient near 1, since the learner cannot weigh templates freely.
const RIDGE: f64 = 30.0;

/// The indices of the templates, the most useful first. `terms` has a row for each answer.
pub fn by_usefulness(terms: &[f32], answers: &[bool]) -> Vec<usize> {
    let count = terms.len() / answers.len();
    let (mut hessian, mut gradient) = (vec![vec![0.0_f32; count]; count], vec![0.0; count]);
    for (terms, &answer) in terms.chunks(count).zip(answers) {
        let Residual { slope, curvature } = Residual::new(terms.iter().sum(), answer);
        for ((row, gradient), term) in hessian.iter_mut().zip(&mut gradient).zip(terms) {
            *gradient += f64::from(slope * term);
            if curvature > 1e-3 && *term != 0.0 {
                row.iter_mut()
                    .zip(terms)
                    .for_each(|(cell, other)| *cell += curvature * term * other);
            }
        }
    }
    let mut inverse: Vec<Vec<f64>> =
        hessian.iter().map(|row| row.iter().copied().map(f64::from).collect()).collect();
    (0..count).for_each(|index| inverse[index][index] += RIDGE);
    invert(&mut inverse);
    let newton_step = |row: &Vec<f64>| row.iter().zip(&gradient).map(|(a, b)| a * b).sum::<f64>();
    let mut coefficients: Vec<f64> = inverse.iter().map(|row| 1.0 + newton_step(row)).collect();

    let (mut left, mut dropped) = (Vec::from_iter(0..count), Vec::new());
    loop {
        let loss_without =
            |index: usize| coefficients[index] * coefficients[index].abs() / inverse[index][index];
        left.sort_by(|&a, &b| loss_without(b).total_cmp(&loss_without(a)));
        let Some(least) = left.pop() else { break };
        let (pivot, coefficient) = (inverse[least].clone(), coefficients[least]);
        for &index in &left {
            let share = pivot[index] / pivot[least];
            coefficients[index] -= share * coefficient;
            inverse[index].iter_mut().zip(&pivot).for_each(|(cell, other)| *cell -= share * other);
        }
        dropped.push(least);
    }
    dropped.reverse();
    dropped
}

/// Gauss-Jordan elimination in place. The matrix is positive definite, so it needs no pivoting.
fn invert(matrix: &mut [Vec<f64>]) {
    for step in 0..matrix.len() {
        let pivot = std::mem::replace(&mut matrix[step][step], 1.0);
        matrix[step].iter_mut().for_each(|cell| *cell /= pivot);
        let pivot_row = matrix[step].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|(index, _)| *index != step) {
            let factor = std::mem::take(&mut row[step]);
            row.iter_mut().zip(&pivot_row).for_each(|(cell, other)| *cell -= factor * other);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_template_that_only_adds_noise_is_ranked_last() {
        let mut rng = fastrand::Rng::with_seed(1);
        let answers: Vec<bool> = (0..5000).map(|_| rng.bool()).collect();
        let mut row = |&answer: &bool| {
            let sign = if answer { 1.0 } else { -1.0 };
            [0.0, 0.6, 0.2].map(|signal| signal * sign + 2.0 * rng.f32() - 1.0)
        };
        let terms: Vec<f32> = answers.iter().flat_map(&mut row).collect();
        assert_eq!(by_usefulness(&terms, &answers), [1, 2, 0]);
    }
}
