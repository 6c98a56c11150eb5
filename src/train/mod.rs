//! Trains a model on a stream of gold trees, in memory that does not grow with the corpus.

mod bunsetsu;
mod example;
mod progress;
#[cfg(feature = "tuning")]
pub mod select;
mod sieve;
mod spool;
mod words;

use std::collections::BTreeSet;
use std::num::NonZeroU32;

use crate::error::{Error, Result};
use crate::eval::Scores;

use crate::model::{Model, ModelChoice, Parser, TrainingRun};
use crate::sentence::{Batch, Sentence, Source};
use crate::stage::{Featurizer, Worker};
use crate::stream::{Batches, Input};
pub use bunsetsu::BunsetsuSettings;
use bunsetsu::BunsetsuTrainer;
use progress::Progress;
use sieve::Sieve;
use spool::SpoolWriter;
pub use words::WordSettings;
use words::WordTrainer;

/// Learns one kind of model. Between epochs a sentence is kept as a record of integers.
trait Trainer {
    fn learns_words(&self) -> bool;
    /// Gives the batch its gold units and their atoms.
    fn prepare(&mut self, batch: &mut Batch) -> Result<()>;
    /// Appends the sentence's record, or gives the reason to skip it. Called once a sentence.
    fn record(
        &mut self,
        sentence: &Sentence<'_>,
        record: &mut Vec<u32>,
    ) -> Result<Option<&'static str>>;
    fn learn(&mut self, record: &[u32], epoch: u32, rng: &mut fastrand::Rng);
    /// The averaged weights so far.
    fn parser(&self) -> Parser;
}

pub struct Settings {
    pub epochs: NonZeroU32,
    pub seed: u64,
    pub aggressiveness: f32,
    /// A model to go on from.
    pub init: Option<Model>,
    pub bunsetsu: BunsetsuSettings,
    pub words: WordSettings,
}

fn spool_error(source: std::io::Error) -> Error {
    let folder = std::env::temp_dir();
    let what =
        format!("cannot keep the examples in {}; set TMPDIR, or use --epochs 1", folder.display());
    Error::Io { what, source }
}

/// The model to go on from decides the kind; otherwise the input does.
fn trainer_for(first: Option<&Batch>, settings: &Settings) -> Result<Box<dyn Trainer>> {
    let c = settings.aggressiveness;
    let trainer: Box<dyn Trainer> = match settings.init.as_ref().map(|model| &model.parser) {
        Some(Parser::Bunsetsu(parts)) => {
            Box::new(BunsetsuTrainer::new(Some(parts), &settings.bunsetsu, c))
        }
        Some(Parser::Words(parts)) => Box::new(WordTrainer::new(Some(parts), settings)),
        None if first.is_some_and(|batch| batch.source == Source::Conll) => {
            Box::new(WordTrainer::new(None, settings))
        }
        None => Box::new(BunsetsuTrainer::new(None, &settings.bunsetsu, c)),
    };
    if first.is_some() && !trainer.learns_words() && settings.words != WordSettings::default() {
        return Err(Error::Usage("--learner, --templates and --beam are for CoNLL input".into()));
    }
    if trainer.learns_words() && settings.bunsetsu != BunsetsuSettings::default() {
        return Err(Error::Usage(
            "--algorithm, --no-dynamic and --conjunctions are for Japanese bunsetsu".into(),
        ));
    }
    Ok(trainer)
}

