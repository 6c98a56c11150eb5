//! Cuts a batch before a sentence that a stage cannot take.

use crate::error::{Error, Result};
use crate::sentence::{AnyBatch, Batch, Kind, Sentence, each_kind};

/// Cuts the batch before the first sentence that `find_fault` objects to.
pub fn keep_until_fault<K: Kind>(
    batch: &mut Batch<K>,
    find_fault: impl Fn(&Sentence<'_, K>) -> Option<String>,
) -> Result<()> {
    let error_in = |sentence| Some((sentence, find_fault(&sentence)?));
    let Some((sentence, cause)) = batch.sentences().find_map(error_in) else { return Ok(()) };
    let (index, error) = (sentence.index, sentence.place().error(cause));
    batch.truncate(index);
    Err(error)
}

/// Cuts the batch before a sentence whose list would be too large.
pub fn keep_listable<K: Kind>(batch: &mut Batch<K>, count: usize) -> Result<()> {
    const MOST_LINKS: usize = 500_000;
    keep_until_fault(batch, |sentence| {
        let most = MOST_LINKS / sentence.len().max(1);
        (count > most).then(|| {
            format!("a sentence this long can have a list of {most} at most; lower --nbest")
        })
    })
}

/// Cuts the batch before its first sentence that is not empty, for a cause that the next would meet too.
pub fn refuse<K: Kind>(batch: &mut Batch<K>, cause: &str) -> Result<()> {
    keep_until_fault(batch, |sentence| (!sentence.is_empty()).then(|| cause.into()))
        .map_err(Error::into_refusal)
}

pub fn refuse_any(batch: &mut AnyBatch, cause: &str) -> Result<()> {
    each_kind!(AnyBatch, batch, batch => refuse(batch, cause))
}
