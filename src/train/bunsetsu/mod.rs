//! Learns chunks, links, types and cases from one sentence at a time.

mod example;
mod settings;

pub use example::Example;
pub use settings::{BunsetsuSettings, Conjunctions};

use super::settings::Lists;
use super::trainer::{Made, Records, Trainer, parser_refusal};
use crate::classifier::{Features, Learner, MaxEnt, QuadraticLearner, ScreenCounts};
use crate::error::Result;
use crate::feature::compiled::{Chunks, Compiled};
use crate::feature::{Boundaries, Decision, Pairs, UnitAtoms};
use crate::format::labelled_gold_links;
use crate::model::{Algorithm, BunsetsuParts, Model, Parser};
use crate::parse::{self, LinkLearners, arbiter_lesson, cases, chunk, screening, shift_reduce};
use crate::sentence::{AnyBatch, Bunsetsu, Link, Sentence, TreeFault, check_tree};
use crate::stage::Featurizer;

/// The size of the cases' table, as a power of two.
const CASE_BITS: u32 = 18;
/// How sure a screen must be, for a gap between words and for a pair of bunsetsu.
const GAP_ODDS: u32 = 200;
const PAIR_ODDS: u32 = 25;
/// AdaGrad's rates, for each unit of `-C`. The arbiter's squares would run away with a larger one.
const CASE_RATE: f32 = 0.05;
const ARBITER_RATE: f32 = 0.16;
const MOST_ARBITER_RATE: f32 = 0.08;

pub struct BunsetsuTrainer {
    algorithm: Algorithm,
    featurizer: Featurizer,
    sure_gaps: ScreenCounts,
    chunks: Learner,
    sure_pairs: ScreenCounts,
    learners: LinkLearners,
    arbiter: Option<QuadraticLearner>,
    cases: MaxEnt,
    aggressiveness: f32,
    knows_cases: bool,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    words: Boundaries,
    features: Features,
    pairs: Pairs,
    stack: Vec<usize>,
    links: Vec<Link>,
}

fn featurizer(folds_lookalikes: bool) -> Featurizer {
    let mut featurizer = Featurizer::default();
    featurizer.fold_lookalikes(folds_lookalikes);
    featurizer
}

fn new_cases(lists: Lists) -> MaxEnt {
    MaxEnt::new(lists.choose(Decision::Case.default_templates()), CASE_BITS)
}

impl BunsetsuTrainer {
    pub fn new(settings: &BunsetsuSettings, lists: Lists, aggressiveness: f32) -> Self {
        let c = aggressiveness;
        Self {
            algorithm: settings.algorithm(),
            featurizer: featurizer(matches!(lists, Lists::Current)),
            sure_gaps: ScreenCounts::new(GAP_ODDS),
            chunks: Learner::new(Decision::Chunk.default_templates(), Chunks::ROW_BITS, c),
            sure_pairs: ScreenCounts::new(PAIR_ODDS),
            learners: LinkLearners::new(
                settings.link_learner(lists, c),
                settings.type_learner(lists, c),
            ),
            arbiter: settings.arbiter(lists),
            cases: new_cases(lists),
            aggressiveness,
            knows_cases: false,
            scratch: Scratch::default(),
        }
    }

    pub fn resume(parts: &BunsetsuParts, lists: Lists, aggressiveness: f32) -> Self {
        let c = aggressiveness;
        // A user's one correction must reach the weights, which a screen would never ask.
        let objections = if lists == Lists::Current { 1 } else { 10 };
        Self {
            algorithm: parts.algorithm,
            featurizer: featurizer(parts.folds_lookalikes),
            sure_gaps: ScreenCounts::resume(&parts.sure_gaps, GAP_ODDS, objections),
            chunks: Learner::resume(&parts.chunks, c),
            sure_pairs: ScreenCounts::resume(&parts.sure_pairs, PAIR_ODDS, objections),
            learners: LinkLearners::new(
                Learner::resume(&parts.links, c),
                Learner::resume(&parts.types, c),
            ),
            arbiter: parts.arbiter.as_ref().map(QuadraticLearner::resume),
            cases: parts.cases.as_ref().map_or_else(|| new_cases(lists), MaxEnt::resume),
            aggressiveness,
            knows_cases: parts.cases.is_some(),
            scratch: Scratch::default(),
        }
    }
}

