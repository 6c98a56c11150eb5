//! Cascaded chunking (Kudo and Matsumoto 2002, figure 2).

use super::neighbours::Estimator;

#[derive(Clone, Copy, PartialEq)]
enum Tag {
    /// Its head is not known yet.
    O,
    /// It depends on the next unit that is left.
    D,
}

pub fn parse(length: usize, estimator: &mut impl Estimator) {
    let mut input: Vec<_> = (0..length).map(|unit| (unit, Tag::O)).collect();
    while input.len() > 1 {
        for i in 0..input.len() - 1 {
            if input[i].1 == Tag::O && estimator.estimate(input[i].0, input[i + 1].0) {
                input[i].1 = Tag::D;
            }
        }
        // A D straight after an O can have no more dependents, so it is deleted.
        let mut previous = Tag::O;
        input.retain(|&(_, tag)| (std::mem::replace(&mut previous, tag), tag) != (Tag::O, Tag::D));
    }
}