/// Reports on standard error as it goes. `dev` has gold trees to score after each epoch.
pub fn train(input: Input, dev: Option<Input>, settings: Settings) -> Result<Model> {
    let Settings { epochs, seed, aggressiveness, .. } = settings;
    let dev = dev.map(read_dev).transpose()?;
    let mut batches = Batches::new(input);
    let first = batches.next().transpose()?;
    let mut trainer = trainer_for(first.as_ref(), &settings)?;
    let (earlier_runs, earlier_tag_sets) =
        settings.init.map(|model| (model.runs, model.tag_sets)).unwrap_or_default();
    let (progress, mut sieve, mut rng) =
        (Progress::new(), Sieve::default(), fastrand::Rng::with_seed(seed));

    let mut spool = (epochs.get() > 1).then(SpoolWriter::new).transpose().map_err(spool_error)?;
    for batch in first.map(Ok).into_iter().chain(batches) {
        sieve.sift(&mut batch?, trainer.as_mut(), |trainer, record| {
            progress.advance();
            match &mut spool {
                Some(spool) => spool.push(record).map_err(spool_error)?,
                None => trainer.learn(record, 1, &mut rng),
            }
            Ok(())
        })?;
    }
    progress.say(&sieve);
    if !sieve.has_links {
        return Err(Error::Unusable(
            "the input has no well-formed gold links to learn from; \
             give it a KNP, Kyoto Corpus, CaboCha or CoNLL file with heads"
                .into(),
        ));
    }

    let tag_sets = Vec::from_iter(&sieve.tag_sets | &BTreeSet::from_iter(earlier_tag_sets));
    let model_after = |trainer: &dyn Trainer, epochs| {
        let run = TrainingRun { sentences: sieve.sentences, epochs, seed, aggressiveness };
        Model::new(tag_sets.clone(), [&earlier_runs[..], &[run]].concat(), trainer.parser())
    };
    let spool = spool.map(SpoolWriter::finish).transpose().map_err(spool_error)?;
    for epoch in 1..=epochs.get() {
        if let Some(spool) = &spool {
            progress.start_epoch(epoch, epochs.get(), sieve.sentences);
            let learn = |record: &[u32], rng: &mut fastrand::Rng| {
                trainer.learn(record, epoch, rng);
                progress.advance();
            };
            spool.for_each_shuffled(&mut rng, learn).map_err(spool_error)?;
        }
        if let Some(dev) = &dev {
            let scores = score_dev(model_after(trainer.as_ref(), epoch), dev)?;
            progress.say(format_args!("epoch {epoch}: {scores}"));
        }
    }
    Ok(model_after(trainer.as_ref(), epochs.get()))
}

/// The dev file is read once and kept, since it may be a pipe.
fn read_dev(input: Input) -> Result<Vec<Batch>> {
    let mut featurizer = Featurizer::default();
    let mut batches: Vec<Batch> = Batches::new(input).collect::<Result<_>>()?;
    batches.iter_mut().try_for_each(|batch| featurizer.adopt_gold(batch))?;
    if batches.iter().flat_map(|batch| &batch.links).all(|link| link.head().is_none()) {
        return Err(Error::Unusable("the --dev file has no gold links to score against".into()));
    }
    Ok(batches)
}

fn score_dev(model: Model, dev: &[Batch]) -> Result<String> {
    let is_of_words = matches!(model.parser, Parser::Words(_));
    let choice = ModelChoice::Named { name: "in training".into(), model: model.into() };
    let mut worker = Worker::default();
    let mut score = |rechunk| {
        let mut scores = Scores::default();
        for gold in dev {
            let (model, mut parsed) = (choice.for_batch(gold)?, gold.clone());
            worker.featurize(&model, &mut parsed, rechunk)?;
            worker.complete(&model, &mut parsed)?;
            gold.sentences()
                .zip(parsed.sentences())
                .try_for_each(|(gold, parsed)| scores.add(&gold, &parsed))?;
        }
        Ok::<_, Error>(scores)
    };
    let given = score(false)?;
    if is_of_words {
        return Ok(format!(
            "dev UAS {:.2}, LAS {:.2}",
            given.words.unlabelled.f(),
            given.words.labelled.f()
        ));
    }
    let found = score(true)?;
    Ok(format!(
        "dev accuracy {:.2}; with its own bunsetsu, chunk F {:.2} and arc F {:.2}",
        given.arcs.recall(),
        found.chunks.f(),
        found.arcs.f()
    ))
}