impl BunsetsuTrainer {
    fn record_of(&mut self, sentence: &Sentence<'_, Bunsetsu>) -> Result<Made> {
        let mut record = Vec::new();
        let (units, links) = (sentence.gold_units(), &labelled_gold_links(sentence));
        match check_tree(links) {
            Ok(()) if links.is_empty() => return Ok(Made::Skipped("with no bunsetsu")),
            Ok(()) => {}
            Err(TreeFault::Open(_)) => {
                return Ok(Made::Skipped("with a bunsetsu that has no head"));
            }
            Err(TreeFault::BadHead(_)) => {
                return Ok(Made::Skipped("with a head that is not a later bunsetsu"));
            }
            Err(TreeFault::Crossing(_)) => return Ok(Made::Skipped("with crossing links")),
        }
        let words: Vec<_> = self.featurizer.words(sentence).iter().map(|word| word.atoms).collect();
        let atoms = UnitAtoms::of(sentence);
        Example { words: &words, units, atoms, links: links.clone() }.store(&mut record);
        self.knows_cases |= links.iter().any(|link| link.case().is_some());
        let Scratch { words: gaps, pairs, .. } = &mut self.scratch;
        gaps.load(words.into_iter());
        chunk::count(&mut self.sure_gaps, gaps, units);
        // A model without an arbiter is linear only.
        if self.arbiter.is_some() {
            pairs.load(atoms);
            screening::count(&mut self.sure_pairs, pairs, links);
        }
        Ok(Made::Record(record, units.len()))
    }
}

impl Trainer for BunsetsuTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        let AnyBatch::Bunsetsu(batch) = batch else { return Err(parser_refusal(batch)) };
        if !UnitAtoms::are_in(batch) || !batch.sentences().all(|sentence| sentence.has_gold_units())
        {
            self.featurizer.adopt_gold_bunsetsu(batch)?;
        }
        records.make(self, batch, Self::record_of)
    }

    fn learn(&mut self, record: &[u32], epoch: u32, rng: &mut fastrand::Rng) {
        let example = Example::load(record);
        let Scratch { words, features, pairs, stack, links } = &mut self.scratch;
        words.load(example.words.iter().copied());
        chunk::learn(&mut self.chunks, words, example.units, features);

        let (learners, gold) = (&mut self.learners, &example.links);
        pairs.load(example.atoms);
        links.clear();
        links.resize(gold.len(), Link::OPEN);
        parse::learn(self.algorithm, learners, pairs, gold, links, stack);
        if let Some(learner) = &mut self.arbiter {
            let rate =
                (ARBITER_RATE * self.aggressiveness).min(MOST_ARBITER_RATE) / (epoch as f32).sqrt();
            pairs.load(example.atoms);
            arbiter_lesson::Lesson { learner, pairs, gold, rate, rng }.learn();
        }
        // A sentence without any label may never have been given them.
        if gold.iter().any(|link| link.case().is_some()) {
            pairs.load(example.atoms);
            cases::learn(&mut self.cases, pairs, gold, CASE_RATE * self.aggressiveness);
        }

        self.chunks.tick();
        learners.links.tick();
        learners.types.tick();
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        let LinkLearners { links, types, .. } = &mut self.learners;
        [self.chunks.state(), links.state(), types.state()]
            .into_iter()
            .flatten()
            .chain(self.cases.state())
            .chain(self.arbiter.iter_mut().flat_map(QuadraticLearner::state))
            .collect()
    }

    fn install(&self, model: &mut Model) {
        model.parser = Some(Parser::Bunsetsu(BunsetsuParts {
            algorithm: self.algorithm,
            folds_lookalikes: self.featurizer.folds_lookalikes(),
            has_short_reach: true,
            sure_gaps: self.sure_gaps.screen(),
            chunks: self.chunks.classifier(),
            sure_pairs: self.sure_pairs.screen(),
            links: self.learners.links.classifier(),
            sure_score: if self.algorithm == Algorithm::Bilateral {
                shift_reduce::SURE_SCORE
            } else {
                0.0
            },
            arbiter: self.arbiter.as_ref().map(QuadraticLearner::table),
            types: self.learners.types.classifier(),
            cases: self.knows_cases.then(|| self.cases.classifier(self.cases.largest_weight())),
        }));
    }
}
