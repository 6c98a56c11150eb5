//! Finds named entities. A screen rules most tokens out. In each stretch of the rest, the tagger's
//! weights score each token's place in each kind of entity, and the best sum wins. They are learned over
//! whole stretches, as in a conditional random field, since it is the end of a name that tells its kind.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::classifier::{ClassSums, MaxEnt, Screen};
use crate::feature::compiled::Entities;
use crate::feature::{Names, Salted};
use crate::model::EntityTagger;

const PLACES: usize = EntityTagger::PLACES;
/// In training, each wrong class must trail the right one by so many nats, and a missed entity by this more.
const MARGIN: f32 = 1.0;
const MISSED_MARGIN: f32 = 1.3;

/// Refills `found` with the stretches of tokens that may be in entities. Those that are `wanted` are among them.
#[inline]
pub fn stretches(
    screen: &Screen,
    names: &Names,
    wanted: impl Fn(usize) -> bool,
    found: &mut Vec<Range<usize>>,
) {
    found.clear();
    for token in 0..names.tokens().len() {
        let ([left, right], rules_out) =
            (names.keys(token), |key| screen.verdict(key) == Some(false));
        if !(rules_out(left) | rules_out(right)) || wanted(token) {
            match found.last_mut().filter(|last| last.end == token) {
                Some(last) => last.end += 1,
                None => found.push(token..token + 1),
            }
        }
    }
}

/// The class of a token that is in an entity of the kind with this number.
pub fn class_of(token: usize, entity: &Range<usize>, kind: usize) -> usize {
    let places = [[2, 3], [1, 0]];
    PLACES * kind + places[usize::from(token == entity.start)][usize::from(token + 1 == entity.end)]
}

#[derive(Default)]
pub struct EntityFinder {
    stretches: Vec<Range<usize>>,
    salted: Salted,
    sums: ClassSums,
    /// For each kind, the best score with an entity of it unfinished, and where that starts.
    open: Vec<(i32, usize)>,
    /// For each token, the start and the kind of the entity that ends with it on the best path to there.
    ends: Vec<Option<(usize, usize)>>,
    found: Vec<(Range<usize>, usize)>,
}

impl EntityFinder {
    /// Each entity's tokens and the number of its kind, in order. This is Viterbi's algorithm.
    pub fn find(&mut self, model: &EntityTagger, names: &Names) -> &[(Range<usize>, usize)] {
        let Self { stretches: unsure, salted, sums, open, ends, found } = self;
        stretches(&model.outside, names, |_| false, unsure);
        ends.clear();
        ends.resize(names.tokens().len(), None);
        for tokens in unsure.iter() {
            let mut closed = 0;
            open.clear();
            open.resize(model.kinds.len(), (i32::MIN / 2, 0));
            for token in tokens.clone() {
                model.weights.templates().salt(names.atoms(token), salted);
                let scores =
                    sums.of_compiled::<Entities>(&model.weights, salted, PLACES * open.len());
                let before = closed;
                for (kind, (open, scores)) in
                    open.iter_mut().zip(scores.as_chunks::<PLACES>().0).enumerate()
                {
                    let (score, start) = *open;
                    let [alone, first, middle, last] = scores.map(i32::from);
                    if (before + alone).max(score + last) > closed {
                        let is_alone = before + alone >= score + last;
                        closed = (before + alone).max(score + last);
                        ends[token] = Some((if is_alone { token } else { start }, kind));
                    }
                    let starts_anew = before + first >= score + middle;
                    *open = select_unpredictable(
                        starts_anew,
                        (before + first, token),
                        (score + middle, start),
                    );
                }
            }
        }
        found.clear();
        let mut end = ends.len();
        while let Some((last, (start, kind))) =
            (0..end).rev().find_map(|token| Some((token, ends[token]?)))
        {
            found.push((start..last + 1, kind));
            end = start;
        }
        found.reverse();
        found
    }
}

