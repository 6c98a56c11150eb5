//! The learners of what a [`Judge`](super::Judge) answers.

use crate::classifier::{Features, Learner, best_class};
use crate::feature::PairAtoms;
use crate::model::LINK_TYPES;
use crate::sentence::LinkType;

pub struct LinkLearners {
    pub links: Learner,
    pub types: Learner<LINK_TYPES>,
    pub right: Features,
    pub other: Features,
    by_type: [Features; LINK_TYPES],
}

impl LinkLearners {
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
