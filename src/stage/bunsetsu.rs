//! Runs the two passes of bilateral parsing over a batch.

use super::{Featurizer, keep_until_fault};
use crate::error::Result;
use crate::feature::{Pairs, UnitAtoms};
use crate::model::Parts;
use crate::parse::shift_reduce::{self, Stack};
use crate::parse::{Judge, compare};
use crate::sentence::{Batch, Sentence, Stage, check_partial_tree};

#[derive(Default)]
pub struct BunsetsuWorker {
    pub featurizer: Featurizer,
    pairs: Pairs,
    stack: Stack,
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

impl BunsetsuWorker {
    pub fn shift_reduce(&mut self, parts: &Parts, batch: &mut Batch) -> Result<()> {
        self.featurizer.featurize(parts, batch, false)?;
        self.first_pass(parts, batch);
        Ok(())
    }

    pub fn complete(&mut self, parts: &Parts, batch: &mut Batch) -> Result<()> {
        self.featurizer.restore_atoms(batch)?;
        let outcome = keep_until_fault(batch, unusable_links);
        self.second_pass(parts, batch);
        outcome
    }

    pub fn complete_keeping_links(&mut self, parts: &Parts, batch: &mut Batch) -> Result<()> {
        self.featurizer.featurize(parts, batch, false)?;
        let same_units = keep_until_fault(batch, lost_bunsetsu);
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let (first, gold) = (sentence.unit_range().start, sentence.gold_range());
            batch.links[first..][..gold.len()].copy_from_slice(&batch.gold_links[gold]);
        }
        let outcome = keep_until_fault(batch, unusable_links).and(same_units);
        self.first_pass(parts, batch);
        self.second_pass(parts, batch);
        outcome
    }

    fn first_pass(&mut self, parts: &Parts, batch: &mut Batch) {
        let mut judge = Judge::new(parts);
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
        batch.stage = Stage::Partial;
    }

    fn second_pass(&mut self, parts: &Parts, batch: &mut Batch) {
        let mut judge = Judge::new(parts);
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
