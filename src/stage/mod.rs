//! The pipeline's stages as they act on a batch. Each first does whatever the stages before it
//! have left undone, so any of them can be given text. After an error, the batch holds the
//! finished sentences before the bad one.

mod bunsetsu;
mod coordination;
mod featurize;
mod reranking;
mod semantic;
mod stats;
mod tagging;
pub mod words;

pub use coordination::Coordination;
pub use featurize::{Featurizer, adopt_gold_cases, has_atoms};
pub use reranking::{NO_LISTS, RerankWorker, Reranking, prepare_lists};
pub use semantic::{Rules, Semantics, ready_graph};
pub use stats::Stats;
pub use tagging::TagWorker;

use crate::error::{Error, Result};
use crate::model::{Algorithm, Model, Parser};
use crate::parse::combine::Combination;
use crate::parse::probability;
use crate::sentence::{Batch, Sentence, Stage, Task};
use bunsetsu::BunsetsuWorker;
use semantic::SemanticWorker;
use stats::open_links;
use words::WordWorker;

const NO_PARSER: &str = "the model has no parser; `train-stream --init MODEL` adds one, or leave out -m and KAKARI_MODEL";

/// One thread's scratch space. The model given to it must suit the batch.
#[derive(Default)]
pub struct Worker {
    bunsetsu: BunsetsuWorker,
    words: WordWorker,
    semantic: SemanticWorker,
    pub tagging: TagWorker,
    pub reranking: RerankWorker,
    pub stats: Stats,
    counts_links: bool,
}

impl Worker {
    pub fn counting(counts_links: bool) -> Self {
        Self { counts_links, ..Self::default() }
    }

    fn collect_calls(&mut self) {
        self.stats.calls += self.bunsetsu.take_calls() + self.words.take_calls();
    }

    /// Runs a pass over a batch that has its units, and counts what it did.
    fn counted(
        &mut self,
        batch: &mut Batch,
        pass: impl FnOnce(&mut Self, &mut Batch) -> Result<()>,
    ) -> Result<()> {
        let open_before = self.counts_links.then(|| open_links(batch));
        let outcome = pass(self, batch);
        if let Some(open_before) = open_before {
            self.collect_calls();
            self.stats.note_pass(open_before, batch);
        }
        outcome
    }

    /// Leaves every sentence with units, atoms and open links.
    pub fn featurize(&mut self, model: &Model, batch: &mut Batch, rechunk: bool) -> Result<()> {
        batch.lists.clear();
        match &model.parser {
            Some(Parser::Bunsetsu(parts)) => {
                if self.bunsetsu.featurizer.featurize(parts, batch, rechunk)? {
                    batch.model = Some(model.id);
                }
                Ok(())
            }
            Some(Parser::Words(_)) => self.words.featurize(batch),
            None => refuse(batch, NO_PARSER),
        }
    }

    /// Decides the sure links, and leaves the rest open. `beam` overrides a word-level model's.
    pub fn shift_reduce(
        &mut self,
        model: &Model,
        batch: &mut Batch,
        beam: Option<u16>,
    ) -> Result<()> {
        self.featurize(model, batch, false)?;
        batch.model = Some(model.id);
        self.counted(batch, |worker, batch| match &model.parser {
            Some(Parser::Bunsetsu(parts)) => {
                let outcome = match beam {
                    Some(2..) => refuse(
                        batch,
                        "bunsetsu are not parsed with a beam; --beam is for CoNLL input",
                    ),
                    _ => Ok(()),
                };
                worker.bunsetsu.first_pass(parts, batch);
                outcome
            }
            Some(Parser::Words(parts)) => worker.words.shift_reduce(parts, beam, batch),
            None => refuse(batch, NO_PARSER),
        })
    }

    /// Makes each sentence one tree.
    pub fn complete(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        batch.lists.clear();
        // The second pass is trained on what its own model's first pass leaves open.
        let is_ready = batch.stage >= Stage::Partial && batch.model == Some(model.id);
        let first_pass = if is_ready { Ok(()) } else { self.shift_reduce(model, batch, None) };
        let second_pass = self.counted(batch, |worker, batch| match &model.parser {
            Some(Parser::Bunsetsu(parts)) => worker.bunsetsu.complete(parts, batch),
            Some(Parser::Words(parts)) => worker.words.complete(parts, batch),
            None => refuse(batch, NO_PARSER),
        });
        second_pass.and(first_pass)
    }

