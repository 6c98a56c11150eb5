//! Trains a model on a stream of gold trees, in memory that does not grow with the corpus.

mod example;
mod progress;
#[cfg(feature = "tuning")]
pub mod select;
mod spool;
mod trainer;

use std::collections::BTreeSet;
use std::num::NonZeroU32;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::eval::Scores;

use crate::model::{Model, TrainingRun};
use crate::sentence::Batch;
use crate::stage::{Featurizer, Worker};
use crate::stream::{Batches, Input};
use example::{Example, Sieve};
use progress::Progress;
use spool::SpoolWriter;
use trainer::Trainer;

pub struct Settings {
    pub epochs: NonZeroU32,
    pub seed: u64,
    pub aggressiveness: f32,
    /// A model to go on from.
    pub init: Option<Model>,
    /// Gold trees to score after each epoch.
    pub dev: Option<Input>,
}

fn spool_error(source: std::io::Error) -> Error {
    let folder = std::env::temp_dir();
    let what =
        format!("cannot keep the examples in {}; set TMPDIR, or use --epochs 1", folder.display());
    Error::Io { what, source }
}

/// Reports on standard error as it goes.
pub fn train(input: Input, settings: Settings) -> Result<Model> {
    let Settings { epochs, seed, aggressiveness, init, dev } = settings;
    let dev = dev.map(read_dev).transpose()?;
    let mut trainer = Trainer::new(init.as_ref().map(|model| &model.parts), aggressiveness);
    let (earlier_runs, earlier_tag_sets) =
        init.map(|model| (model.runs, model.tag_sets)).unwrap_or_default();
    let progress = Progress::new();

    let mut spool = (epochs.get() > 1).then(SpoolWriter::new).transpose().map_err(spool_error)?;
    let sieve = sift(input, |example| {
        progress.advance();
        trainer.count(example);
        match &mut spool {
            Some(spool) => spool.push(example).map_err(spool_error)?,
            None => trainer.learn(example),
        }
        Ok(())
    })?;
    progress.say(&sieve);
    if sieve.links == 0 {
        return Err(Error::Unusable(
            "the input has no well-formed gold links to learn from; \
             give it a KNP, Kyoto Corpus or CaboCha file with heads"
                .into(),
        ));
    }

    let tag_sets = Vec::from_iter(&sieve.tag_sets | &BTreeSet::from_iter(earlier_tag_sets));
    let model_after = |trainer: &Trainer, epochs| {
        let run = TrainingRun { sentences: sieve.sentences, epochs, seed, aggressiveness };
        Model::new(tag_sets.clone(), [&earlier_runs[..], &[run]].concat(), trainer.parts())
    };
    let spool = spool.map(SpoolWriter::finish).transpose().map_err(spool_error)?;
    let mut rng = fastrand::Rng::with_seed(seed);
    for epoch in 1..=epochs.get() {
        if let Some(spool) = &spool {
            progress.start_epoch(epoch, epochs.get(), sieve.sentences);
            let learn = |example: &Example| {
                trainer.learn(example);
                progress.advance();
            };
            spool.for_each_shuffled(&mut rng, learn).map_err(spool_error)?;
        }
        if let Some(dev) = &dev {
            progress.say(format_args!(
                "epoch {epoch}: {}",
                score_dev(model_after(&trainer, epoch), dev)?
            ));
        }
    }
    Ok(model_after(&trainer, epochs.get()))
}

fn sift(input: Input, mut visit: impl FnMut(&Example) -> Result<()>) -> Result<Sieve> {
    let mut sieve = Sieve::default();
    for batch in Batches::new(input) {
        sieve.sift(&mut batch?, &mut visit)?;
    }
    Ok(sieve)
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
    let mut worker = Worker::new(Arc::new(model));
    let mut score = |rechunk| {
        let mut scores = Scores::default();
        for gold in dev {
            let mut parsed = gold.clone();
            worker.featurize(&mut parsed, rechunk)?;
            worker.complete(&mut parsed)?;
            gold.sentences()
                .zip(parsed.sentences())
                .try_for_each(|(gold, parsed)| scores.add(&gold, &parsed))?;
        }
        Ok::<_, Error>(scores)
    };
    let (given, found) = (score(false)?, score(true)?);
    Ok(format!(
        "dev accuracy {:.2}; with its own bunsetsu, chunk F {:.2} and arc F {:.2}",
        given.arcs.recall(),
        found.chunks.f(),
        found.arcs.f()
    ))
}