/// Learns one stretch. `gold` has the class of each token of the sentence that is in an entity.
pub fn learn(
    (learner, rate): (&mut MaxEnt, f32),
    (names, tokens): (&Names, Range<usize>),
    (gold, kinds): (&[Option<usize>], usize),
) {
    let mut scores = vec![0.0; PLACES * kinds];
    let odds = Vec::from_iter(tokens.clone().map(|token| {
        scores.fill(if gold[token].is_some() { -MISSED_MARGIN } else { MARGIN });
        if let Some(class) = gold[token] {
            scores[class] -= MARGIN;
        }
        learner.add_scores(names.atoms(token), &mut scores);
        let odds =
            |scores: &[f32; PLACES]| scores.map(|score| f64::from(score.clamp(-50.0, 50.0).exp()));
        Vec::from_iter(scores.as_chunks().0.iter().map(odds))
    }));
    for (token, shares) in tokens.zip(marginals(&odds)) {
        learner.add_scores(names.atoms(token), &mut scores);
        learner.learn(&shares, gold[token].unwrap_or(usize::MAX), rate);
    }
}

/// The weight of all paths that have no entity unfinished, and of those with one of each kind.
#[derive(Clone)]
struct Mass {
    closed: f64,
    open: Vec<f64>,
}

impl Mass {
    /// One token on, and scaled to a sum of 1. Going backwards, `enters` is the last place and `leaves` the first.
    fn after(&self, odds: &[[f64; PLACES]], [enters, leaves]: [usize; 2]) -> Self {
        let kinds = || odds.iter().zip(&self.open);
        let closed = self.closed
            + kinds().map(|(odds, open)| self.closed * odds[0] + open * odds[leaves]).sum::<f64>();
        let open =
            Vec::from_iter(kinds().map(|(odds, open)| self.closed * odds[enters] + open * odds[2]));
        let total = closed + open.iter().sum::<f64>();
        Self { closed: closed / total, open: open.into_iter().map(|open| open / total).collect() }
    }
}

/// Each token's probability of each class, by the forward-backward algorithm.
fn marginals(odds: &[Vec<[f64; PLACES]>]) -> Vec<Vec<f32>> {
    let edge = Mass { closed: 1.0, open: vec![0.0; odds[0].len()] };
    let step = |places| {
        move |mass: &mut Mass, odds: &Vec<_>| {
            Some(std::mem::replace(mass, mass.after(odds, places)))
        }
    };
    let after = Vec::from_iter(odds.iter().rev().scan(edge.clone(), step([3, 1])));
    let sides = odds.iter().scan(edge, step([1, 3])).zip(after.into_iter().rev());
    let shares = |(odds, (before, after)): (&Vec<[f64; PLACES]>, (Mass, Mass))| {
        let weights = Vec::from_iter(odds.iter().enumerate().flat_map(
            |(kind, [alone, first, middle, last])| {
                let ([closed, closes], [open, goes_on]) =
                    ([before.closed, after.closed], [before.open[kind], after.open[kind]]);
                [
                    closed * alone * closes,
                    closed * first * goes_on,
                    open * middle * goes_on,
                    open * last * closes,
                ]
            },
        ));
        let total = before.closed * after.closed + weights.iter().sum::<f64>() + f64::MIN_POSITIVE;
        weights.into_iter().map(|weight| (weight / total) as f32).collect()
    };
    odds.iter().zip(sides).map(shares).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    /// Two tokens have five paths: neither is an entity, either is, both are, or the two are one.
    #[test]
    fn marginals_are_shares_of_all_paths() {
        let shares = marginals(&[vec![[2.0, 3.0, 9.0, 9.0]], vec![[4.0, 9.0, 9.0, 5.0]]]);
        let total = 1.0 + 2.0 + 4.0 + 8.0 + 15.0;
        for (share, weight) in
            shares.concat().into_iter().zip([10.0, 15.0, 0.0, 0.0, 12.0, 0.0, 0.0, 15.0])
        {
            assert_near(share, weight / total);
        }
    }
}
