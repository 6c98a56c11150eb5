//! Runs the two passes over a batch.

use super::Worker;
use crate::error::Result;
use crate::feature::UnitAtoms;
use crate::parse::{Judge, compare, shift_reduce};
use crate::sentence::{Batch, Sentence, Stage, check_partial_tree};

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

fn unusable_links(sentence: &Sentence<'_>) -> Option<String> {
    let fault = check_partial_tree(sentence.links()).err()?;
    Some(format!(
        "the links of this sentence cannot be kept: {fault}; correct that head, or leave it open"
    ))
}

fn lost_bunsetsu(sentence: &Sentence<'_>) -> Option<String> {
    (!sentence.gold_units().is_empty() && !sentence.has_gold_units()).then(|| {
        "this sentence's links cannot be kept, because its bunsetsu were replaced; drop --rechunk".into()
    })
}

impl Worker {
    /// Decides the sure links, and leaves the rest open.
    pub fn shift_reduce(&mut self, batch: &mut Batch) -> Result<()> {
        self.featurize(batch, false)?;
        self.first_pass(batch);
        Ok(())
    }

    /// Makes each sentence one tree. After an error, the batch holds the trees before it.
    pub fn complete(&mut self, batch: &mut Batch) -> Result<()> {
        // The comparing pass is trained on what the first pass leaves open with the same weights.
        let outcome = if batch.stage < Stage::Partial || batch.model != Some(self.model.id) {
            self.shift_reduce(batch)
        } else {
            self.restore_atoms(batch)?;
            keep_until_fault(batch, unusable_links)
        };
        self.second_pass(batch);
        outcome
    }

    /// Like [`Worker::complete`], around the links that the input came with.
    pub fn complete_keeping_links(&mut self, batch: &mut Batch) -> Result<()> {
        self.featurize(batch, false)?;
        let same_units = keep_until_fault(batch, lost_bunsetsu);
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let (first, gold) = (sentence.unit_range().start, sentence.gold_range());
            batch.links[first..][..gold.len()].copy_from_slice(&batch.gold_links[gold]);
        }
        let outcome = keep_until_fault(batch, unusable_links).and(same_units);
        self.first_pass(batch);
        self.second_pass(batch);
        outcome
    }

    fn first_pass(&mut self, batch: &mut Batch) {
        let mut judge = Judge::new(&self.model.parts);
        for index in 0..batch.len() {
            let units = batch.sentence(index).unit_range();
            if units.len() > 1 {
                self.pairs.load(&bytemuck::cast_slice::<_, UnitAtoms>(&batch.atoms)[units.clone()]);
                shift_reduce::decide(
                    &mut judge,
                    &mut self.pairs,
                    &mut batch.links[units],
                    &mut self.stack,
                );
            }
        }
        (batch.stage, batch.model) = (Stage::Partial, Some(self.model.id));
    }

    fn second_pass(&mut self, batch: &mut Batch) {
        let mut judge = Judge::new(&self.model.parts);
        for index in 0..batch.len() {
            let units = batch.sentence(index).unit_range();
            let links = &mut batch.links[units.clone()];
            if links.iter().rev().skip(1).all(|link| link.head().is_some()) {
                continue;
            }
            self.pairs.load(&bytemuck::cast_slice::<_, UnitAtoms>(&batch.atoms)[units]);
            for (dependent, link) in links.iter().enumerate() {
                self.pairs.attach(dependent, *link);
            }
            compare::complete(&mut judge, &mut self.pairs, links);
        }
        batch.stage = Stage::Complete;
    }
}
