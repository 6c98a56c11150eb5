//! Minimises a smooth convex function by L-BFGS. The crates that do so would add a score of others
//! to every installation.

use std::collections::VecDeque;

const REMEMBERED_STEPS: usize = 8;
const MOST_ITERATIONS: usize = 150;
/// The relative gain below which an iteration is the last.
const TOLERANCE: f64 = 1e-5;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

/// A step, how the gradient changed over it, and the product of the two.
type Curvature = (Vec<f64>, Vec<f64>, f64);

/// The gradient times an estimate of the inverse Hessian.
fn ascent(gradient: &[f64], memory: &VecDeque<Curvature>) -> Vec<f64> {
    let (mut direction, mut factors) = (gradient.to_vec(), Vec::new());
    for (step, change, product) in memory.iter().rev() {
        factors.push(dot(step, &direction) / product);
        add(&mut direction, -factors[factors.len() - 1], change);
    }
    let scale = match memory.back() {
        Some((_, change, product)) => product / dot(change, change),
        None => dot(gradient, gradient).sqrt().max(1.0).recip(),
    };
    direction.iter_mut().for_each(|component| *component *= scale);
    for ((step, change, product), factor) in memory.iter().zip(factors.into_iter().rev()) {
        let correction = factor - dot(change, &direction) / product;
        add(&mut direction, correction, step);
    }
    direction
}

/// `function` gives its value and its gradient.
pub fn minimise(mut point: Vec<f64>, function: impl Fn(&[f64]) -> (f64, Vec<f64>)) -> Vec<f64> {
    let (mut value, mut gradient) = function(&point);
    let mut memory = VecDeque::new();
    for _ in 0..MOST_ITERATIONS {
        let direction = ascent(&gradient, &memory);
        let slope = dot(&gradient, &direction);
        let try_length = |halvings| {
            let (length, mut next) = (0.5_f64.powi(halvings), point.clone());
            add(&mut next, -length, &direction);
            let (next_value, next_gradient) = function(&next);
            (next_value < value - 1e-4 * length * slope).then_some((
                next,
                next_value,
                next_gradient,
            ))
        };
        let Some((next, next_value, next_gradient)) = (0..20).find_map(try_length) else { break };
        let (mut step, mut change) = (next.clone(), next_gradient.clone());
        add(&mut step, -1.0, &point);
        add(&mut change, -1.0, &gradient);
        let (product, gain) = (dot(&step, &change), value - next_value);
        (point, value, gradient) = (next, next_value, next_gradient);
        if gain < TOLERANCE * value.abs() && memory.len() == REMEMBERED_STEPS || product <= 0.0 {
            break;
        }
        if memory.len() == REMEMBERED_STEPS {
            memory.pop_front();
        }
        memory.push_back((step, change, product));
    }
    point
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_narrow_valley_is_followed_to_its_bottom() {
        let valley = |p: &[f64]| {
            let (along, across) = (p[0] + p[1] - 3.0, p[0] - p[1] - 1.0);
            (
                along * along + 500.0 * across * across,
                vec![2.0 * along + 1000.0 * across, 2.0 * along - 1000.0 * across],
            )
        };
        let bottom = super::minimise(vec![-5.0, 9.0], valley);
        assert!((bottom[0] - 2.0).abs() < 1e-4 && (bottom[1] - 1.0).abs() < 1e-4, "{bottom:?}");
    }
}
