//! One training sentence, reduced to integers.

use std::collections::BTreeSet;
use std::fmt;

use bytemuck::Pod;

use crate::error::{Place, Result};
use crate::feature::{UnitAtoms, WordAtoms};
use crate::format::restore_fields;
use crate::sentence::{Batch, Link, Sentence, TagSet, TreeFault, Unit, check_tree};
use crate::stage::{Featurizer, has_atoms};

#[derive(Clone, Default)]
pub struct Example {
    pub words: Vec<WordAtoms>,
    pub units: Vec<Unit>,
    pub atoms: Vec<UnitAtoms>,
    pub links: Vec<Link>,
}

impl Example {
    /// Appends the example as its word and unit counts, then its arrays.
    pub fn store(&self, record: &mut Vec<u32>) {
        record.extend([self.words.len() as u32, self.units.len() as u32]);
        record.extend_from_slice(bytemuck::cast_slice(&self.words));
        record.extend_from_slice(bytemuck::cast_slice(&self.units));
        record.extend_from_slice(bytemuck::cast_slice(&self.atoms));
        record.extend_from_slice(bytemuck::cast_slice(&self.links));
    }

    pub fn load(&mut self, record: &[u32]) {
        fn take<'a, T: Pod>(items: &mut Vec<T>, count: u32, record: &'a [u32]) -> &'a [u32] {
            let (taken, rest) = record.split_at(count as usize * size_of::<T>() / size_of::<u32>());
            items.clear();
            items.extend_from_slice(bytemuck::cast_slice(taken));
            rest
        }
        let (words, units) = (record[0], record[1]);
        let rest = take(&mut self.words, words, &record[2..]);
        let rest = take(&mut self.units, units, rest);
        let rest = take(&mut self.atoms, units, rest);
        take(&mut self.links, units, rest);
    }
}

/// How many sentences were left out for one reason, and where the first was.
#[derive(Default)]
struct Skipped {
    count: u64,
    first: Option<Place>,
}

/// Turns batches into examples, counting the sentences that it leaves out.
#[derive(Default)]
pub struct Sieve {
    featurizer: Featurizer,
    example: Example,
    pub sentences: u64,
    pub links: u64,
    pub tag_sets: BTreeSet<TagSet>,
    skipped: [Skipped; REASONS.len()],
}

const REASONS: [&str; 4] = [
    "with no bunsetsu",
    "with a bunsetsu that has no head",
    "with a head that is not a later bunsetsu",
    "with crossing links",
];

/// An index into [`REASONS`].
fn reason_to_skip(sentence: &Sentence<'_>) -> Option<usize> {
    match check_tree(sentence.gold_links()) {
        Ok(()) => sentence.gold_links().is_empty().then_some(0),
        Err(TreeFault::Open(_)) => Some(1),
        Err(TreeFault::BadHead(_)) => Some(2),
        Err(TreeFault::Crossing(_)) => Some(3),
    }
}

impl Sieve {
    pub fn sift(
        &mut self,
        batch: &mut Batch,
        mut visit: impl FnMut(&Example) -> Result<()>,
    ) -> Result<()> {
        restore_fields(batch)?;
        if !has_atoms(batch) || !batch.sentences().all(|sentence| sentence.has_gold_units()) {
            self.featurizer.adopt_gold(batch)?;
        }
        for sentence in batch.sentences().filter(|sentence| !sentence.tokens().is_empty()) {
            if let Some(reason) = reason_to_skip(&sentence) {
                self.skipped[reason].count += 1;
                self.skipped[reason].first.get_or_insert_with(|| sentence.place());
                continue;
            }
            let Example { words, units, atoms, links } = &mut self.example;
            words.clear();
            words.extend(self.featurizer.words(&sentence).iter().map(|word| word.atoms));
            sentence.gold_units().clone_into(units);
            sentence.gold_links().clone_into(links);
            bytemuck::cast_slice(&batch.atoms)[sentence.unit_range()].clone_into(atoms);
            self.tag_sets.extend(batch.source.tag_set());
            self.sentences += 1;
            self.links += links.len() as u64 - 1;
            visit(&self.example)?;
        }
        Ok(())
    }
}

impl fmt::Display for Sieve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skipped: u64 = self.skipped.iter().map(|skipped| skipped.count).sum();
        write!(f, "sentences: {} used, {skipped} skipped", self.sentences)?;
        for (Skipped { count, first }, reason) in self.skipped.iter().zip(REASONS) {
            if let Some(place) = first {
                write!(f, "\n  {count} {reason}, the first at {place}")?;
            }
        }
        Ok(())
    }
}
