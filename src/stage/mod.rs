//! The pipeline's stages as they act on a batch. Each first does whatever the stages before it
//! have left undone, so any of them can be given text. After an error, the batch holds the
//! finished sentences before the bad one.

mod bunsetsu;
mod coordination;
mod featurize;
pub mod words;

pub use coordination::Coordination;
pub use featurize::{Featurizer, has_atoms};

use crate::error::Result;
use crate::model::{Model, Parser};
use crate::sentence::{Batch, Sentence, Stage};
use bunsetsu::BunsetsuWorker;
use words::WordWorker;

/// One thread's scratch space. The model given to it must suit the batch.
#[derive(Default)]
pub struct Worker {
    bunsetsu: BunsetsuWorker,
    words: WordWorker,
}

impl Worker {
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
        batch.model = Some(model.id);
        match &model.parser {
            Parser::Bunsetsu(parts) => {
                let has_beam = |sentence: &Sentence<'_>| {
                    beam.is_some_and(|width| width > 1) && !sentence.tokens().is_empty()
                };
                let outcome = keep_until_fault(batch, |sentence| {
                    has_beam(sentence).then(|| {
                        "bunsetsu are not parsed with a beam; --beam is for CoNLL input".into()
                    })
                });
                self.bunsetsu.shift_reduce(parts, batch).and(outcome)
            }
            Parser::Words(parts) => self.words.shift_reduce(parts, beam, batch),
        }
    }

    /// Makes each sentence one tree.
    pub fn complete(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        // The second pass is trained on what its own model's first pass leaves open.
        let is_ready = batch.stage >= Stage::Partial && batch.model == Some(model.id);
        let first_pass = if is_ready { Ok(()) } else { self.shift_reduce(model, batch, None) };
        let second_pass = match &model.parser {
            Parser::Bunsetsu(parts) => self.bunsetsu.complete(parts, batch),
            Parser::Words(parts) => self.words.complete(parts, batch),
        };
        second_pass.and(first_pass)
    }

    /// Like [`Worker::complete`], around the links that the input came with.
    pub fn complete_keeping_links(&mut self, model: &Model, batch: &mut Batch) -> Result<()> {
        batch.model = Some(model.id);
        match &model.parser {
            Parser::Bunsetsu(parts) => self.bunsetsu.complete_keeping_links(parts, batch),
            Parser::Words(parts) => self.words.complete_keeping_links(parts, batch),
        }
    }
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
