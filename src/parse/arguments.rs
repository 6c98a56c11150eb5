//! Chooses what fills each case of each predicate, by a softmax over its candidates and over leaving
//! the case unspoken or empty.

use crate::classifier::{ClassSums, Classifier, MaxEnt, softmax};
use crate::feature::compiled::Fillers;
use crate::feature::{ArgumentAtoms, Party, PathAtoms, Salted};
use crate::sentence::{Case, Filler, Referent};

const CASES: usize = Case::NAMES.len();
/// Only ガ, ヲ and ニ are ever said to be unspoken.
const UNSPOKEN_CASES: usize = 3;
/// A candidate has a score for each case. The lack of one also has one for each referent of those three.
pub const CLASSES: usize = CASES + UNSPOKEN_CASES * Referent::ALL.len();
/// How many units away a candidate can be, unless it is linked to the predicate.
const REACH: usize = 30;
/// A candidate is taken if it is this likely.
const LIKELY: f32 = 0.4;
/// More than the weights ever give.
pub const DECISIVE: f32 = 1e4;

/// A predicate, one of its cases, and what fills that.
pub type Found = (usize, Case, Filler);

pub trait Scorer {
    fn add_scores(&mut self, atoms: &ArgumentAtoms, scores: &mut [f32]);
}

#[derive(Default)]
pub struct Sums(Salted, ClassSums);

impl Scorer for (&Classifier, &mut Sums) {
    #[inline]
    fn add_scores(&mut self, atoms: &ArgumentAtoms, scores: &mut [f32]) {
        let (weights, Sums(salted, sums)) = self;
        weights.templates().salt(bytemuck::cast_slice(std::slice::from_ref(atoms)), salted);
        let sums = sums.of_compiled::<Fillers>(weights, salted, scores.len());
        scores
            .iter_mut()
            .zip(sums)
            .for_each(|(own, &sum)| *own += f32::from(sum) * weights.scale());
    }
}

impl Scorer for MaxEnt {
    fn add_scores(&mut self, atoms: &ArgumentAtoms, scores: &mut [f32]) {
        self.add_scores(bytemuck::cast_slice(std::slice::from_ref(atoms)), scores);
    }
}

struct Candidate {
    unit: usize,
    path: PathAtoms,
    scores: [f32; CASES],
}

/// The classes of the lack of a candidate that belong to a case: first that it is empty, and then its referents.
fn lacks_of(case: usize) -> impl Iterator<Item = usize> {
    let referents = if case < UNSPOKEN_CASES { Referent::ALL.len() } else { 0 };
    std::iter::once(case).chain((CASES + case * referents..).take(referents))
}

/// Scratch space for one sentence. Its predicates are decided from the last to the first.
#[derive(Default)]
pub struct ArgumentChooser {
    pub found: Vec<Found>,
    candidates: Vec<Candidate>,
    /// The predicate's atoms, without any candidate's.
    alone: ArgumentAtoms,
    lacks: [f32; CLASSES],
    /// For each unit, where its own are among `found`, and the last case that it has filled.
    units: Vec<(std::ops::Range<usize>, u32)>,
    shares: Vec<f32>,
}

impl ArgumentChooser {
    fn atoms_of(&self, parties: &[Party], unit: usize, path: PathAtoms) -> ArgumentAtoms {
        let candidates_head =
            parties[unit].head().map(|own| parties[own].atoms).unwrap_or_default();
        ArgumentAtoms { path, candidate: parties[unit].atoms, candidates_head, ..self.alone }
    }

