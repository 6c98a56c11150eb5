//! Runs a stage that reads sentences and writes them.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::output_folder;
use crate::error::{Error, Result};
use crate::format::Rows;
use crate::format::conll::CONLLU;
use crate::message::say;
use crate::model::{ModelChoice, Units};
use crate::parse::optimum::Search;
use crate::pipeline::{
    self, Block, Columns, Input, Output, OutputFormat, Prose, Step, StreamText, Warnings, graphs,
};
use crate::sentence::AnyBatch;
use crate::stage::{Given, ReadingFinder, Stats, Wants, Worker};

pub enum Target {
    /// It is open already.
    Stdout(Output),
    Folder(PathBuf),
}

pub struct Filter {
    pub(super) input: Input,
    pub(super) format: OutputFormat,
    pub(super) target: Target,
    /// The kind and the titles of the table that it writes, if it writes one.
    pub(super) rows: Option<(Rows, Vec<String>)>,
    pub(super) jobs: Option<NonZeroUsize>,
    pub(super) is_heavy: bool,
    pub(super) shows_stats: bool,
    pub(super) adds_readings: bool,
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

    pub fn adding_readings(self, adds_readings: bool) -> Self {
        Self { adds_readings, ..self }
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
        if self.format == OutputFormat::Stream {
            self.input.settings.stream_text = StreamText::LeftPacked;
        }
        self
    }

    fn extension(&self) -> &'static str {
        match (self.format, &self.rows) {
            (_, Some((Rows::Csv, _))) => "csv",
            (_, Some((Rows::Tsv, _))) => "tsv",
            (OutputFormat::Sentences(format, _), _) => format.name,
            (OutputFormat::Stream, _) => "stream",
            _ => "out",
        }
    }

    /// Runs a job once for all the input, or once for each of its files.
    fn for_each_output(self, job: &dyn Fn(Input, Output) -> Result<()>) -> Result<()> {
        let (omissions, extension) = (self.input.settings.omissions.clone(), self.extension());
        let header = self.rows.map_or(Vec::new(), |(rows, titles)| rows.header(&titles));
        let job =
            |input, mut output: Output| output.write(&header).and_then(|()| job(input, output));
        let outcome = match self.target {
            Target::Stdout(output) => job(self.input, output),
            Target::Folder(folder) => {
                let job =
                    |path: &Path, sink| job(self.input.part(path), Output::to(sink, self.format)?);
                output_folder::fill(&folder, self.input.paths.iter(), extension, job)
            }
        };
        if self.shows_stats && !omissions.is_empty() {
            say(omissions);
        }
        outcome
    }

    /// Runs a step that needs no model.
    pub fn run<S: Step>(self, new_step: impl Fn() -> S) -> Result<()> {
        let jobs = self.jobs();
        self.for_each_output(&|input, output| {
            pipeline::run(input, output, jobs, &|| Box::new(new_step()))
        })
    }

    pub(super) fn run_on_graphs(self, search: Search) -> Result<()> {
        let (totals, jobs, shows_stats) = (Totals::default(), self.jobs(), self.shows_stats);
        let outcome = self.for_each_output(&|input, output| {
            let recovery = input.recovery.clone();
            let outcome = pipeline::run_on_blocks(input, output, jobs, || {
                let (totals, recovery) = (totals.clone(), recovery.clone());
                move |block: &Block<'_>, out: &mut Vec<u8>| {
                    let mut stats = Stats::default();
                    let outcome = graphs::solve_block(search, block, &recovery, out, &mut stats);
                    totals.take_from(&mut stats);
                    outcome
                }
            });
            recovery.report("passed on unparsed");
            outcome
        });
        totals.report(shows_stats);
        outcome
    }

    /// Finds what is wanted, with the model that the user chose.
    pub fn run_plan(self, path: Option<&Path>, wants: Wants) -> Result<()> {
        let (mut filter, totals) = (self.with_models(path)?, Totals::default());
        let (models, shows_stats) = (filter.input.settings.models.clone(), filter.shows_stats);
        // Columns stay as they came under `tokenize`, and are chunks for a chunker.
        let only_tokenizes = wants.given == Given::Adopted && !wants.entities;
        let only_names = wants.links.is_none() && wants.entities;
        if only_names || !only_tokenizes && !models.has_units(Units::Chunks) {
            filter.input.settings.columns = Columns::Words;
        }
        let (adds_readings, format) = (filter.adds_readings, filter.format);
        let is_conllu = [OutputFormat::Own, OutputFormat::of(&CONLLU)].contains(&format);
        if adds_readings && !(is_conllu && models.has_japanese_words()) {
            let cause = "--readings goes only with CoNLL-U and a model such as `-m ja-ud`; the default model always gives readings";
            return Err(Error::Usage(cause.into()));
        }
        let (wants, user_words) =
            (Wants { warns: true, ..wants }, filter.input.settings.user_words.clone());
        let outcome = filter.run(|| {
            let (models, wants, totals) = (models.clone(), wants.clone(), totals.clone());
            let mut worker = Worker::counting(shows_stats);
            let mut readings =
                adds_readings.then(|| (ReadingFinder::default(), user_words.clone()));
            move |batch: &mut AnyBatch| {
                let outcome = worker.run(&models, &wants, batch);
                worker.warn();
                totals.take_from(&mut worker.stats);
                if let Some((finder, user_words)) = &mut readings {
                    let mut out = Vec::new();
                    // An empty batch has its sentences tried again one by one, which finds the bad one.
                    outcome
                        .and_then(|()| format.render(batch, &mut out))
                        .inspect_err(|_| batch.truncate(0))?;
                    let AnyBatch::Words(words) = batch else { return Ok(Some(out)) };
                    return Ok(Some(finder.mark(&out, words, user_words)));
                }
                outcome.map(|()| worker.report.take().map(String::into_bytes))
            }
        });
        totals.report(shows_stats);
        outcome
    }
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
