//! The trees of an input, one after another.

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use super::{Error, Parser, Tree};
use crate::model::ModelChoice;
use crate::pipeline::{Blocks, Input, Item, Recovery};
use crate::sentence::{AnyBatch, AnySentence};
use crate::tokenize::japanese::UserWords;

/// A parsed sentence that is still in its batch. Making its tree only when that is wanted is much
/// faster than making a batch's at once, since a tree that is soon dropped never leaves the cache.
pub(super) struct Parsed {
    batch: Arc<AnyBatch>,
    index: usize,
    models: ModelChoice,
    user_words: Option<Arc<UserWords>>,
}

impl Parsed {
    pub fn sentence(&self) -> AnySentence<'_> {
        self.batch.sentence(self.index)
    }

    pub fn line(&self) -> u64 {
        self.sentence().line()
    }

    pub fn tree(&self) -> Tree {
        Tree {
            user_words: self.user_words.clone(),
            ..Tree::new(self.sentence().to_batch(), self.models.clone())
        }
    }
}

/// One result for each sentence, from [`Parser::read`]. After an error of the kind
/// [`Sentence`](super::ErrorKind::Sentence) it goes on with the next, and after any other it ends.
#[must_use = "nothing is read until it is iterated"]
pub struct Trees<'a> {
    parser: &'a mut Parser,
    /// `None` once it has ended.
    blocks: Option<Blocks<'a>>,
    ready: VecDeque<Result<Parsed, Error>>,
}

impl<'a> Trees<'a> {
    pub(super) fn new(parser: &'a mut Parser, mut input: Input, reader: impl Read + 'a) -> Self {
        input.recovery = Recovery::keeping_errors();
        Self { parser, blocks: Some(input.blocks_of(Box::new(reader))), ready: VecDeque::new() }
    }

    pub(super) fn next_parsed(&mut self) -> Option<Result<Parsed, Error>> {
        while self.ready.is_empty() && self.blocks.is_some() {
            let outcome = self.refill();
            self.blocks.take_if(|_| !matches!(outcome, Ok(true)));
            self.ready.extend(outcome.err().map(|error| Err(Error::new(error))));
        }
        self.ready.pop_front()
    }

    /// Parses the next block, and says whether there was one.
    fn refill(&mut self) -> crate::error::Result<bool> {
        let Self {
            parser: Parser { settings, wants, worker, scratch, .. },
            blocks: Some(blocks),
            ready,
        } = self
        else {
            return Ok(false);
        };
        let recovery = blocks.input.recovery.clone();
        let Some(block) = blocks.next_block()? else { return Ok(false) };
        block.for_each_item(scratch, &recovery, |item: Item<'_>| match item {
            Item::Batch(batch) => {
                let outcome = worker.run(&settings.models, wants, batch);
                let batch = Arc::new(batch.clone());
                let user_words =
                    settings.models.has_japanese_words().then_some(&settings.user_words);
                let parsed = |index| Parsed {
                    batch: batch.clone(),
                    index,
                    models: settings.models.clone(),
                    user_words: user_words.cloned(),
                };
                ready.extend((0..batch.len()).map(parsed).map(Ok));
                outcome
            }
            Item::Unparsed(bad) => {
                let error = recovery.take_error().unwrap_or_else(|| bad.place.error(bad.cause));
                ready.push_back(Err(Error::new(error)));
                Ok(())
            }
        })?;
        Ok(true)
    }
}

impl Iterator for Trees<'_> {
    type Item = Result<Tree, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_parsed()?.map(|parsed| parsed.tree()))
    }
}

impl std::iter::FusedIterator for Trees<'_> {}

impl fmt::Debug for Trees<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}
