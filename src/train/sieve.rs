//! Turns batches into training records, and counts the sentences that it leaves out.

use std::collections::BTreeSet;
use std::fmt;

use super::Trainer;
use crate::error::{Place, Result};
use crate::sentence::{Batch, TagSet};

/// How many sentences were left out for one reason, and where the first was.
struct Skipped {
    reason: &'static str,
    count: u64,
    first: Place,
}

#[derive(Default)]
pub struct Sieve {
    pub sentences: u64,
    /// Whether some sentence had more than one unit.
    pub has_links: bool,
    pub tag_sets: BTreeSet<TagSet>,
    skipped: Vec<Skipped>,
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
                match self.skipped.iter_mut().find(|skipped| skipped.reason == reason) {
                    Some(skipped) => skipped.count += 1,
                    None => {
                        self.skipped.push(Skipped { reason, count: 1, first: sentence.place() })
                    }
                }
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
        let skipped: u64 = self.skipped.iter().map(|skipped| skipped.count).sum();
        write!(f, "sentences: {} used, {skipped} skipped", self.sentences)?;
        self.skipped.iter().try_for_each(|Skipped { reason, count, first }| {
            write!(f, "\n  {count} {reason}, the first at {first}")
        })
    }
}
