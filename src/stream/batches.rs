//! An input's batches one after another, for jobs that cannot be spread over threads.

use super::Input;
use crate::error::Result;
use crate::sentence::Batch;

pub struct Batches {
    input: Input,
    scratch: Batch,
    spare: Option<Batch>,
    /// Last first.
    ready: Vec<Result<Batch>>,
    keeps_unparsed: bool,
}

impl Batches {
    /// Leaves out the sentences that are marked as unparsed.
    pub fn new(input: Input) -> Self {
        Self {
            input,
            scratch: Batch::default(),
            spare: None,
            ready: Vec::new(),
            keeps_unparsed: false,
        }
    }

    pub fn with_unparsed(input: Input) -> Self {
        let mut batches = Self::new(input);
        batches.keeps_unparsed = true;
        batches
    }

    /// Takes back a batch that has been used, to refill its memory.
    pub fn recycle(&mut self, batch: Batch) {
        self.spare = Some(batch);
    }
}

impl Iterator for Batches {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Result<Batch>> {
        let recovery = self.input.recovery.clone();
        while self.ready.is_empty() {
            let outcome = self.input.next_block().transpose()?.and_then(|block| {
                block.for_each_batch(&mut self.scratch, &recovery, |batch: &mut Batch| {
                    if batch.fault.is_none() || self.keeps_unparsed {
                        self.ready.push(Ok(std::mem::replace(
                            batch,
                            self.spare.take().unwrap_or_default(),
                        )));
                    }
                    Ok(())
                })
            });
            self.ready.extend(outcome.err().map(Err));
            self.ready.reverse();
        }
        self.ready.pop()
    }
}

impl Drop for Batches {
    fn drop(&mut self) {
        self.input.recovery.report(if self.keeps_unparsed {
            "that could not be scored"
        } else {
            "skipped"
        });
    }
}
