//! Scores a system's trees against gold ones.

mod report;
mod scores;
mod words;

pub use scores::Scores;

use crate::error::{Error, Result};
use crate::format::restore_fields;
use crate::sentence::{Batch, Sentence};
use crate::stage::Featurizer;
use crate::stream::{Batches, Input};

/// One side of the comparison, a sentence at a time.
struct Side {
    batches: Batches,
    batch: Batch,
    next: usize,
    featurizer: Featurizer,
    /// Whether to take the links that the text came with, even if a parser has been at it since.
    wants_gold: bool,
}

impl Side {
    fn new(input: Input, wants_gold: bool) -> Self {
        let (batch, next, featurizer) = Default::default();
        Self { batches: Batches::new(input), batch, next, featurizer, wants_gold }
    }

    fn next(&mut self) -> Result<Option<Sentence<'_>>> {
        while self.next == self.batch.len() {
            let Some(batch) = self.batches.next() else { return Ok(None) };
            (self.batch, self.next) = (batch?, 0);
            if self.wants_gold {
                self.featurizer.adopt_gold(&mut self.batch)?;
            } else {
                self.featurizer.adopt_gold_if_unparsed(&mut self.batch)?;
            }
            restore_fields(&mut self.batch)?;
        }
        self.next += 1;
        Ok(Some(self.batch.sentence(self.next - 1)))
    }
}

/// Reads both inputs in step. They must hold the same sentences in the same order.
pub fn evaluate(gold: Input, system: Input) -> Result<Scores> {
    let (mut gold, mut system) = (Side::new(gold, true), Side::new(system, false));
    let mut scores = Scores::default();
    let unmatched = |sentence: Sentence<'_>, other: &str| {
        sentence
            .place()
            .error(format!("{other} ends before this sentence; both must hold the same ones"))
    };
    loop {
        match (gold.next()?, system.next()?) {
            (Some(gold), Some(system)) => scores.add(&gold, &system)?,
            (Some(gold), None) => return Err(unmatched(gold, "the system's output")),
            (None, Some(system)) => return Err(unmatched(system, "the gold file")),
            (None, None) if scores.sentences + scores.words.sentences == 0 => {
                return Err(Error::Unusable(
                    "the gold file has no sentences to score against".into(),
                ));
            }
            (None, None) => return Ok(scores),
        }
    }
}
