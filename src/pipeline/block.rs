//! A block is whatever whole sentences one read brought: running text, or the tokens of some format.
//! Here each becomes batches.

use std::sync::Arc;

use super::item::{Item, Scratch, Visit, hand_on};
use super::recovery::{OnError, Recovery};
use super::settings::ReadSettings;
use super::token_block::TokenBlock;
use crate::error::{Error, Place, Result};
use crate::sentence::{AnyBatch, Unparsed};
use crate::tokenize::{Passage, Text, Tokenizers};

pub enum Block<'a> {
    Text(TextBlock),
    Tokens(TokenBlock<'a>),
}

pub struct TextBlock {
    pub text: Text,
    /// Which of the job's files it is from, counted from 1.
    pub part: usize,
    pub settings: Arc<ReadSettings>,
}

impl Block<'_> {
    /// For another thread. `spare` gives a buffer to copy into.
    pub fn into_owned(self, spare: impl FnOnce() -> Vec<u8>) -> Block<'static> {
        match self {
            Self::Text(block) => Block::Text(block),
            Self::Tokens(block) => Block::Tokens(block.copy_to(spare())),
        }
    }

    /// Hands the block's sentences to `visit` in batches. After a bad one, it takes the rest one by one.
    pub fn for_each_item(
        &self,
        scratch: &mut Scratch,
        recovery: &Recovery,
        mut visit: impl Visit,
    ) -> Result<()> {
        let mut visit = |item: Item<'_>| {
            if let Item::Batch(batch) = item {
                let outcome = visit(Item::Batch(batch));
                if outcome.is_ok() || !batch.is_empty() {
                    recovery.note_good();
                }
                return outcome;
            }
            recovery.count_bad();
            if recovery.on_error == OnError::Skip { Ok(()) } else { visit(item) }
        };
        match self {
            Self::Text(block) => block.for_each_item(scratch, recovery, &mut visit),
            Self::Tokens(block) => block.for_each_item(scratch, recovery, &mut visit),
        }
    }
}

impl TextBlock {
    fn for_each_item(
        &self,
        scratch: &mut Scratch,
        recovery: &Recovery,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let shortlist = self.settings.shortlist.as_deref().filter(|own| own.is_in_use());
        let tokenizers = Tokenizers { shortlist, ..self.settings.tokenizers() };
        let lines = shortlist.map(|own| own.lines_of(&self.text, tokenizers));
        for passages in lines
            .as_ref()
            .unwrap_or(&self.text.passages)
            .chunk_by(|a, b| a.kind.layout() == b.kind.layout() && a.is_foreign == b.is_foreign)
        {
            let mut done = 0;
            match self.tokenize(tokenizers, passages, scratch, &mut done, visit) {
                Err(Error::Data { .. }) => {
                    let all = scratch.tokenizer.sentences(tokenizers, &self.text, passages);
                    all.into_iter().skip(done).try_for_each(|sentence| {
                        self.tokenize_or_keep(sentence, scratch, recovery, visit)
                    })?;
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    /// Hands on the sentences up to the first bad one. `done` counts them.
    fn tokenize(
        &self,
        tokenizers: Tokenizers<'_>,
        passages: &[Passage],
        scratch: &mut Scratch,
        done: &mut usize,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let batch =
            AnyBatch::renew(&mut scratch.batch, &self.text.origin, passages[0].kind.layout());
        let outcome = scratch.tokenizer.tokenize(tokenizers, &self.text, passages, batch);
        hand_on(batch, self.part, done, visit).and(outcome)
    }

    fn tokenize_or_keep(
        &self,
        sentence: Passage,
        scratch: &mut Scratch,
        recovery: &Recovery,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let Err(error) = self.tokenize(
            self.settings.tokenizers(),
            std::slice::from_ref(&sentence),
            scratch,
            &mut 0,
            visit,
        ) else {
            return Ok(());
        };
        visit(Item::Unparsed(Unparsed {
            place: Place::line(&self.text.origin, sentence.start.line),
            layout: sentence.kind.layout().lined(),
            text: String::from_utf8_lossy(&self.text.bytes[sentence.bytes]).into(),
            cause: recovery.absorb_in(sentence.document.as_ref(), error)?,
            document: sentence.document,
        }))
    }
}
