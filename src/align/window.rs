//! The next few sentences of one side.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::spelling::Spelling;
use crate::error::{Error, Result};
use crate::pipeline::{Batches, Input};
use crate::sentence::{AnyBatch, AnySentence};

/// A sentence that keeps its batch alive.
pub struct Held {
    batch: Rc<AnyBatch>,
    index: usize,
    spelling: OnceCell<Spelling>,
}

impl Held {
    pub fn sentence(&self) -> AnySentence<'_> {
        self.batch.sentence(self.index)
    }

    pub fn spelling(&self) -> &Spelling {
        self.spelling.get_or_init(|| Spelling::of(&self.sentence()))
    }
}

pub struct Window {
    batches: Batches,
    held: VecDeque<Held>,
    /// Kept until the sentences before it have been used.
    error: Option<Error>,
    has_ended: bool,
}

impl Window {
    pub fn new(input: Input) -> Self {
        Self { batches: Batches::new(input), held: VecDeque::new(), error: None, has_ended: false }
    }

    /// Reads until `count` sentences are held, or no more can be. An error comes out only when
    /// nothing is left before it.
    pub fn fill(&mut self, count: usize) -> Result<()> {
        while self.held.len() < count && !self.has_ended {
            match self.batches.next().map(|batch| batch.map(Rc::new)).transpose() {
                Ok(Some(batch)) => {
                    let held =
                        |index| Held { batch: batch.clone(), index, spelling: OnceCell::new() };
                    self.held.extend((0..batch.len()).map(held));
                }
                end => (self.has_ended, self.error) = (true, end.err()),
            }
        }
        self.error.take_if(|_| self.held.is_empty()).map_or(Ok(()), Err)
    }

    /// The error that cut the window short, if one did.
    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }

    pub fn len(&self) -> usize {
        self.held.len()
    }

    pub fn get(&self, index: usize) -> Option<&Held> {
        self.held.get(index)
    }

    pub fn advance(&mut self) {
        if let Some(batch) = self.held.pop_front().and_then(|held| Rc::into_inner(held.batch)) {
            self.batches.recycle(batch);
        }
    }
}
