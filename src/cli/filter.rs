//! Runs a stage that reads sentences and writes them.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, Once, PoisonError};

use super::ModelArgs;
use crate::error::Result;
use crate::message::say;
use crate::model::{Model, ModelChoice, Parser};
use crate::parse::optimum::Search;
use crate::sentence::{Batch, Stage};
use crate::stage::{Stats, Worker, ready_graph, words::seems_foreign};
use crate::stream::{self, Block, Input, Output};

/// A filter whose output is open.
pub struct Filter {
    pub(super) input: Input,
    pub(super) output: Output,
    pub(super) jobs: NonZeroUsize,
    pub(super) shows_stats: bool,
    pub(super) stands_apart: bool,
}

/// The counts of all the workers.
#[derive(Clone, Default)]
struct Totals(Arc<Mutex<Stats>>);

impl Totals {
    fn take_from(&self, stats: &mut Stats) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).add(std::mem::take(stats));
    }

    fn report(&self, shows_stats: bool) {
        let stats = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if shows_stats { Some(stats.to_string()) } else { stats.warning() }
            .into_iter()
            .for_each(say);
    }
}

impl Filter {
    pub fn showing_stats(self, shows_stats: bool) -> Self {
        Self { shows_stats, ..self }
    }

    /// For a stage whose model need not be that of the others.
    pub fn standing_apart(self, stands_apart: bool) -> Self {
        Self { stands_apart, ..self }
    }

    pub fn taking_plain_text(mut self) -> Self {
        self.input.takes_plain_text = true;
        self
    }

    /// Runs a step that needs no model.
    pub fn run<F>(self, new_step: impl Fn() -> F) -> Result<()>
    where
        F: FnMut(&mut Batch) -> Result<()> + Send + 'static,
    {
        stream::run(self.input, self.output, self.jobs, new_step)
    }

    pub(super) fn run_on_graphs(self, search: Search) -> Result<()> {
        let (totals, recovery) = (Totals::default(), self.input.recovery.clone());
        let outcome = stream::run_on_blocks(self.input, self.output, self.jobs, || {
            let (totals, recovery) = (totals.clone(), recovery.clone());
            move |block: &Block<'_>, out: &mut Vec<u8>| {
                let mut stats = Stats::default();
                let outcome = ready_graph::solve_block(search, block, &recovery, out, &mut stats);
                totals.take_from(&mut stats);
                outcome
            }
        });
        recovery.report("passed on unparsed");
        totals.report(self.shows_stats);
        outcome
    }

    /// Runs a step with the model that the user chose. Warns if an earlier stage had another, or
    /// if the English model was chosen for them and the words are not English.
    pub fn run_with_model(
        self,
        choice: &ModelArgs,
        step: impl Fn(&mut Worker, &Model, &mut Batch) -> Result<()> + Clone + Send + 'static,
    ) -> Result<()> {
        let Self { shows_stats, stands_apart, .. } = self;
        let (path, totals) = (choice.path(), Totals::default());
        let (choice, is_named) = (Arc::new(ModelChoice::new(path.as_deref())?), path.is_some());
        let outcome = self.run(|| {
            let (choice, step, totals) = (choice.clone(), step.clone(), totals.clone());
            let mut worker = Worker::counting(shows_stats);
            move |batch: &mut Batch| {
                let model = choice.for_batch(batch).inspect_err(|_| batch.truncate(0))?;
                if !stands_apart {
                    warn_of_other_model(&model, batch);
                }
                let was_parsed = batch.stage >= Stage::Partial;
                let outcome = step(&mut worker, &model, batch);
                if is_named && !stands_apart {
                    batch.model = Some(model.id);
                } else if !is_named && !was_parsed && batch.stage >= Stage::Partial {
                    warn_of_other_language(&model, batch);
                }
                worker.stats.sentences += batch.len() as u64;
                totals.take_from(&mut worker.stats);
                outcome
            }
        });
        totals.report(shows_stats);
        outcome
    }
}

fn warn_of_other_model(Model { id, .. }: &Model, batch: &Batch) {
    static SAID: Once = Once::new();
    if let Some(earlier) = batch.model.filter(|earlier| earlier != id) {
        SAID.call_once(|| {
            say(format_args!(
                "warning: an earlier stage ran with a different model ({earlier}) from this one \
                 ({id}); give every stage the same -m, or set KAKARI_MODEL"
            ))
        });
    }
}

fn warn_of_other_language(model: &Model, batch: &Batch) {
    static SAID: Once = Once::new();
    if let Some(Parser::Words(parts)) = &model.parser
        && seems_foreign(parts, batch)
    {
        SAID.call_once(|| {
            say(format_args!(
                "warning: {}: this does not look like English, but the bundled English model is \
                 parsing it; make one for its language with train-stream, and give it with -m",
                batch.sentence(0).place()
            ))
        });
    }
}
