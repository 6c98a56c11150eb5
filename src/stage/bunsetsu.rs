//! Runs the two passes over a batch of bunsetsu.

use super::{Featurizer, keep_until_fault};
use crate::error::Result;
use crate::feature::{Pairs, UnitAtoms};
use crate::model::BunsetsuParts;
use crate::parse::combine::Combination;
use crate::parse::{self, Judge, compare, nbest};
use crate::sentence::{Batch, Link, Sentence, Stage, check_partial_tree};

#[derive(Default)]
pub struct BunsetsuWorker {
    pub featurizer: Featurizer,
    pairs: Pairs,
    stack: Vec<usize>,
    calls: u64,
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
    pub fn take_calls(&mut self) -> u64 {
        std::mem::take(&mut self.calls)
    }

    pub fn complete(&mut self, parts: &BunsetsuParts, batch: &mut Batch) -> Result<()> {
        self.featurizer.restore_atoms(batch)?;
        let outcome = keep_until_fault(batch, unusable_links);
        self.second_pass(parts, batch);
        outcome
    }

    pub fn complete_keeping_links(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch,
    ) -> Result<()> {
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

    pub fn combine(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch,
        combination: Combination,
    ) -> Result<()> {
        self.featurizer.restore_atoms(batch)?;
        let outcome = keep_until_fault(batch, unusable_links);
        self.each_sentence(parts, batch, |worker, judge, units, links| {
            combination.apply(judge, &mut worker.pairs, units, links);
        });
        batch.stage = Stage::Complete;
        outcome
    }

    pub fn give_probabilities(&mut self, parts: &BunsetsuParts, batch: &mut Batch) {
        self.each_sentence(parts, batch, |worker, judge, units, links| {
            worker.pairs.load(units);
            parse::probability::of_bunsetsu(judge, &mut worker.pairs, links);
        });
    }

    /// The batch has the ordinary parse.
    pub fn list(&mut self, parts: &BunsetsuParts, batch: &mut Batch, count: usize) {
        let mut judge = Judge::new(parts);
        for index in 0..batch.len() {
            let units = batch.sentence(index).unit_range();
            self.pairs.load(UnitAtoms::of(&batch.sentence(index)));
            for tree in nbest::best_trees(&mut judge, &mut self.pairs, &batch.links[units], count) {
                batch.lists.push(index, tree.log_probability, tree.links);
            }
        }
        self.calls += judge.calls;
    }

    /// Runs `parse` on the atoms and links of each sentence that has a link to decide.
    fn each_sentence(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch,
        mut parse: impl FnMut(&mut Self, &mut Judge<'_>, &[UnitAtoms], &mut [Link]),
    ) {
        let mut judge = Judge::new(parts);
        for index in 0..batch.len() {
            let units = batch.sentence(index).unit_range();
            if units.len() > 1 {
                let atoms = &bytemuck::cast_slice(&batch.atoms)[units.clone()];
                parse(self, &mut judge, atoms, &mut batch.links[units]);
            }
        }
        self.calls += judge.calls;
    }

    pub fn first_pass(&mut self, parts: &BunsetsuParts, batch: &mut Batch) {
        self.each_sentence(parts, batch, |worker, judge, units, links| {
            worker.pairs.load(units);
            parse::first_pass(judge, &mut worker.pairs, links, &mut worker.stack);
        });
        batch.stage = Stage::Partial;
    }

    fn second_pass(&mut self, parts: &BunsetsuParts, batch: &mut Batch) {
        self.each_sentence(parts, batch, |worker, judge, units, links| {
            if links.iter().rev().skip(1).any(|link| link.head().is_none()) {
                worker.pairs.load(units);
                worker.pairs.attach_all(links);
                compare::complete(judge, &mut worker.pairs, links);
            }
        });
        batch.stage = Stage::Complete;
    }
}
