//! Sassano's parser, which takes linear time (Yamamoto and Masuyama 2011, figure 2).

use super::neighbours::Estimator;

pub fn parse(length: usize, estimator: &mut impl Estimator, stack: &mut Vec<usize>) {
    stack.clear();
    for j in 1..length {
        stack.push(j - 1);
        while stack.pop_if(|&mut i| estimator.estimate(i, j)).is_some() {}
    }
}
