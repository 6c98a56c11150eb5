//! Runs a stage that reads sentences and writes them.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Once, PoisonError};

use crate::error::Result;
use crate::format::restore_any_tokens;
use crate::message::{say, warn_once};
use crate::model::{Model, ModelChoice};
use crate::parse::optimum::Search;
use crate::pipeline::{
    self, Block, Columns, Input, Output, OutputFormat, Prose, Report, Step, StreamText, Warnings,
    graphs,
};
use crate::sentence::{AnyBatch, Stage, TagSet, each_kind};
use crate::stage::{Featurizer, Stats, Worker, mismatch};

/// A filter whose output is open.
pub struct Filter {
    pub(super) input: Input,
    pub(super) output: Output,
    pub(super) jobs: Option<NonZeroUsize>,
    pub(super) is_heavy: bool,
    pub(super) shows_stats: bool,
    pub(super) has_own_model: bool,
    pub(super) retags: bool,
    pub(super) finds_entities: bool,
}

type ModelStep = dyn Fn(&mut Worker, &Model, &mut AnyBatch) -> Result<Option<Report>> + Send + Sync;

/// The counts of all the workers.
#[derive(Clone, Default)]
struct Totals(Arc<Mutex<Stats>>);

impl Totals {
    fn take_from(&self, stats: &mut Stats) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).add(std::mem::take(stats));
    }

    fn report(&self, shows_stats: bool) {
        let stats = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if shows_stats {
            say(&*stats);
        } else if let Some(warning) = stats.warning() {
            say(warning);
        }
    }
}

/// The stages of a pipeline share the cores, and the pipes between them cap what more can do. A
/// heavy stage gets one more worker, so that no core idles while one of its workers waits.
fn default_jobs(cores: usize, is_heavy: bool) -> NonZeroUsize {
    NonZeroUsize::new((cores / 2 + usize::from(is_heavy)).min(4)).unwrap_or(NonZeroUsize::MIN)
}

impl Filter {
    /// For a stage that the others in its pipeline usually wait for.
    pub fn heavy(self) -> Self {
        Self { is_heavy: true, ..self }
    }

