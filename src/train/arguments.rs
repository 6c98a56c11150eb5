//! Learns to find the arguments of Japanese predicates, on the trees that the input has.

use super::trainer::{Made, Records, Trainer, refusal, take};
use crate::classifier::{MaxEnt, WordSet};
use crate::error::Result;
use crate::feature::compiled::{Compiled, Fillers};
use crate::feature::{Decision, Party};
use crate::model::{ArgumentFinder, Model};
use crate::parse::arguments::ArgumentChooser;
use crate::sentence::{AnyBatch, AnySentence, Bunsetsu, Case, Filler, Referent, Sentence};
use crate::stage::{Featurizer, describe_parties, given_arguments};

/// AdaGrad's rate, for each unit of `-C`.
const RATE: f32 = 0.06;
/// New text has new words, so one predicate in so many is learned as an unknown one.
const HIDDEN_ONE_IN: u8 = 3;

pub struct ArgumentTrainer {
    learner: MaxEnt,
    rate: f32,
    frames: WordSet<8>,
    featurizer: Featurizer,
    parties: Vec<Party>,
    chooser: ArgumentChooser,
}

impl ArgumentTrainer {
    pub fn new(
        start: Option<&ArgumentFinder>,
        frames: Option<WordSet<8>>,
        aggressiveness: f32,
    ) -> Self {
        let new = || MaxEnt::new(Decision::Argument.default_templates(), Fillers::ROW_BITS);
        let (featurizer, parties, chooser) = Default::default();
        Self {
            learner: start.map_or_else(new, |own| MaxEnt::resume(&own.weights)),
            rate: RATE * aggressiveness,
            frames: frames.or_else(|| Some(start?.frames.clone())).unwrap_or_default(),
            featurizer,
            parties,
            chooser,
        }
    }

    /// Each argument is its predicate, its case, and its unit or else how far its referent is beyond the units.
    fn record_of(&mut self, sentence: &Sentence<'_, Bunsetsu>) -> Result<Made> {
        let gold =
            sentence.arguments().or_else(|| given_arguments(&AnySentence::Bunsetsu(*sentence)));
        let Some(gold) = gold.filter(|own| !own.is_empty()) else {
            return Ok(Made::Skipped("with no arguments"));
        };
        describe_parties(sentence, &self.frames, &mut self.parties);
        let count = self.parties.len();
        let mut record = [&[count as u32], bytemuck::cast_slice(&self.parties)].concat();
        for (case, own) in gold.iter().filter_map(|own| Some((Case::named(&own.label)?, own))) {
            let filler = match own.filler {
                Filler::Unit(unit) => unit,
                Filler::Unspoken(referent) => count + referent as usize,
            };
            record.extend([own.predicate, case.number(), filler].map(|number| number as u32));
        }
        Ok(Made::Record(record, count))
    }
}

impl Trainer for ArgumentTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        self.featurizer.adopt_gold_if_unparsed(batch)?;
        crate::format::restore_any_tokens(batch)?;
        let AnyBatch::Bunsetsu(batch) = batch else {
            return Err(refusal(
                batch,
                "arguments are learned from Japanese bunsetsu; those of words come from rules",
            ));
        };
        self.featurizer.restore_atoms(batch)?;
        records.make(self, batch, Self::record_of)
    }

    fn learn(&mut self, record: &[u32], _: u32, rng: &mut fastrand::Rng) {
        let (count, rest) = (record[0], &mut &record[1..]);
        take::<Party>(rest, count).clone_into(&mut self.parties);
        for party in self.parties.iter_mut().filter(|_| rng.u8(..HIDDEN_ONE_IN) == 0) {
            (party.atoms.term, party.atoms.lemma) = (0, 0);
        }
        let argument = |&[predicate, case, filler]: &[u32; 3]| {
            let filler = filler.checked_sub(count).map_or(Filler::Unit(filler as usize), |own| {
                Filler::Unspoken(Referent::ALL[own as usize])
            });
            Some((predicate as usize, Case::all().nth(case as usize)?, filler))
        };
        let gold = Vec::from_iter(rest.as_chunks().0.iter().filter_map(argument));
        self.chooser.learn((&mut self.learner, self.rate), &self.parties, &gold);
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        self.learner.state().into()
    }

    fn install(&self, model: &mut Model) {
        let weights = self.learner.classifier(self.learner.largest_weight());
        model.arguments = Some(ArgumentFinder { weights, frames: self.frames.clone() });
    }
}
