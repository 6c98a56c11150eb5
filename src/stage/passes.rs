//! The order of a parser's passes, which is the same for bunsetsu and for words.

use super::faults::keep_listable;
use super::stats::Stats;
use crate::error::Result;
use crate::sentence::{Batch, Kind, ModelId, Stage};

/// How far a stage takes a batch.
#[derive(Clone, Copy)]
pub enum Goal {
    /// Every sentence has units, atoms and open links.
    Features {
        rechunk: bool,
    },
    /// The sure links are decided. `beam` overrides that of a model of words.
    SureLinks {
        beam: Option<u16>,
    },
    Trees,
    /// Trees, in which each score is the probability that its link is right.
    Probabilities,
    /// Trees around the links that the input came with.
    TreesKeepingLinks,
    /// A list of so many best trees, of which the first is the sentence's own.
    Lists(usize),
}

/// One kind of parser, with its scratch space.
pub trait Passes {
    type Kind: Kind;
    /// What it needs of a model.
    type Parts;

    /// Says whether the model decided anything.
    fn featurize(
        &mut self,
        parts: &Self::Parts,
        batch: &mut Batch<Self::Kind>,
        rechunk: bool,
    ) -> Result<bool>;
    fn first_pass(
        &mut self,
        parts: &Self::Parts,
        batch: &mut Batch<Self::Kind>,
        beam: Option<u16>,
    ) -> Result<()>;
    /// Completes what the first pass of the same model left.
    fn second_pass(&mut self, parts: &Self::Parts, batch: &mut Batch<Self::Kind>) -> Result<()>;
    fn second_pass_with_probabilities(
        &mut self,
        parts: &Self::Parts,
        batch: &mut Batch<Self::Kind>,
    ) -> Result<()>;
    fn both_passes_keeping_links(
        &mut self,
        parts: &Self::Parts,
        batch: &mut Batch<Self::Kind>,
    ) -> Result<()>;
    /// The batch has the ordinary parse.
    fn list(&mut self, parts: &Self::Parts, batch: &mut Batch<Self::Kind>, count: usize);
    fn clear_lists(batch: &mut Batch<Self::Kind>);
    /// How many links are yet to be decided.
    fn open_links(batch: &Batch<Self::Kind>) -> usize;
    /// How often the weights have been asked since this was last called.
    fn take_calls(&mut self) -> u64;
}

/// A parser at work with one model.
pub struct Parsing<'a, P: Passes> {
    pub passes: &'a mut P,
    pub parts: &'a P::Parts,
    pub model: ModelId,
    /// Where links are counted, if they are.
    pub stats: Option<&'a mut Stats>,
}

impl<P: Passes> Parsing<'_, P> {
    pub fn reach(&mut self, goal: Goal, batch: &mut Batch<P::Kind>) -> Result<()> {
        P::clear_lists(batch);
        match goal {
            Goal::Features { rechunk } => {
                if self.passes.featurize(self.parts, batch, rechunk)? {
                    batch.model = Some(self.model);
                }
                Ok(())
            }
            Goal::SureLinks { beam } => {
                self.passes.featurize(self.parts, batch, false)?;
                self.run(batch, |passes, parts, batch| passes.first_pass(parts, batch, beam))
            }
            Goal::Trees => {
                let first = self.ensure_sure_links(batch, batch.stage >= Stage::Partial);
                self.run(batch, P::second_pass).and(first)
            }
            Goal::Probabilities => {
                let first = self.ensure_sure_links(batch, batch.stage == Stage::Partial);
                self.run(batch, P::second_pass_with_probabilities).and(first)
            }
            Goal::TreesKeepingLinks => {
                self.passes.featurize(self.parts, batch, false)?;
                self.run(batch, P::both_passes_keeping_links)
            }
            Goal::Lists(count) => {
                let listable = keep_listable(batch, count);
                let parsed = self.reach(Goal::Trees, batch).and(listable);
                self.passes.list(self.parts, batch, count);
                if let Some(stats) = &mut self.stats {
                    stats.calls += self.passes.take_calls();
                }
                parsed
            }
        }
    }

    /// The second pass is trained on what its own model's first pass leaves open.
    fn ensure_sure_links(&mut self, batch: &mut Batch<P::Kind>, has_some: bool) -> Result<()> {
        if has_some && batch.model == Some(self.model) {
            Ok(())
        } else {
            self.reach(Goal::SureLinks { beam: None }, batch)
        }
    }

    /// Runs a pass over a batch that has its units, and counts what it did.
    pub fn run(
        &mut self,
        batch: &mut Batch<P::Kind>,
        pass: impl FnOnce(&mut P, &P::Parts, &mut Batch<P::Kind>) -> Result<()>,
    ) -> Result<()> {
        batch.model = Some(self.model);
        let Some(stats) = &mut self.stats else { return pass(self.passes, self.parts, batch) };
        let open_before = P::open_links(batch);
        let outcome = pass(self.passes, self.parts, batch);
        stats.note_pass(open_before as u64, P::open_links(batch) as u64);
        stats.calls += self.passes.take_calls();
        outcome
    }
}