    fn jobs(&self) -> NonZeroUsize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs.unwrap_or_else(|| default_jobs(cores(), self.is_heavy))
    }

    pub fn showing_stats(self, shows_stats: bool) -> Self {
        Self { shows_stats, ..self }
    }

    /// Has a stage that runs with a model find named entities too.
    pub fn finding_entities(self, finds_entities: bool) -> Self {
        Self { finds_entities, ..self }
    }

    /// For a stage whose model need not be that of the others.
    pub fn with_own_model(self, has_own_model: bool) -> Self {
        Self { has_own_model, ..self }
    }

    /// For a stage that replaces tags, with a model that need not be that of the others.
    pub fn tagging(self) -> Self {
        Self { retags: true, has_own_model: true, ..self }
    }

    pub fn taking_prose(mut self, prose: Prose) -> Self {
        self.input.settings.prose = prose;
        self
    }

    /// For a stage that gives each sentence a tree.
    pub fn parsing(mut self) -> Self {
        self.input.settings.warnings = Warnings::ForParsing;
        self.taking_prose(Prose::Any)
    }

    /// Reads raw text with the tokeniser of this model, if it has one.
    pub fn with_models(mut self, path: Option<&Path>) -> Result<Self> {
        self.input.settings.models = ModelChoice::new(path)?;
        Ok(self)
    }

    /// For a stage that reads no text once it has features.
    pub fn handing_text_on(mut self) -> Self {
        if self.output.format == OutputFormat::Stream {
            self.input.settings.stream_text = StreamText::LeftPacked;
        }
        self
    }

    /// Runs a step that needs no model.
    pub fn run<S: Step>(self, new_step: impl Fn() -> S) -> Result<()> {
        let jobs = self.jobs();
        pipeline::run(self.input, self.output, jobs, &|| Box::new(new_step()))
    }

    /// Tags the words of raw text. Tokens pass through, with any trees that they have.
    pub fn run_tokenizing(self, path: Option<&Path>) -> Result<()> {
        let filter = self.with_models(path)?;
        let choice = filter.input.settings.models.clone();
        filter.run(|| {
            let (choice, mut featurizer, mut worker) =
                (choice.clone(), Featurizer::default(), Worker::default());
            move |batch: &mut AnyBatch| {
                if batch.layout().has_lines() {
                    featurizer.adopt_gold_if_unparsed(batch)?;
                } else if !batch.layout().is_japanese() {
                    let model = choice.for_tagging(batch)?;
                    warn_of_mismatch(&model, batch, true)?;
                    worker.annotate(&model, batch)?;
                }
                Ok(None)
            }
        })
    }

    /// Finds entities, and keeps any trees that the input has.
    pub fn run_finding_entities(self, path: Option<&Path>) -> Result<()> {
        let mut filter = self.with_models(path)?;
        let (choice, keeps_lines) =
            (filter.input.settings.models.clone(), filter.output.format == OutputFormat::Own);
        filter.input.settings.columns = Columns::Words;
        filter.run(|| {
            let (choice, mut featurizer, mut worker) =
                (choice.clone(), Featurizer::default(), Worker::default());
            move |batch: &mut AnyBatch| {
                match (batch.layout().has_lines(), batch.layout().is_japanese()) {
                    (true, _) if !keeps_lines => featurizer.adopt_gold_if_unparsed(batch)?,
                    (false, false) => worker.annotate(&*choice.for_tagging(batch)?, batch)?,
                    _ => {}
                }
                worker.find_entities(&choice, batch).map(|()| None)
            }
        })
    }

    pub(super) fn run_on_graphs(self, search: Search) -> Result<()> {
        let (totals, recovery) = (Totals::default(), self.input.recovery.clone());
        let jobs = self.jobs();
        let outcome = pipeline::run_on_blocks(self.input, self.output, jobs, || {
            let (totals, recovery) = (totals.clone(), recovery.clone());
            move |block: &Block<'_>, out: &mut Vec<u8>| {
                let mut stats = Stats::default();
                let outcome = graphs::solve_block(search, block, &recovery, out, &mut stats);
                totals.take_from(&mut stats);
                outcome
            }
        });
        recovery.report("passed on unparsed");
        totals.report(self.shows_stats);
        outcome
    }

    /// Runs a step with the model that the user chose. Warns if an earlier stage had another, or
    /// if the model was not made for the input.
    pub fn run_with_model(
        self,
        path: Option<PathBuf>,
        step: impl Fn(&mut Worker, &Model, &mut AnyBatch) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        self.run_reporting(
            path,
            Arc::new(move |worker, model, batch| step(worker, model, batch).map(|()| None)),
        )
    }

    /// The same, for a step that may give a report in place of its batch.
    pub fn run_reporting(self, path: Option<PathBuf>, step: Arc<ModelStep>) -> Result<()> {
        let Self { shows_stats, has_own_model, retags, finds_entities, .. } = self;
        let totals = Totals::default();
        let mut filter = self.with_models(path.as_deref())?;
        if !filter.input.settings.models.is_for(TagSet::Columns) {
            filter.input.settings.columns = Columns::Words;
        }
        let (choice, is_named) = (filter.input.settings.models.clone(), path.is_some());
        let outcome = filter.run(|| {
            let (choice, step, totals) = (choice.clone(), step.clone(), totals.clone());
            let mut worker = Worker::counting(shows_stats);
            move |batch: &mut AnyBatch| {
                let model =
                    if retags { choice.for_tagging(batch) } else { choice.for_batch(batch) };
                let model = model.inspect_err(|_| batch.truncate(0))?;
                if !has_own_model {
                    warn_of_other_model(&model, batch);
                }
                if batch.stage() == Stage::Read {
                    warn_of_mismatch(&model, batch, retags).inspect_err(|_| batch.truncate(0))?;
                }
                let mut outcome = step(&mut worker, &model, batch);
                if finds_entities {
                    outcome = worker.find_entities(&choice, batch).and(outcome);
                }
                if is_named && !has_own_model {
                    each_kind!(AnyBatch, &mut *batch, batch => batch.model = Some(model.id));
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

fn warn_of_other_model(Model { id, .. }: &Model, batch: &AnyBatch) {
    static SAID: Once = Once::new();
    if let Some(earlier) =
        each_kind!(AnyBatch, batch, batch => batch.model).filter(|earlier| earlier != id)
    {
        SAID.call_once(|| {
            say(format_args!(
                "warning: an earlier stage ran with a different model ({earlier}) from this one \
                 ({id}); give every stage the same -m, or set KAKARI_MODEL"
            ))
        });
    }
}

fn warn_of_mismatch(model: &Model, batch: &mut AnyBatch, retags: bool) -> Result<()> {
    static SAID: Once = Once::new();
    if SAID.is_completed() {
        return Ok(());
    }
    restore_any_tokens(batch)?;
    let is_bundled = if retags { model.has_bundled_tagger } else { model.has_bundled_parser };
    let english = (is_bundled && model.tag_sets == [TagSet::Conll]).then(ModelChoice::english);
    if let Some((first, cause)) =
        batch.first_with_tokens().zip(mismatch(model, english.as_deref(), batch, retags))
    {
        warn_once(&SAID, &first.place(), cause);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heavy_stage_has_one_more_worker_but_never_more_than_the_cores() {
        let jobs = |is_heavy| [1, 2, 3, 4, 6, 64].map(|cores| default_jobs(cores, is_heavy).get());
        assert_eq!(jobs(false), [1, 1, 1, 2, 3, 4]);
        assert_eq!(jobs(true), [1, 2, 2, 3, 4, 4]);
    }
}
