//! Learns chunks, links, types and cases from one sentence at a time.

use super::Trainer;
use super::example::Example;
use crate::error::Result;
use crate::feature::compiled::{Arbiter, Chunks, Compiled, Links, Types};
use crate::feature::{Boundaries, Decision, Dynamic, Pairs, Templates, UnitAtoms};
use crate::format::{labelled_gold_links, restore_fields};
use crate::learn::{Features, Learner, MaxEnt, QuadraticLearner, ScreenCounts};
use crate::model::{Algorithm, BunsetsuParts, Model, Parser};
use crate::parse::shift_reduce::{self, Stack};
use crate::parse::{self, Pupil, arbiter, cases, chunk, screening};
use crate::sentence::{Batch, Link, Sentence, Source, TreeFault, check_tree};
use crate::stage::{Featurizer, has_atoms};

/// The size of each table that is not compiled, as a power of two.
const ALL_PAIRS_ROW_BITS: u32 = 24;
const CASE_BITS: u32 = 18;
/// How sure a screen must be, for a gap between words and for a pair of bunsetsu.
const GAP_ODDS: u32 = 200;
const PAIR_ODDS: u32 = 25;
/// AdaGrad's rates, for each unit of `-C`. The arbiter's squares would run away with a larger one.
const CASE_RATE: f32 = 0.05;
const ARBITER_RATE: f32 = 0.16;
const MOST_ARBITER_RATE: f32 = 0.08;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Conjunctions {
    /// A short list, chosen for speed
    Selected,
    /// Every pair of atoms as well: more accurate, and far slower
    All,
}

/// The settings that only bunsetsu take.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "For Japanese bunsetsu")]
pub struct BunsetsuSettings {
    /// How links are decided; the model records it [default: bilateral]
    #[arg(long, value_name = "NAME", conflicts_with = "init")]
    algorithm: Option<Algorithm>,

    /// Switch these kinds of dynamic feature off
    #[arg(
        long,
        value_name = "KINDS",
        value_delimiter = ',',
        ignore_case = true,
        conflicts_with = "init"
    )]
    no_dynamic: Vec<Dynamic>,

    /// The features of a link [default: selected]
    #[arg(long, value_name = "WHICH", conflicts_with = "init")]
    conjunctions: Option<Conjunctions>,

    /// Decide links by the linear weights alone, as the papers do: no screen, and no arbiter
    #[arg(long, conflicts_with = "init")]
    linear_only: bool,
}

impl BunsetsuSettings {
    /// An arbiter learns with the dependent's children in view, which a relative model never has.
    fn arbiter(&self) -> Option<QuadraticLearner> {
        (!self.linear_only && self.algorithm != Some(Algorithm::Relative)).then(|| {
            QuadraticLearner::new(
                Templates::without(Decision::Arbiter, &self.no_dynamic),
                Arbiter::ROW_BITS,
            )
        })
    }

    fn link_learner(&self, aggressiveness: f32) -> Learner {
        let knows_grandparent =
            matches!(self.algorithm, Some(Algorithm::Relative | Algorithm::Cascade));
        let has_all_pairs = self.conjunctions == Some(Conjunctions::All);
        let templates = Templates::for_links(knows_grandparent, has_all_pairs, &self.no_dynamic);
        Learner::new(
            templates,
            if has_all_pairs { ALL_PAIRS_ROW_BITS } else { Links::ROW_BITS },
            aggressiveness,
        )
    }
}

pub struct BunsetsuTrainer {
    algorithm: Algorithm,
    featurizer: Featurizer,
    sure_gaps: ScreenCounts,
    chunks: Learner,
    sure_pairs: ScreenCounts,
    pupil: Pupil,
    arbiter: Option<QuadraticLearner>,
    cases: MaxEnt,
    aggressiveness: f32,
    knows_cases: bool,
    words: Boundaries,
    features: Features,
    pairs: Pairs,
    stack: Stack,
    links: Vec<Link>,
}

