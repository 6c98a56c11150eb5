//! The pipeline's stages as they act on a batch. Each first does whatever the stages before it
//! have left undone, so any of them can be given text. After an error, the batch holds the
//! finished sentences before the bad one.

mod bunsetsu;
mod coordination;
mod featurize;
mod semantic;
mod stats;
pub mod words;

pub use coordination::Coordination;
pub use featurize::{Featurizer, adopt_gold_cases, has_atoms};
pub use semantic::{Rules, Semantics, ready_graph};
pub use stats::Stats;

use crate::error::Result;
use crate::model::{Algorithm, Model, Parser};
use crate::parse::combine::Combination;
use crate::sentence::{Batch, Sentence, Stage};
use bunsetsu::BunsetsuWorker;
use semantic::SemanticWorker;
use stats::open_links;
use words::WordWorker;

/// One thread's scratch space. The model given to it must suit the batch.
#[derive(Default)]
pub struct Worker {
    bunsetsu: BunsetsuWorker,
    words: WordWorker,
    semantic: SemanticWorker,
    pub stats: Stats,
    counts_links: bool,
}

impl Worker {
    pub fn counting(counts_links: bool) -> Self {
        Self { counts_links, ..Self::default() }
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
            self.stats.calls += self.bunsetsu.take_calls() + self.words.take_calls();
            self.stats.note_pass(open_before, batch);
        }
        outcome
    }
    /// Leaves every sentence with units, atoms and open links.
    pub fn featurize(&mut self, model: &Model, batch: &mut Batch, rechunk: bool) -> Result<()> {
        match &model.parser {
            Parser::Bunsetsu(parts) => {
                if self.bunsetsu.featurizer.featurize(parts, batch, rechunk)? {
                    batch.model = Some(model.id);
                }
                Ok(())
            }
            Parser::Words(_) => self.words.featurize(batch),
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
            Parser::Bunsetsu(parts) => {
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
            Parser::Words(parts) => worker.words.shift_reduce(parts, beam, batch),
        })
    }

    /// Makes each sentence one tree.
    pub fn complete(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        // The second pass is trained on what its own model's first pass leaves open.
        let is_ready = batch.stage >= Stage::Partial && batch.model == Some(model.id);
        let first_pass = if is_ready { Ok(()) } else { self.shift_reduce(model, batch, None) };
        let second_pass = self.counted(batch, |worker, batch| match &model.parser {
            Parser::Bunsetsu(parts) => worker.bunsetsu.complete(parts, batch),
            Parser::Words(parts) => worker.words.complete(parts, batch),
        });
        second_pass.and(first_pass)
    }

    /// Like [`Worker::complete`], around the links that the input came with.
    pub fn complete_keeping_links(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        self.featurize(model, batch, false)?;
        batch.model = Some(model.id);
        self.counted(batch, |worker, batch| match &model.parser {
            Parser::Bunsetsu(parts) => worker.bunsetsu.complete_keeping_links(parts, batch),
            Parser::Words(parts) => worker.words.complete_keeping_links(parts, batch),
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
            Parser::Bunsetsu(parts) if parts.algorithm == Algorithm::Relative => {
                batch.model = Some(model.id);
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
            Parser::Bunsetsu(parts) if parts.cases.is_some() => parts,
            Parser::Bunsetsu(_) => {
                return refuse(
                    batch,
                    "the model knows no cases; train it on a corpus that has <rel> tags or case labels",
                );
            }
            Parser::Words(_) => {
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

/// Cuts the batch before its first sentence that is not empty.
fn refuse(batch: &mut Batch, cause: &str) -> Result<()> {
    keep_until_fault(batch, |sentence| (!sentence.tokens().is_empty()).then(|| cause.into()))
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
