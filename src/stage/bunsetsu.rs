//! Runs the two passes over a batch of bunsetsu.

use super::faults::{keep_until_fault, refuse};
use super::featurize::Featurizer;
use super::passes::{NOT_RELATIVE, Passes};
use crate::cpu::prefetch::warm;
use crate::error::Result;
use crate::feature::{Pairs, UnitAtoms, prefetch_meanings};
use crate::model::{Algorithm, BunsetsuParts};
use crate::parse::combine::Combination;
use crate::parse::{self, Judge, compare, nbest};
use crate::sentence::{Batch, Bunsetsu, Link, Sentence, Stage, check_partial_tree};

#[derive(Default)]
pub struct BunsetsuWorker {
    pub(super) featurizer: Featurizer,
    pairs: Pairs,
    stack: Vec<usize>,
    calls: u64,
}

fn has_link(links: &[Link]) -> bool {
    links.len() > 1
}

fn has_open_link(links: &[Link]) -> bool {
    links.iter().rev().skip(1).any(|link| link.head().is_none())
}

fn unusable_links(sentence: &Sentence<'_, Bunsetsu>) -> Option<String> {
    let fault = check_partial_tree(sentence.links()).err()?;
    Some(format!(
        "the links of this sentence cannot be kept: {fault}; correct that head, or leave it open"
    ))
}

fn lost_bunsetsu(sentence: &Sentence<'_, Bunsetsu>) -> Option<String> {
    (!sentence.gold_units().is_empty() && !sentence.has_gold_units()).then(|| {
        "this sentence's links cannot be kept, because its bunsetsu were replaced; drop --rechunk".into()
    })
}

impl Passes for BunsetsuWorker {
    type Kind = Bunsetsu;
    type Parts = BunsetsuParts;

    fn featurize(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch<Bunsetsu>,
        rechunk: bool,
    ) -> Result<bool> {
        self.featurizer.featurize(parts, batch, rechunk)
    }

    fn first_pass(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch<Bunsetsu>,
        beam: Option<u16>,
    ) -> Result<()> {
        let outcome = match beam {
            Some(2..) => {
                refuse(batch, "bunsetsu are not parsed with a beam; --beam is for CoNLL input")
            }
            _ => Ok(()),
        };
        self.each_sentence((parts, batch), has_link, |worker, judge, units, links| {
            worker.pairs.load(units);
            parse::first_pass(judge, &mut worker.pairs, links, &mut worker.stack);
        });
        batch.stage = Stage::Partial;
        outcome
    }

    fn second_pass(&mut self, parts: &BunsetsuParts, batch: &mut Batch<Bunsetsu>) -> Result<()> {
        self.featurizer.restore_atoms(batch)?;
        let outcome = keep_until_fault(batch, unusable_links);
        self.each_sentence((parts, batch), has_open_link, |worker, judge, units, links| {
            worker.pairs.load(units);
            worker.pairs.attach_all(links);
            compare::complete(judge, &mut worker.pairs, links);
        });
        batch.stage = Stage::Complete;
        outcome
    }

    fn second_pass_with_probabilities(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch<Bunsetsu>,
    ) -> Result<()> {
        let outcome = self.second_pass(parts, batch);
        self.each_sentence((parts, batch), has_link, |worker, judge, units, links| {
            worker.pairs.load(units);
            parse::probability::of_bunsetsu(judge, &mut worker.pairs, links);
        });
        outcome
    }

    fn both_passes_keeping_links(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch<Bunsetsu>,
    ) -> Result<()> {
        let same_units = keep_until_fault(batch, lost_bunsetsu);
        let Bunsetsu { trees, gold, .. } = &mut batch.analysis;
        for sentence in 0..trees.ends.len() {
            let (first, kept) =
                (trees.range_of(sentence).start, &gold.links[gold.range_of(sentence)]);
            trees.links[first..][..kept.len()].copy_from_slice(kept);
        }
        let outcome = keep_until_fault(batch, unusable_links).and(same_units);
        self.first_pass(parts, batch, None)?;
        self.second_pass(parts, batch).and(outcome)
    }

    fn combine(
        &mut self,
        parts: &BunsetsuParts,
        batch: &mut Batch<Bunsetsu>,
        combination: Combination,
    ) -> Result<()> {
        if parts.algorithm != Algorithm::Relative {
            return refuse(batch, NOT_RELATIVE);
        }
        self.featurizer.restore_atoms(batch)?;
        let outcome = keep_until_fault(batch, unusable_links);
        self.each_sentence((parts, batch), has_link, |worker, judge, units, links| {
            combination.apply(judge, &mut worker.pairs, units, links);
        });
        batch.stage = Stage::Complete;
        outcome
    }

    fn list(&mut self, parts: &BunsetsuParts, batch: &mut Batch<Bunsetsu>, count: usize) {
        let (mut judge, mut lists) = (Judge::new(parts), std::mem::take(&mut batch.analysis.lists));
        for sentence in batch.sentences() {
            self.pairs.load(UnitAtoms::of(&sentence));
            for tree in nbest::best_trees(&mut judge, &mut self.pairs, sentence.links(), count) {
                lists.push(sentence.index, tree.log_probability, tree.links);
            }
        }
        batch.analysis.trees.links = lists.chosen(std::iter::repeat_n(0, batch.len()));
        batch.analysis.lists = lists;
        self.calls += judge.calls;
    }

    fn clear_lists(batch: &mut Batch<Bunsetsu>) {
        batch.analysis.lists.clear();
    }

    /// The last bunsetsu needs none.
    fn open_links(batch: &Batch<Bunsetsu>) -> usize {
        let dependents =
            batch.sentences().flat_map(|sentence| sentence.links().iter().rev().skip(1));
        dependents.filter(|link| link.head().is_none()).count()
    }

    fn take_calls(&mut self) -> u64 {
        std::mem::take(&mut self.calls)
    }
}

impl BunsetsuWorker {
    /// Runs `parse` on the atoms and links of each sentence whose links are `wanted`.
    fn each_sentence(
        &mut self,
        (parts, batch): (&BunsetsuParts, &mut Batch<Bunsetsu>),
        wanted: impl Fn(&[Link]) -> bool,
        mut parse: impl FnMut(&mut Self, &mut Judge<'_>, &[UnitAtoms], &mut [Link]),
    ) {
        let (mut judge, Bunsetsu { trees, atoms, .. }) = (Judge::new(parts), &mut batch.analysis);
        let all = (0..trees.ends.len()).map(|sentence| trees.range_of(sentence));
        let (sentences, atoms) = (
            Vec::from_iter(all.filter(|units| wanted(&trees.links[units.clone()]))),
            bytemuck::cast_slice(atoms),
        );
        warm(parts.links.weights(), sentences.len());
        for (index, units) in sentences.iter().enumerate() {
            sentences.get(index + 1).inspect(|&next| prefetch_meanings(&atoms[next.clone()]));
            parse(self, &mut judge, &atoms[units.clone()], &mut trees.links[units.clone()]);
        }
        self.calls += judge.calls;
    }
}
