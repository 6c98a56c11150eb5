//! What every trainer does, and what they share.

use crate::error::{Error, Place, Result};
use crate::model::Model;
use crate::sentence::{AnyBatch, Batch, Kind, Sentence};

/// Learns one part of a model. Between epochs a sentence is kept as a record of integers.
pub trait Trainer {
    /// Makes a record of each sentence that has tokens, or gives the reason to skip it. Called once
    /// a batch.
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()>;
    /// Whether it can learn only once it has made every record.
    fn needs_whole_corpus(&self) -> bool {
        false
    }

    /// Stops giving the labels of the model that it goes on from, if no record has had them.
    fn forget_unseen_labels(&mut self) {}

    /// For each of its labels of links, whether a record has had it. New ones come last.
    fn seen_labels(&self) -> Vec<bool> {
        Vec::new()
    }

    /// Called after the last record is made.
    fn end_corpus(&mut self) -> Result<()> {
        Ok(())
    }

    fn learn(&mut self, record: &[u32], epoch: u32, rng: &mut fastrand::Rng);
    /// All that [`Trainer::learn`] changes. The rest is made again by [`Trainer::record`].
    fn state(&mut self) -> Vec<&mut [u8]>;
    /// What to tell the user about the corpus, once it has been read.
    fn remark(&self) -> Option<String> {
        None
    }

    /// Puts the weights so far into a model.
    fn install(&self, model: &mut Model);
}

/// Takes `count` items from the front of a record.
pub fn take<'a, T: bytemuck::Pod>(record: &mut &'a [u32], count: u32) -> &'a [T] {
    let taken;
    (taken, *record) = record.split_at(count as usize * size_of::<T>() / size_of::<u32>());
    bytemuck::cast_slice(taken)
}

/// Appends text to a record.
pub fn store_text(record: &mut Vec<u32>, text: &str) {
    record.push(text.len() as u32);
    let start = record.len();
    record.resize(start + text.len().div_ceil(size_of::<u32>()), 0);
    bytemuck::cast_slice_mut(&mut record[start..])[..text.len()].copy_from_slice(text.as_bytes());
}

pub fn take_text<'a>(record: &mut &'a [u32]) -> &'a str {
    let length = take::<u32>(record, 1)[0];
    let padded: &[u32] = take(record, length.div_ceil(size_of::<u32>() as u32));
    str::from_utf8(&bytemuck::cast_slice(padded)[..length as usize]).expect("it was stored as text")
}

/// Why a parser of another kind cannot learn from a batch.
pub fn parser_refusal(batch: &AnyBatch) -> Error {
    refusal(
        batch,
        match batch {
            AnyBatch::Tags(_) => "CoNLL-2000 columns hold no trees; add --task chunk",
            _ => "one model cannot learn both bunsetsu and CoNLL words",
        },
    )
}

pub fn refusal(batch: &AnyBatch, cause: &str) -> Error {
    batch.first_with_tokens().unwrap_or(batch.sentence(0)).place().refusal(cause)
}

/// What a trainer makes of one sentence.
pub enum Made {
    /// Its record, and how many units it has.
    Record(Vec<u32>, usize),
    /// Why it is skipped, worded to follow a count of sentences.
    Skipped(&'static str),
}

/// Takes what a trainer makes of a batch's sentences.
pub struct Records<'a> {
    pub take: &'a mut dyn FnMut(&mut dyn Trainer, Place, Made) -> Result<()>,
}

impl Records<'_> {
    /// A record is taken before the next is made, since making one may add to the trainer's labels.
    pub fn make<K: Kind, T: Trainer>(
        &mut self,
        trainer: &mut T,
        batch: &Batch<K>,
        make: impl Fn(&mut T, &Sentence<'_, K>) -> Result<Made>,
    ) -> Result<()> {
        batch
            .sentences()
            .filter(|sentence| !sentence.is_empty() && !sentence.is_document_mark())
            .try_for_each(|sentence| {
                let made = make(trainer, &sentence)?;
                (self.take)(trainer, sentence.place(), made)
            })
    }
}
