//! What both passes ask of the weights: a pair's score, and the type of a link once it is made.

use crate::feature::{PairAtoms, Salted};
use crate::learn::{Features, Learner, best_class};
use crate::model::{LINK_TYPES, Parts};
use crate::sentence::LinkType;

/// Answers with a trained model.
pub struct Judge<'a> {
    parts: &'a Parts,
    salted: Salted,
}

impl<'a> Judge<'a> {
    pub fn new(parts: &'a Parts) -> Self {
        Self { parts, salted: Salted::default() }
    }

    /// The score above which the first pass makes a link.
    pub fn sure_score(&self) -> f32 {
        self.parts.sure_score
    }

    #[inline]
    pub fn consider(&mut self, pair: &PairAtoms) -> Considered<'_> {
        // Links and types draw on the same atoms, so one salting serves both.
        self.parts.links.templates().salt(pair.as_slice(), &mut self.salted);
        Considered { parts: self.parts, salted: &self.salted }
    }
}

/// A pair that is ready to be scored.
pub struct Considered<'a> {
    parts: &'a Parts,
    salted: &'a Salted,
}

impl Considered<'_> {
    #[inline]
    pub fn score(&self) -> f32 {
        self.parts.links.score(self.salted)
    }

    #[inline]
    pub fn best_type(&self) -> LinkType {
        let best = best_class(0..LINK_TYPES, &self.parts.types.scores(self.salted));
        LinkType::ALL[best.expect("there are types")]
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
