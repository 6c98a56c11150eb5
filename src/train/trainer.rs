//! Learns a model's three parts from one example at a time (figure 3 of the bilateral paper).

use super::example::Example;
use crate::feature::{Boundaries, Decision, Pairs};
use crate::learn::{Features, Learner, ScreenCounts};
use crate::model::Parts;
use crate::parse::shift_reduce::{self, Stack};
use crate::parse::{Pupil, chunk, compare};
use crate::sentence::Link;

/// The size of each table, as a power of two.
const CHUNK_ROW_BITS: u32 = 18;
const LINK_ROW_BITS: u32 = 20;
const TYPE_ROW_BITS: u32 = 15;

pub struct Trainer {
    sure_gaps: ScreenCounts,
    chunks: Learner,
    pupil: Pupil,
    words: Boundaries,
    features: Features,
    pairs: Pairs,
    stack: Stack,
    links: Vec<Link>,
}

impl Trainer {
    pub fn new(start: Option<&Parts>, aggressiveness: f32) -> Self {
        let c = aggressiveness;
        let (sure_gaps, chunks, links, types) = match start {
            Some(parts) => (
                ScreenCounts::resume(&parts.sure_gaps),
                Learner::resume(&parts.chunks, c),
                Learner::resume(&parts.links, c),
                Learner::resume(&parts.types, c),
            ),
            None => (
                ScreenCounts::default(),
                Learner::new(Decision::Chunk.default_templates(), CHUNK_ROW_BITS, c),
                Learner::new(Decision::Link.default_templates(), LINK_ROW_BITS, c),
                Learner::new(Decision::Type.default_templates(), TYPE_ROW_BITS, c),
            ),
        };
        let pupil = Pupil::new(links, types);
        let (words, features, pairs, stack, links) = Default::default();
        Self { sure_gaps, chunks, pupil, words, features, pairs, stack, links }
    }

    /// Called once for each example, before it is first learned.
    pub fn count(&mut self, example: &Example) {
        self.words.load(example.words.iter().copied());
        chunk::count(&mut self.sure_gaps, &self.words, &example.units);
    }

    pub fn learn(&mut self, example: &Example) {
        self.words.load(example.words.iter().copied());
        chunk::learn(&mut self.chunks, &self.words, &example.units, &mut self.features);

        let (pupil, gold) = (&mut self.pupil, &example.links);
        self.pairs.load(&example.atoms);
        self.links.clear();
        self.links.resize(gold.len(), Link::OPEN);
        shift_reduce::learn(pupil, &mut self.pairs, gold, &mut self.links, &mut self.stack);
        compare::learn(pupil, &mut self.pairs, gold, &mut self.links);

        self.chunks.tick();
        pupil.links.tick();
        pupil.types.tick();
    }

    /// The averaged weights so far.
    pub fn parts(&self) -> Parts {
        Parts {
            sure_gaps: self.sure_gaps.screen(),
            chunks: self.chunks.classifier(),
            links: self.pupil.links.classifier(),
            sure_score: shift_reduce::SURE_SCORE,
            types: self.pupil.types.classifier(),
        }
    }
}