    /// Like [`Worker::complete`], but each score is the probability that its link is right.
    pub fn complete_with_probabilities(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        let is_ready = batch.stage == Stage::Partial && batch.model == Some(model.id);
        let first_pass = if is_ready { Ok(()) } else { self.shift_reduce(model, batch, None) };
        let first_links = batch.links.clone();
        let second_pass = self.complete(model, batch);
        match &model.parser {
            Some(Parser::Bunsetsu(parts)) => self.bunsetsu.give_probabilities(parts, batch),
            _ => probability::of_words(&first_links, &mut batch.links),
        }
        second_pass.and(first_pass)
    }

    /// Gives each sentence a list of its best `count` trees, and makes the first its own.
    pub fn list(&mut self, model: &Model, batch: &mut Batch, count: usize) -> Result<()> {
        let parsed = keep_listable(batch, count);
        let parsed = self.complete(model, batch).and(parsed);
        match &model.parser {
            Some(Parser::Bunsetsu(parts)) => self.bunsetsu.list(parts, batch, count),
            Some(Parser::Words(parts)) => self.words.list(parts, batch, count),
            None => return parsed,
        }
        batch.lists.task = Some(Task::Parse);
        let best =
            |sentence: Sentence<'_>| sentence.analyses().next().map(|best| best.links.to_vec());
        batch.links = batch.sentences().filter_map(best).flatten().collect();
        self.collect_calls();
        parsed
    }

    /// Like [`Worker::complete`], around the links that the input came with.
    pub fn complete_keeping_links(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        self.featurize(model, batch, false)?;
        batch.model = Some(model.id);
        self.counted(batch, |worker, batch| match &model.parser {
            Some(Parser::Bunsetsu(parts)) => worker.bunsetsu.complete_keeping_links(parts, batch),
            Some(Parser::Words(parts)) => worker.words.complete_keeping_links(parts, batch),
            None => refuse(batch, NO_PARSER),
        })
    }

    /// Keeps an earlier stage's short links, and takes the rest from a relative model.
    pub fn combine(
        &mut self,
        model: &Model,
        batch: &mut Batch,
        combination: Combination,
    ) -> Result<()> {
        match &model.parser {
            _ if batch.stage < Stage::Partial => {
                refuse(batch, "--combine needs another parser's links; put sr-parse in front")
            }
            Some(Parser::Bunsetsu(parts)) if parts.algorithm == Algorithm::Relative => {
                batch.model = Some(model.id);
                batch.lists.clear();
                self.counted(batch, |worker, batch| {
                    worker.bunsetsu.combine(parts, batch, combination)
                })
            }
            _ => refuse(
                batch,
                "--combine needs a model from `train-stream --algorithm relative`; give it with -m",
            ),
        }
    }

    /// Makes each sentence the best tree with case labels.
    pub fn label_cases(
        &mut self,
        model: &Model,
        batch: &mut Batch,
        settings: &Semantics,
    ) -> Result<()> {
        let parts = match &model.parser {
            None => return refuse(batch, NO_PARSER),
            Some(Parser::Bunsetsu(parts)) if parts.cases.is_some() => parts,
            Some(Parser::Bunsetsu(_)) => {
                return refuse(
                    batch,
                    "the model knows no cases; train it on a corpus that has <rel> tags or case labels",
                );
            }
            Some(Parser::Words(_)) => {
                return refuse(
                    batch,
                    "sem-parse labels Japanese bunsetsu; comp-parse labels CoNLL words",
                );
            }
        };
        let parse =
            if settings.keeps_links { Self::complete_keeping_links } else { Self::complete };
        let parsed = parse(self, model, batch);
        self.semantic.label(parts, settings, batch, &mut self.stats).and(parsed)
    }
}

/// Cuts the batch before a sentence whose list would be too large.
fn keep_listable(batch: &mut Batch, count: usize) -> Result<()> {
    const MOST_LINKS: usize = 500_000;
    keep_until_fault(batch, |sentence| {
        let most = MOST_LINKS / sentence.tokens().len().max(1);
        (count > most).then(|| {
            format!("a sentence this long can have a list of {most} at most; lower --nbest")
        })
    })
}

/// Cuts the batch before its first sentence that is not empty.
fn refuse(batch: &mut Batch, cause: &str) -> Result<()> {
    keep_until_fault(batch, |sentence| (!sentence.tokens().is_empty()).then(|| cause.into()))
        .map_err(|error| Error::Unusable(error.to_string()))
}

/// Cuts the batch before the first sentence that `find_fault` objects to.
fn keep_until_fault(
    batch: &mut Batch,
    find_fault: impl Fn(&Sentence<'_>) -> Option<String>,
) -> Result<()> {
    let error_in = |(index, sentence)| {
        Some((index, find_fault(&sentence).map(|cause| sentence.place().error(cause))?))
    };
    let Some((index, error)) = batch.sentences().enumerate().find_map(error_in) else {
        return Ok(());
    };
    batch.truncate(index);
    Err(error)
}
