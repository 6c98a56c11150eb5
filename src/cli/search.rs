//! Runs `dep-grep`: what it writes of each sentence, and what it says at the end.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Once};

use super::filter::Filter;
use crate::error::{Error, Result, excerpt};
use crate::format::{Rows, restore_any_tokens};
use crate::io::Sink;
use crate::message::warn_once;
use crate::model::ModelChoice;
use crate::pipeline::{Columns as ReadAs, OutputFormat, Report};
use crate::query::{Columns, Nodes, Query, Units};
use crate::sentence::{AnyBatch, AnySentence, each_kind};
use crate::stage::{Wants, Worker};
use crate::tokenize::shortlist::Shortlist;

/// So that the rows of one sentence stay within memory.
const MOST_ROW_BYTES: usize = 64 << 20;

pub enum Answer {
    Sentences,
    Rows(Columns, Rows),
    Count,
}

pub struct Job {
    pub query: Query,
    pub answer: Answer,
    /// It is about the sentences without a match.
    pub is_inverted: bool,
}

/// What the workers have seen.
struct Seen {
    count: AtomicU64,
    /// Whether any tree was of units that the request can be meant for, and whether any was not.
    has_suitable: AtomicBool,
    has_unsuitable: AtomicBool,
    /// Each name after `meta.`, with whether any sentence has had it.
    meta: Vec<(String, AtomicBool)>,
}

struct Search {
    job: Job,
    wants: Wants,
    models: ModelChoice,
    format: OutputFormat,
    seen: Seen,
    shortlist: Option<Arc<Shortlist>>,
}

impl Search {
    fn answer(&self, sentence: AnySentence<'_>, out: &mut Vec<u8>) -> Result<u64> {
        let (Job { query, answer, is_inverted }, nodes) = (&self.job, Nodes::new(sentence));
        for (name, is_seen) in self.seen.meta.iter().filter(|(_, is_seen)| !is_seen.load(Relaxed)) {
            is_seen.fetch_or(nodes.meta(name).is_some(), Relaxed);
        }
        let mut matches = query.matches(&nodes, *is_inverted);
        // The other matches would only have been marked.
        if matches.is_err() && matches!(answer, Answer::Sentences) {
            matches = query.matches(&nodes, true);
        }
        let matches = matches.map_err(|cause| sentence.place().error(cause))?;
        match answer {
            _ if sentence.is_empty() || matches.is_empty() != *is_inverted => return Ok(0),
            Answer::Count => {}
            Answer::Rows(columns, rows) => {
                let (start, none) = (out.len(), [Default::default()]);
                for found in if *is_inverted { &none[..] } else { &matches } {
                    rows.push(out, columns.row(&nodes, found));
                    if out.len() - start > MOST_ROW_BYTES {
                        let cause = format!(
                            "the rows of this sentence are larger than {} MB; narrow the request",
                            MOST_ROW_BYTES >> 20
                        );
                        return Err(sentence.place().error(cause));
                    }
                }
            }
            Answer::Sentences => {
                let mut matched =
                    Vec::from_iter(matches.iter().flat_map(|found| found.nodes.iter().copied()));
                matched.sort_unstable();
                matched.dedup();
                let mut alone = sentence.to_batch();
                each_kind!(AnyBatch, &mut alone, batch => batch.matched = matched);
                self.format.render(&mut alone, out)?;
            }
        }
        Ok(matches.len().max(1) as u64)
    }

    fn search(&self, worker: &mut Worker, batch: &mut AnyBatch) -> Result<Report> {
        let (mut out, Some(first)) = (Vec::new(), batch.first_with_tokens()) else {
            return Ok(Vec::new());
        };
        let units = if let AnyBatch::Bunsetsu(_) = batch { Units::Bunsetsu } else { Units::Words };
        if let Some(cause) = self.job.query.mismatch(units) {
            static SAID: Once = Once::new();
            self.seen.has_unsuitable.store(true, Relaxed);
            if !batch.is_foreign() && !self.seen.has_suitable.load(Relaxed) {
                warn_once(&SAID, &first.place(), cause);
            }
            if !self.job.is_inverted {
                return Ok(out);
            }
        } else {
            self.seen.has_suitable.store(true, Relaxed);
        }
        worker.run(&self.models, &self.wants, batch)?;
        worker.warn();
        restore_any_tokens(batch)?;
        let count = batch
            .sentences()
            .map(|sentence| self.answer(sentence, &mut out))
            .sum::<Result<u64>>()?;
        self.seen.count.fetch_add(count, Relaxed);
        // Until then, a sentence that cannot match may still show that the request is no mistake.
        if self.seen.has_suitable.load(Relaxed) && self.unseen_meta().is_none() {
            self.shortlist.iter().for_each(|own| own.put_to_use());
        }
        Ok(out)
    }

    /// A corpus need not have ids, so only a name that may be misspelt counts.
    fn unseen_meta(&self) -> Option<&str> {
        let mut names = self.seen.meta.iter();
        names.find(|(name, is_seen)| name != "id" && !is_seen.load(Relaxed)).map(|own| &*own.0)
    }

    /// A request that could never have matched is a mistake, and not an empty answer.
    fn check(&self) -> Result<()> {
        let Seen { has_suitable, has_unsuitable, .. } = &self.seen;
        if !has_suitable.load(Relaxed) && has_unsuitable.load(Relaxed) {
            return Err(Error::Unusable(
                "no sentence has the kind of tree that the request is for".into(),
            ));
        }
        match self.unseen_meta().filter(|_| has_suitable.load(Relaxed)) {
            Some(name) => Err(Error::Unusable(format!(
                "no sentence has {0}; a document's field must be kept, as by `--keep {1}`. There are also \
                 meta.number, meta.text, meta.file, meta.line and meta.sent_id",
                excerpt(&format!("meta.{name}")),
                name.escape_debug()
            ))),
            None => Ok(()),
        }
    }
}

impl Filter {
    pub fn search(self, job: Job, model: Option<&std::path::Path>) -> Result<()> {
        let (mut filter, mut needs) = (self.with_models(model)?, job.query.needs);
        let mut names = Vec::from_iter(job.query.meta_names());
        match &job.answer {
            Answer::Sentences => needs.links = true,
            Answer::Rows(columns, rows) => {
                columns.add_needs(&mut needs);
                names.extend(columns.meta_names());
                filter.rows = Some((*rows, columns.titles.clone()));
            }
            Answer::Count => {}
        }
        filter.input.settings.columns = ReadAs::Words;
        let meta = names.into_iter().map(|name| (name.into(), false.into())).collect();
        let seen = Seen {
            count: 0.into(),
            has_suitable: false.into(),
            has_unsuitable: false.into(),
            meta,
        };
        let (models, format) = (filter.input.settings.models.clone(), filter.format);
        let wants = Wants { warns: true, ..Wants::for_search(needs) };
        let shortlist =
            job.query.required().filter(|_| !job.is_inverted).map(Shortlist::new).map(Arc::new);
        filter.input.settings.shortlist = shortlist.clone();
        let search = Arc::new(Search { job, wants, models, format, seen, shortlist });
        filter.run(|| {
            let (search, mut worker) = (search.clone(), Worker::default());
            // An empty batch has its sentences tried again one by one, which finds the bad one.
            move |batch: &mut AnyBatch| {
                search.search(&mut worker, batch).map(Some).inspect_err(|_| batch.truncate(0))
            }
        })?;
        search.check()?;
        if let Answer::Count = search.job.answer {
            Sink::stdout()?.write(format!("{}\n", search.seen.count.load(Relaxed)).as_bytes())?;
        }
        Ok(())
    }
}
