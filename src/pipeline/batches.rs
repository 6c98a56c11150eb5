//! An input's batches one after another, for jobs that cannot be spread over threads.

use super::input::{Blocks, Input};
use super::item::{Item, Scratch};
use crate::error::Result;
use crate::format::restore_any_tokens;
use crate::sentence::{AnyBatch, Unparsed, each_kind};

/// A batch with its tokens, or a sentence that was passed over.
pub type Parsed = std::result::Result<AnyBatch, Unparsed>;

pub struct Batches {
    blocks: Blocks<'static>,
    scratch: Scratch,
    spare: Option<AnyBatch>,
    /// Last first.
    ready: Vec<Result<Parsed>>,
    /// What the closing message says became of the unparsed sentences.
    fate: &'static str,
}

impl Batches {
    pub fn new(input: Input) -> Self {
        Self {
            blocks: input.blocks(),
            scratch: Scratch::default(),
            spare: None,
            ready: Vec::new(),
            fate: "skipped",
        }
    }

    /// Takes back a batch that has been used, to refill its memory.
    pub fn recycle(&mut self, batch: AnyBatch) {
        self.spare = Some(batch);
    }

    /// Unlike the iterator, this gives the unparsed sentences too.
    pub fn next_or_unparsed(&mut self) -> Option<Result<Parsed>> {
        self.fate = "that could not be scored";
        self.advance()
    }

    fn advance(&mut self) -> Option<Result<Parsed>> {
        let recovery = self.blocks.input.recovery.clone();
        while self.ready.is_empty() {
            let outcome = self.blocks.next_block().transpose()?.and_then(|block| {
                block.for_each_item(&mut self.scratch, &recovery, |item: Item<'_>| {
                    self.ready.push(Ok(match item {
                        Item::Unparsed(sentence) => Err(sentence),
                        Item::Batch(batch) => {
                            restore_any_tokens(batch)?;
                            let new = || each_kind!(AnyBatch, &*batch, batch => AnyBatch::new(&batch.origin, batch.layout));
                            let spare = self.spare.take().unwrap_or_else(new);
                            Ok(std::mem::replace(batch, spare))
                        }
                    }));
                    Ok(())
                })
            });
            self.ready.extend(outcome.err().map(Err));
            self.ready.reverse();
        }
        self.ready.pop()
    }
}

impl Iterator for Batches {
    type Item = Result<AnyBatch>;

    fn next(&mut self) -> Option<Result<AnyBatch>> {
        std::iter::from_fn(|| self.advance()).find_map(|next| next.map(Parsed::ok).transpose())
    }
}

impl Drop for Batches {
    fn drop(&mut self) {
        self.blocks.input.recovery.report(self.fate);
    }
}