    fn score(&mut self, scorer: &mut impl Scorer, parties: &[Party], predicate: usize) {
        let own = &parties[predicate];
        let heads = std::iter::successors(own.head(), |&unit| parties[unit].head());
        let above = heads.take(3).find(|&unit| parties[unit].atoms.predicate != 0);
        let above = above.map_or(&[][..], |unit| &self.found[self.units[unit].0.clone()]);
        let subject_above =
            above.iter().find(|own| own.1.number() == 0).map_or(0, |own| match own.2 {
                Filler::Unit(unit) => 1 + u32::from(unit < predicate),
                Filler::Unspoken(referent) => 3 + referent as u32,
            });
        self.alone = ArgumentAtoms {
            predicate: own.atoms,
            head: own.head().map(|head| parties[head].atoms).unwrap_or_default(),
            path: PathAtoms { subject_above, ..PathAtoms::default() },
            ..ArgumentAtoms::default()
        };
        self.lacks.fill(0.0);
        scorer.add_scores(&self.alone, &mut self.lacks);
        self.candidates.clear();
        let near = predicate.saturating_sub(REACH)..parties.len().min(predicate + REACH);
        let far = (0..near.start)
            .rev()
            .take(10 * REACH)
            .filter(|&unit| parties[unit].head() == Some(predicate));
        for unit in far.chain(near).filter(|&unit| unit != predicate) {
            // A list of nouns serves through its last.
            let path = PathAtoms::between(parties, predicate, unit);
            let Some(mut path) = path.filter(|_| {
                parties[unit]
                    .next_conjunct()
                    .is_none_or(|next| next >= predicate && unit < predicate)
            }) else {
                continue;
            };
            let filled = above.iter().find(|own| own.2 == Filler::Unit(unit));
            path.fills_above = filled.map_or(0, |own| 1 + own.1.number() as u32);
            (path.fills, path.subject_above) = (self.units[unit].1, subject_above);
            let mut scores = [0.0; CASES];
            scorer.add_scores(&self.atoms_of(parties, unit, path), &mut scores);
            self.candidates.push(Candidate { unit, path, scores });
        }
    }

    /// Refills `shares` with the probability of each candidate, and then of each lack.
    fn weigh(&mut self, case: usize) {
        self.shares.clear();
        self.shares.extend(self.candidates.iter().map(|own| own.scores[case]));
        self.shares.extend(lacks_of(case).map(|class| self.lacks[class]));
        softmax(&mut self.shares);
    }