impl BunsetsuTrainer {
    pub fn new(
        start: Option<&BunsetsuParts>,
        settings: &BunsetsuSettings,
        aggressiveness: f32,
    ) -> Self {
        let c = aggressiveness;
        let (sure_gaps, chunks, links, types) = match start {
            Some(parts) => (
                ScreenCounts::resume(&parts.sure_gaps, GAP_ODDS),
                Learner::resume(&parts.chunks, c),
                Learner::resume(&parts.links, c),
                Learner::resume(&parts.types, c),
            ),
            None => (
                ScreenCounts::new(GAP_ODDS),
                Learner::new(Decision::Chunk.default_templates(), Chunks::ROW_BITS, c),
                settings.link_learner(c),
                Learner::new(
                    Templates::without(Decision::Type, &settings.no_dynamic),
                    Types::ROW_BITS,
                    c,
                ),
            ),
        };
        let known_cases = start.and_then(|parts| parts.cases.as_ref());
        let cases = known_cases.map_or_else(
            || MaxEnt::new(Decision::Case.default_templates(), CASE_BITS),
            MaxEnt::resume,
        );
        let pupil = Pupil::new(links, types);
        let (words, features, pairs, stack, links) = Default::default();
        Self {
            algorithm: start
                .map(|parts| parts.algorithm)
                .or(settings.algorithm)
                .unwrap_or_default(),
            featurizer: Featurizer::default(),
            cases,
            sure_pairs: start.map_or_else(
                || ScreenCounts::new(PAIR_ODDS),
                |parts| ScreenCounts::resume(&parts.sure_pairs, PAIR_ODDS),
            ),
            aggressiveness,
            arbiter: start.map_or_else(
                || settings.arbiter(),
                |parts| parts.arbiter.as_ref().map(QuadraticLearner::resume),
            ),
            knows_cases: known_cases.is_some(),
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
    fn refusal(&self, source: Source) -> Option<&'static str> {
        super::parser_refusal(source, false)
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
        let (units, links) = (sentence.gold_units(), &labelled_gold_links(sentence));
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
        let atoms = UnitAtoms::of(sentence);
        Example { words: &words, units, atoms, links }.store(record);
        self.knows_cases |= links.iter().any(|link| link.case().is_some());
        self.words.load(words.into_iter());
        chunk::count(&mut self.sure_gaps, &self.words, units);
        // A model without an arbiter is linear only.
        if self.arbiter.is_some() {
            self.pairs.load(atoms);
            screening::count(&mut self.sure_pairs, &self.pairs, links);
        }
        Ok(None)
    }

    fn learn(&mut self, record: &[u32], epoch: u32, rng: &mut fastrand::Rng) {
        let example = Example::load(record);
        self.words.load(example.words.iter().copied());
        chunk::learn(&mut self.chunks, &self.words, example.units, &mut self.features);

        let (pupil, gold) = (&mut self.pupil, example.links);
        self.pairs.load(example.atoms);
        self.links.clear();
        self.links.resize(gold.len(), Link::OPEN);
        parse::learn(
            self.algorithm,
            pupil,
            &mut self.pairs,
            gold,
            &mut self.links,
            &mut self.stack,
        );
        if let Some(learner) = &mut self.arbiter {
            let rate =
                (ARBITER_RATE * self.aggressiveness).min(MOST_ARBITER_RATE) / (epoch as f32).sqrt();
            self.pairs.load(example.atoms);
            arbiter::Lesson { learner, pairs: &mut self.pairs, gold, rate, rng }.learn();
        }
        // A sentence without any label may never have been given them.
        if gold.iter().any(|link| link.case().is_some()) {
            self.pairs.load(example.atoms);
            cases::learn(&mut self.cases, &mut self.pairs, gold, CASE_RATE * self.aggressiveness);
        }

        self.chunks.tick();
        pupil.links.tick();
        pupil.types.tick();
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        let Pupil { links, types, .. } = &mut self.pupil;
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
            sure_gaps: self.sure_gaps.screen(),
            chunks: self.chunks.classifier(),
            sure_pairs: self.sure_pairs.screen(),
            links: self.pupil.links.classifier(),
            sure_score: if self.algorithm == Algorithm::Bilateral {
                shift_reduce::SURE_SCORE
            } else {
                0.0
            },
            arbiter: self.arbiter.as_ref().map(QuadraticLearner::table),
            types: self.pupil.types.classifier(),
            cases: self.knows_cases.then(|| self.cases.classifier(self.cases.largest_weight())),
        }));
    }
}
