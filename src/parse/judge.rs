//! What both passes ask of the weights: a pair's score, and the type of a link once it is made.

use crate::feature::compiled::{Links, Types};
use crate::feature::{PairAtoms, Salted};
use crate::learn::{Features, Learner, best_class};
use crate::model::{Algorithm, BunsetsuParts, LINK_TYPES};
use crate::sentence::{Link, LinkType};

/// Answers with a trained model.
pub struct Judge<'a> {
    parts: &'a BunsetsuParts,
    salted: Salted,
    /// How many pairs have been scored.
    pub calls: u64,
}

impl<'a> Judge<'a> {
    pub fn new(parts: &'a BunsetsuParts) -> Self {
        Self { parts, salted: Salted::default(), calls: 0 }
    }

    pub fn algorithm(&self) -> Algorithm {
        self.parts.algorithm
    }

    /// The score above which the first pass makes a link.
    pub fn sure_score(&self) -> f32 {
        self.parts.sure_score
    }

    #[inline(always)]
    pub fn consider(&mut self, pair: &PairAtoms) -> Considered<'_> {
        // Links and types draw on the same atoms, so one salting serves both.
        self.parts.links.templates().salt(pair.as_slice(), &mut self.salted);
        Considered { parts: self.parts, salted: &self.salted, calls: &mut self.calls }
    }
}

/// A pair that is ready to be scored.
pub struct Considered<'a> {
    parts: &'a BunsetsuParts,
    salted: &'a Salted,
    calls: &'a mut u64,
}

impl Considered<'_> {
    #[inline]
    pub fn score(&mut self) -> f32 {
        *self.calls += 1;
        self.parts.links.score::<Links>(self.salted)
    }

    #[inline]
    pub fn best_type(&self) -> LinkType {
        let best = best_class(0..LINK_TYPES, &self.parts.types.scores::<Types>(self.salted));
        LinkType::ALL[best.expect("there are types")]
    }

    #[inline]
    pub fn link(&self, head: usize, score: f32) -> Link {
        Link::new(Some(head), self.best_type(), score)
    }
}

/// Learns what a [`Judge`] answers.
pub struct Pupil {
    pub links: Learner,
    pub types: Learner<LINK_TYPES>,
    pub right: Features,
    pub other: Features,
    by_type: [Features; LINK_TYPES],
}

impl Pupil {
    pub fn new(links: Learner, types: Learner<LINK_TYPES>) -> Self {
        let (right, other, by_type) = Default::default();
        Self { links, types, right, other, by_type }
    }

    /// Prefers the gold type to the best of the others.
    pub fn learn_type(&mut self, pair: &PairAtoms, gold: LinkType) {
        let mut scores = [0.0; LINK_TYPES];
        for (class, features) in self.by_type.iter_mut().enumerate() {
            self.types.extract(pair.as_slice(), class, features);
            scores[class] = self.types.score(features);
        }
        let rival = best_class((0..LINK_TYPES).filter(|&class| class != gold as usize), &scores)
            .expect("there are other types");
        self.types.prefer(&self.by_type[gold as usize], &self.by_type[rival]);
    }
}
