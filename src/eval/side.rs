//! One side of a comparison, read a sentence at a time.

use std::sync::Once;

use crate::error::{Place, Result};
use crate::message::warn_once;
use crate::pipeline::{Batches, Input, OnError};
use crate::sentence::{AnyBatch, AnySentence};
use crate::stage::{Featurizer, adopt_gold_cases};

/// A sentence, or the place of one that was not parsed.
pub enum Entry<'a> {
    Parsed(AnySentence<'a>),
    Unparsed(Place),
}

impl Entry<'_> {
    pub fn place(&self) -> Place {
        match self {
            Self::Parsed(sentence) => sentence.place(),
            Self::Unparsed(place) => place.clone(),
        }
    }
}

/// No parse can match such a head, so many of them would make any parser look bad.
fn warn_of_stray_heads(batch: &AnyBatch) {
    static SAID: Once = Once::new();
    let AnyBatch::Bunsetsu(batch) = batch else { return };
    let stray = batch.sentences().find(|sentence| {
        let links = sentence.links();
        links.iter().any(|link| link.head() >= Some(links.len()))
    });
    if let Some(place) = stray.map(|sentence| sentence.place()) {
        let cause = "a gold head lies outside this sentence, so its arc counts as missed; correct the gold file";
        warn_once(&SAID, &place, cause);
    }
}

pub struct Side {
    batches: Batches,
    batch: Option<AnyBatch>,
    next: usize,
    featurizer: Featurizer,
    /// Whether to take the links that the text came with, even if a parser has been at it since.
    wants_gold: bool,
}

impl Side {
    pub fn new(mut input: Input, wants_gold: bool) -> Self {
        // A bad sentence must hold its place, or the sides would fall out of step.
        if input.recovery.on_error == OnError::Skip {
            input.recovery.on_error = OnError::Pass;
        }
        Self {
            batches: Batches::new(input),
            batch: None,
            next: 0,
            featurizer: Featurizer::default(),
            wants_gold,
        }
    }

    pub fn next(&mut self) -> Result<Option<Entry<'_>>> {
        while self.batch.as_ref().is_none_or(|batch| self.next == batch.len()) {
            let mut batch = match self.batches.next_or_unparsed().transpose()? {
                None => return Ok(None),
                Some(Err(unparsed)) => return Ok(Some(Entry::Unparsed(unparsed.place))),
                Some(Ok(batch)) => batch,
            };
            if self.wants_gold {
                self.featurizer.adopt_gold(&mut batch)?;
                adopt_gold_cases(&mut batch);
                warn_of_stray_heads(&batch);
            } else {
                self.featurizer.adopt_gold_if_unparsed(&mut batch)?;
            }
            (self.batch, self.next) = (Some(batch), 0);
        }
        self.next += 1;
        Ok(self.current().map(Entry::Parsed))
    }

    /// The last sentence that was given.
    pub fn current(&self) -> Option<AnySentence<'_>> {
        Some(self.batch.as_ref()?.sentence(self.next.checked_sub(1)?))
    }

    /// Passes over empty sentences, since only some tokenisers make one of a blank line.
    pub fn next_with_text(&mut self) -> Result<Option<Entry<'_>>> {
        loop {
            match self.next()? {
                None => return Ok(None),
                Some(Entry::Unparsed(place)) => return Ok(Some(Entry::Unparsed(place))),
                Some(Entry::Parsed(sentence)) if sentence.is_empty() => {}
                Some(Entry::Parsed(_)) => return Ok(self.current().map(Entry::Parsed)),
            }
        }
    }
}