    fn choose(&mut self, parties: &[Party], predicate: usize) {
        let (first, mut best) = (self.found.len(), [(0.0, None); CASES]);
        for (case, best) in best.iter_mut().enumerate() {
            // Most cases plainly have no candidate.
            if case >= UNSPOKEN_CASES
                && self.candidates.iter().all(|own| own.scores[case] < self.lacks[case] - 1.0)
            {
                continue;
            }
            self.weigh(case);
            let (of_units, of_lacks) = self.shares.split_at(self.candidates.len());
            let likeliest = |shares: &[f32]| {
                shares.iter().copied().enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1))
            };
            *best = match likeliest(of_units).filter(|own| own.1 > LIKELY) {
                Some((at, share)) => (share, Some(Filler::Unit(self.candidates[at].unit))),
                None => {
                    let referent = likeliest(&of_lacks[1..]).filter(|_| of_lacks[0] < 0.5);
                    (0.0, referent.map(|own| Filler::Unspoken(Referent::ALL[own.0])))
                }
            };
        }
        for (case, &(share, filler)) in Case::all().zip(&best) {
            let is_outdone = |(other, own): (usize, &(f32, Option<Filler>))| {
                own.1 == filler && (own.0, case.number()) > (share, other)
            };
            match filler {
                Some(Filler::Unit(_)) if best.iter().enumerate().any(is_outdone) => {}
                Some(Filler::Unit(last)) => self.add_list(parties, (predicate, case), last),
                _ => self.found.extend(filler.map(|filler| (predicate, case, filler))),
            }
        }
        self.units[predicate].0 = first..self.found.len();
    }

    /// Adds a noun with those that are listed before it.
    fn add_list(&mut self, parties: &[Party], (predicate, case): (usize, Case), last: usize) {
        let start = self.found.len();
        for unit in
            (last.saturating_sub(10 * REACH)..=last).rev().take_while(|&unit| unit != predicate)
        {
            let is_listed =
                |next| self.found[start..].iter().any(|own| own.2 == Filler::Unit(next));
            if unit == last || parties[unit].next_conjunct().is_some_and(is_listed) {
                self.found.push((predicate, case, Filler::Unit(unit)));
                self.units[unit].1 = 1 + case.number() as u32;
            }
        }
        self.found[start..].reverse();
    }

    fn start(&mut self, parties: &[Party]) -> Vec<usize> {
        self.found.clear();
        self.units.clear();
        self.units.resize(parties.len(), (0..0, 0));
        (0..parties.len()).rev().filter(|&unit| parties[unit].atoms.predicate != 0).collect()
    }

    /// Refills `found`. `bonus` takes a predicate, a case and a candidate, or `None` for an unspoken one.
    pub fn find(
        &mut self,
        scorer: &mut impl Scorer,
        parties: &[Party],
        bonus: Option<&dyn Fn(usize, Case, Option<usize>) -> f32>,
    ) {
        for predicate in self.start(parties) {
            self.score(scorer, parties, predicate);
            for (bonus, case) in
                bonus.into_iter().flat_map(|own| Case::all().map(move |case| (own, case)))
            {
                for own in &mut self.candidates {
                    own.scores[case.number()] += bonus(predicate, case, Some(own.unit));
                }
                let unspoken = bonus(predicate, case, None);
                lacks_of(case.number()).skip(1).for_each(|class| self.lacks[class] += unspoken);
            }
            self.choose(parties, predicate);
        }
    }

    /// Each predicate sees what the weights so far have chosen for the later ones.
    pub fn learn(
        &mut self,
        (learner, rate): (&mut MaxEnt, f32),
        parties: &[Party],
        gold: &[Found],
    ) {
        for predicate in self.start(parties) {
            self.score(learner, parties, predicate);
            let mut slopes = vec![[0.0; CLASSES]; self.candidates.len() + 1];
            for case in Case::all() {
                self.weigh(case.number());
                let right = Vec::from_iter(
                    gold.iter().filter(|own| (own.0, own.1) == (predicate, case)).map(|own| own.2),
                );
                let is_spoken = right.iter().any(|own| matches!(own, Filler::Unit(_)));
                let of_units =
                    self.candidates.iter().map(|own| right.contains(&Filler::Unit(own.unit)));
                let of_referents =
                    Referent::ALL.map(|own| !is_spoken && right.contains(&Filler::Unspoken(own)));
                let is_empty = right.is_empty() || !is_spoken && case.number() >= UNSPOKEN_CASES;
                let are_right = Vec::from_iter(
                    of_units.chain([is_empty]).chain(of_referents).take(self.shares.len()),
                );
                let weight_of =
                    |(share, is_right): (&f32, &bool)| f32::from(*is_right) * (share + 1e-6);
                let total: f32 = self.shares.iter().zip(&are_right).map(weight_of).sum();
                let places = (0..self.candidates.len()).map(|at| (at, case.number()));
                let places = places
                    .chain(lacks_of(case.number()).map(|class| (self.candidates.len(), class)));
                // An argument that is no candidate teaches nothing.
                for ((at, class), own) in
                    places.zip(self.shares.iter().zip(&are_right)).filter(|_| total > 0.0)
                {
                    slopes[at][class] = weight_of(own) / total - own.0;
                }
            }
            for (at, slopes) in
                slopes.iter().enumerate().filter(|own| own.1.iter().any(|slope| slope.abs() > 0.01))
            {
                let (atoms, classes) = match self.candidates.get(at) {
                    Some(own) => (self.atoms_of(parties, own.unit, own.path), CASES),
                    None => (self.alone, CLASSES),
                };
                Scorer::add_scores(learner, &atoms, &mut [0.0; CLASSES][..classes]);
                learner.step(slopes[..classes].iter().copied(), rate);
            }
            self.choose(parties, predicate);
        }
    }
}
