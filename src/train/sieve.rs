//! Turns batches into training records, and counts the sentences that it leaves out.

use std::collections::BTreeSet;
use std::fmt;

use super::trainer::{Made, Records, Trainer};
use crate::error::{Occurrences, Result};
use crate::model::{KnownTags, for_each_tag};
use crate::sentence::{AnyBatch, TagSet};

#[derive(Default)]
pub struct Sieve {
    pub sentences: u64,
    /// Whether some sentence had more than one unit.
    pub has_links: bool,
    pub tag_sets: BTreeSet<TagSet>,
    pub tags: KnownTags,
    /// Each reason, in the order that they first arose.
    skipped: Vec<(&'static str, Occurrences)>,
}

impl Sieve {
    pub fn sift(
        &mut self,
        batch: &mut AnyBatch,
        trainer: &mut dyn Trainer,
        mut visit: impl FnMut(&mut dyn Trainer, &[u32]) -> Result<()>,
    ) -> Result<()> {
        if batch.first_with_tokens().is_none() {
            return Ok(());
        }
        let tag_set = batch.learned_tag_set();
        for_each_tag(batch, usize::MAX, |column, tag| self.tags.insert(column, tag));
        let mut take = |trainer: &mut dyn Trainer, place, made| match made {
            Made::Skipped(reason) => {
                let known = self.skipped.iter().position(|skipped| skipped.0 == reason);
                let index = known.unwrap_or_else(|| {
                    self.skipped.push((reason, Occurrences::default()));
                    self.skipped.len() - 1
                });
                self.skipped[index].1.note(place);
                Ok(())
            }
            Made::Record(record, units) => {
                self.tag_sets.insert(tag_set);
                self.sentences += 1;
                self.has_links |= units > 1;
                visit(trainer, &record)
            }
        };
        trainer.record(batch, &mut Records { take: &mut take })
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
