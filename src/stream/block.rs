//! A block: bytes that hold whole sentences, cut from the input but not yet understood.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Input, frame};
use crate::error::{Place, Result};
use crate::format::{jsonl, read_plain_line, read_text};
use crate::sentence::{Batch, Source};

#[derive(Clone, Copy)]
pub enum Content {
    Text(Source),
    Plain,
    JsonLines,
    Frame { has_our_atoms: bool },
}

pub struct Block<'a> {
    pub content: Content,
    pub origin: Arc<str>,
    pub first_line: u64,
    pub bytes: Cow<'a, [u8]>,
}

impl Block<'_> {
    pub fn into_owned(self) -> Block<'static> {
        Block { bytes: self.bytes.into_owned().into(), ..self }
    }

    /// The lines that are not blank, with their numbers.
    pub fn lines(&self) -> impl Iterator<Item = (&[u8], u64)> {
        let lines = self.bytes.split(|&byte| byte == b'\n').zip(self.first_line..);
        lines.filter(|(line, _)| !line.trim_ascii().is_empty())
    }

    /// Hands the block's sentences to `visit` in batches. Those before a bad one are still handed on.
    pub fn for_each_batch(
        &self,
        batch: &mut Batch,
        mut visit: impl FnMut(&mut Batch) -> Result<()>,
    ) -> Result<()> {
        let outcome = match self.content {
            Content::Text(source) => {
                batch.reset(&self.origin, source);
                read_text(batch, &self.bytes, self.first_line)
            }
            Content::Plain => {
                batch.reset(&self.origin, Source::Conll);
                let mut scratch = Vec::new();
                self.lines().try_for_each(|(line, number)| {
                    read_plain_line(batch, line, number, &mut scratch)
                })
            }
            Content::Frame { has_our_atoms } => {
                frame::decode(&self.bytes, batch)
                    .map_err(|cause| Place::file(&self.origin).error(cause))?;
                if !has_our_atoms {
                    batch.atoms.clear();
                }
                Ok(())
            }
            Content::JsonLines => {
                batch.reset(&self.origin, Source::default());
                self.lines().try_for_each(|(line, number)| {
                    while !jsonl::read_line(batch, line, number)? {
                        let visited = visit(batch);
                        batch.reset(&self.origin, Source::default());
                        visited?;
                    }
                    Ok(())
                })
            }
        };
        if !batch.is_empty() {
            visit(batch)?;
        }
        outcome
    }
}

/// An input's batches one after another, for jobs that cannot be spread over threads.
pub struct Batches {
    input: Input,
    scratch: Batch,
    spare: Option<Batch>,
    /// Last first.
    ready: Vec<Result<Batch>>,
}

impl Batches {
    pub fn new(input: Input) -> Self {
        Self { input, scratch: Batch::default(), spare: None, ready: Vec::new() }
    }

    /// Takes back a batch that has been used, to refill its memory.
    pub fn recycle(&mut self, batch: Batch) {
        self.spare = Some(batch);
    }
}

impl Iterator for Batches {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Result<Batch>> {
        while self.ready.is_empty() {
            let outcome = self.input.next_block().transpose()?.and_then(|block| {
                block.for_each_batch(&mut self.scratch, |batch| {
                    self.ready
                        .push(Ok(std::mem::replace(batch, self.spare.take().unwrap_or_default())));
                    Ok(())
                })
            });
            self.ready.extend(outcome.err().map(Err));
            self.ready.reverse();
        }
        self.ready.pop()
    }
}
