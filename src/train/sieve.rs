//! Turns batches into training records, and counts the sentences that it leaves out.

use std::collections::BTreeSet;
use std::fmt;

use super::Trainer;
use crate::error::{Occurrences, Result};
use crate::sentence::{Batch, TagSet};

#[derive(Default)]
pub struct Sieve {
    pub sentences: u64,
    /// Whether some sentence had more than one unit.
    pub has_links: bool,
    pub tag_sets: BTreeSet<TagSet>,
    /// Each reason, in the order that they first arose.
    skipped: Vec<(&'static str, Occurrences)>,
    record: Vec<u32>,
}

impl Sieve {
    pub fn sift(
        &mut self,
        batch: &mut Batch,
        trainer: &mut dyn Trainer,
        mut visit: impl FnMut(&mut dyn Trainer, &[u32]) -> Result<()>,
    ) -> Result<()> {
        let Some(first) = batch.sentences().find(|sentence| !sentence.tokens().is_empty()) else {
            return Ok(());
        };
        if let Some(cause) = trainer.refusal(batch.source) {
            return Err(first.place().refusal(cause));
        }
        trainer.prepare(batch)?;
        for sentence in batch.sentences().filter(|sentence| !sentence.tokens().is_empty()) {
            self.record.clear();
            if let Some(reason) = trainer.record(&sentence, &mut self.record)? {
                let known = self.skipped.iter().position(|skipped| skipped.0 == reason);
                let index = known.unwrap_or_else(|| {
                    self.skipped.push((reason, Occurrences::default()));
                    self.skipped.len() - 1
                });
                self.skipped[index].1.note(sentence.place());
                continue;
            }
            self.tag_sets.insert(batch.source.tag_set());
            self.sentences += 1;
            self.has_links |= sentence.units().len() > 1;
            visit(trainer, &self.record)?;
        }
        Ok(())
    }
}

impl fmt::Display for Sieve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skipped: u64 = self.skipped.iter().map(|skipped| skipped.1.count).sum();
        write!(f, "sentences: {} used, {skipped} skipped", self.sentences)?;
        self.skipped.iter().try_for_each(|(reason, Occurrences { count, first })| {
            first
                .iter()
                .try_for_each(|first| write!(f, "\n  {count} {reason}, the first at {first}"))
        })
    }
}
