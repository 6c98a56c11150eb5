//! What blocks are made into, and how that is handed to a stage.

use std::borrow::Cow;

use super::recovery::Recovery;
use crate::error::Result;
use crate::format::{document_of, source_lines};
use crate::sentence::{AnyBatch, AnySentence, Unparsed, each_kind};
use crate::stage::TokenizeWorker;

/// One thread's buffers, which it keeps from block to block.
#[derive(Default)]
pub struct Scratch {
    pub(super) batch: Option<AnyBatch>,
    pub(super) tokenizer: TokenizeWorker,
}

/// What a block holds, in order.
pub enum Item<'a> {
    Batch(&'a mut AnyBatch),
    Unparsed(Unparsed),
}

/// Takes an item. If it fails on a batch, it leaves in it just the sentences that it finished.
pub trait Visit: FnMut(Item<'_>) -> Result<()> {}

impl<F: FnMut(Item<'_>) -> Result<()>> Visit for F {}

/// Gives the batch the ids of the job's file or stream number `part`.
pub(super) fn mark_part(batch: &mut AnyBatch, part: usize) {
    if part > 1 {
        each_kind!(AnyBatch, batch, batch => batch.id_prefix.insert_str(0, &format!("f{part}-")));
    }
}

/// Visits a batch and empties it. `done` counts the sentences that were finished.
pub(super) fn hand_on(
    batch: &mut AnyBatch,
    part: usize,
    done: &mut usize,
    visit: &mut impl Visit,
) -> Result<()> {
    if batch.is_empty() {
        return Ok(());
    }
    mark_part(batch, part);
    let (count, visited) = (batch.len(), visit(Item::Batch(batch)));
    *done += if visited.is_ok() { count } else { batch.len() };
    batch.truncate(0);
    visited
}

/// Hands on a batch's sentences one by one, after the first `done`.
pub(super) fn visit_singly(
    batch: &AnyBatch,
    done: usize,
    recovery: &Recovery,
    visit: &mut impl Visit,
) -> Result<()> {
    batch.sentences().skip(done).try_for_each(|sentence| {
        let Err(error) = visit(Item::Batch(&mut sentence.to_batch())) else { return Ok(()) };
        let document =
            each_kind!(AnySentence, &sentence, own => document_of(own)).map(Cow::into_owned);
        let (cause, (text, layout)) =
            (recovery.absorb_in(document.as_ref(), error)?, source_lines(&sentence));
        visit(Item::Unparsed(Unparsed {
            place: sentence.place(),
            layout,
            text: text.into(),
            cause,
            document,
        }))
    })
}
