//! Learns chunks, links and types from one sentence at a time (figure 3 of the bilateral paper).

use super::Trainer;
use super::example::Example;
use crate::error::Result;
use crate::feature::{Boundaries, Decision, Pairs};
use crate::format::restore_fields;
use crate::learn::{Features, Learner, ScreenCounts};
use crate::model::{Parser, Parts};
use crate::parse::shift_reduce::{self, Stack};
use crate::parse::{Pupil, chunk, compare};
use crate::sentence::{Batch, Link, Sentence, TreeFault, check_tree};
use crate::stage::{Featurizer, has_atoms};

/// The size of each table, as a power of two.
const CHUNK_ROW_BITS: u32 = 18;
const LINK_ROW_BITS: u32 = 20;
const TYPE_ROW_BITS: u32 = 15;

pub struct BunsetsuTrainer {
    featurizer: Featurizer,
    sure_gaps: ScreenCounts,
    chunks: Learner,
    pupil: Pupil,
    words: Boundaries,
    features: Features,
    pairs: Pairs,
    stack: Stack,
    links: Vec<Link>,
}

impl BunsetsuTrainer {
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
        Self {
            featurizer: Featurizer::default(),
            sure_gaps,
            chunks,
            pupil,
            words,
            features,
            pairs,
            stack,
            links,
        }
    }
}

impl Trainer for BunsetsuTrainer {
    fn learns_words(&self) -> bool {
        false
    }

    fn prepare(&mut self, batch: &mut Batch) -> Result<()> {
        restore_fields(batch)?;
        let is_ready =
            has_atoms(batch) && batch.sentences().all(|sentence| sentence.has_gold_units());
        if is_ready { Ok(()) } else { self.featurizer.adopt_gold(batch) }
    }

    fn record(
        &mut self,
        sentence: &Sentence<'_>,
        record: &mut Vec<u32>,
    ) -> Result<Option<&'static str>> {
        let (units, links) = (sentence.gold_units(), sentence.gold_links());
        match check_tree(links) {
            Ok(()) if links.is_empty() => return Ok(Some("with no bunsetsu")),
            Ok(()) => {}
            Err(TreeFault::Open(_)) => return Ok(Some("with a bunsetsu that has no head")),
            Err(TreeFault::BadHead(_)) => {
                return Ok(Some("with a head that is not a later bunsetsu"));
            }
            Err(TreeFault::Crossing(_)) => return Ok(Some("with crossing links")),
        }
        let words: Vec<_> = self.featurizer.words(sentence).iter().map(|word| word.atoms).collect();
        let atoms = &bytemuck::cast_slice(&sentence.batch.atoms)[sentence.unit_range()];
        Example { words: &words, units, atoms, links }.store(record);
        self.words.load(words.into_iter());
        chunk::count(&mut self.sure_gaps, &self.words, units);
        Ok(None)
    }

    fn learn(&mut self, record: &[u32], _: u32, _: &mut fastrand::Rng) {
        let example = Example::load(record);
        self.words.load(example.words.iter().copied());
        chunk::learn(&mut self.chunks, &self.words, example.units, &mut self.features);

        let (pupil, gold) = (&mut self.pupil, example.links);
        self.pairs.load(example.atoms);
        self.links.clear();
        self.links.resize(gold.len(), Link::OPEN);
        shift_reduce::learn(pupil, &mut self.pairs, gold, &mut self.links, &mut self.stack);
        compare::learn(pupil, &mut self.pairs, gold, &mut self.links);

        self.chunks.tick();
        pupil.links.tick();
        pupil.types.tick();
    }

    fn parser(&self) -> Parser {
        Parser::Bunsetsu(Parts {
            sure_gaps: self.sure_gaps.screen(),
            chunks: self.chunks.classifier(),
            links: self.pupil.links.classifier(),
            sure_score: shift_reduce::SURE_SCORE,
            types: self.pupil.types.classifier(),
        })
    }
}
