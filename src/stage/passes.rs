//! What every kind of parser does, whatever scores its links.

use super::faults::{keep_listable, refuse};
use super::plan::Pass;
use super::stats::Stats;
use crate::error::Result;
use crate::model::Model;
use crate::parse::combine::Combination;
use crate::sentence::{Batch, Kind};

pub const NOT_RELATIVE: &str =
    "--combine needs a model from `train-stream --algorithm relative`; give it with -m";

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
    fn combine(
        &mut self,
        _: &Self::Parts,
        batch: &mut Batch<Self::Kind>,
        _: Combination,
    ) -> Result<()> {
        refuse(batch, NOT_RELATIVE)
    }
    /// The batch has the ordinary parse.
    fn list(&mut self, parts: &Self::Parts, batch: &mut Batch<Self::Kind>, count: usize);
    fn clear_lists(batch: &mut Batch<Self::Kind>);
    /// How many links are yet to be decided.
    fn open_links(batch: &Batch<Self::Kind>) -> usize;
    /// How often the weights have been asked since this was last called.
    fn take_calls(&mut self) -> u64;

    /// Runs a pass with the parts of a model, and counts what it did if there are `stats`.
    fn run(
        &mut self,
        (model, parts): (&Model, &Self::Parts),
        pass: Pass,
        batch: &mut Batch<Self::Kind>,
        stats: Option<&mut Stats>,
    ) -> Result<()> {
        Self::clear_lists(batch);
        let open_before = stats.is_some().then(|| Self::open_links(batch));
        let outcome = match pass {
            Pass::Listable(count) => return keep_listable(batch, count),
            Pass::Features { rechunk } => {
                let has_decided = self.featurize(parts, batch, rechunk)?;
                batch.model = has_decided.then_some(model.id).or(batch.model);
                return Ok(());
            }
            Pass::First { beam } => self.first_pass(parts, batch, beam),
            Pass::Second => self.second_pass(parts, batch),
            Pass::SecondWithProbabilities => self.second_pass_with_probabilities(parts, batch),
            Pass::BothKeepingLinks => self.both_passes_keeping_links(parts, batch),
            Pass::Combine(combination) => self.combine(parts, batch, combination),
            Pass::List(count) => {
                self.list(parts, batch, count);
                Ok(())
            }
        };
        batch.model = Some(model.id);
        if let Some((stats, open_before)) = stats.zip(open_before) {
            stats.note_pass(open_before as u64, Self::open_links(batch) as u64);
            stats.calls += self.take_calls();
        }
        outcome
    }
}
