//! Hands on the sentences of a block, so that a bad one loses no other.

use std::borrow::Cow;

use super::{Block, Item, Scratch, Visit};
use crate::error::{Error, Place, Result};
use crate::format::running_text::JAPANESE;
use crate::format::{DEFAULT_LAYOUT, jsonl, source_lines, unparsed};
use crate::pipeline::cut::{self, Content};
use crate::pipeline::raw_text::{self, Position};
use crate::pipeline::recovery::{OnError, Recovery};
use crate::pipeline::word_text::WordText;
use crate::sentence::{AnyBatch, Unparsed, each_kind};
use crate::tokenize::words::SegmentWorker;

impl Block<'_> {
    /// Hands the block's sentences to `visit` in batches. After a bad one, it takes the rest one by one.
    pub fn for_each_item(
        &self,
        scratch: &mut Scratch,
        recovery: &Recovery,
        mut visit: impl Visit,
    ) -> Result<()> {
        let mut visit_counting = |item: Item<'_>| {
            if let Item::Unparsed(_) = item {
                recovery.count_bad();
                if recovery.on_error == OnError::Skip {
                    return Ok(());
                }
            }
            visit(item)
        };
        let mut visit = |item: Item<'_>| {
            let Some(split) =
                (if let Item::Batch(batch) = &item { self.split_joined(batch) } else { None })
            else {
                return visit_counting(item);
            };
            // The block's own sentences no longer match these, so a failure here is dealt with here.
            let mut attempt = split.clone();
            match visit_counting(Item::Batch(&mut attempt)) {
                Err(Error::Data { .. }) => {
                    visit_singly(&split, attempt.len(), recovery, &mut visit_counting)
                        .map_err(Error::into_refusal)
                }
                outcome => outcome,
            }
        };
        let mut done = 0;
        match (self.read(scratch, &mut done, &mut visit), self.content) {
            (Err(Error::Data { .. }), Content::Frame(header)) => {
                let mut whole = None;
                self.read_frame(header, &mut whole, false)?;
                whole
                    .iter_mut()
                    .for_each(|whole| each_kind!(AnyBatch, whole, batch => self.mark(batch)));
                whole.map_or(Ok(()), |whole| visit_singly(&whole, done, recovery, &mut visit))
            }
            (Err(Error::Data { .. }), _) => self
                .pieces()
                .iter()
                .skip(done)
                .try_for_each(|piece| piece.read_or_keep(scratch, recovery, &mut visit)),
            (outcome, _) => outcome,
        }
    }

    /// A block for each sentence of a block of text.
    fn pieces(&self) -> Vec<Block<'_>> {
        let piece = |(bytes, start): (_, Position)| Block {
            origin: self.origin.clone(),
            start,
            bytes: Cow::Borrowed(bytes),
            lookahead: 0,
            is_one_sentence: true,
            settings: self.settings.clone(),
            ..*self
        };
        if self.exceeds.is_some() {
            return vec![piece((&self.bytes, self.start))];
        } else if let Content::Japanese { sentences, .. } = self.content {
            return self.raw_sentences(sentences).map(piece).collect();
        } else if let Content::Words(text) = self.content {
            let (mut pieces, block) = (Vec::new(), (&self.bytes[..], self.start, false));
            let _ = text.for_each_sentence(
                (&mut SegmentWorker::default(), &self.settings.word_rules()),
                block,
                |_, found| {
                    let content =
                        Content::Words(WordText { continues: !found.opens_paragraph, ..text });
                    pieces
                        .push(Block { content, ..piece((&self.bytes[found.bytes], found.start)) });
                    Ok(())
                },
            );
            return pieces;
        }
        let (mut rest, mut position) = (&self.bytes[..], self.start);
        let pieces = std::iter::from_fn(move || {
            let length = cut::after_first_sentence(rest, self.content).unwrap_or(rest.len());
            let (bytes, start) =
                (rest.split_off(..length).filter(|bytes| !bytes.is_empty())?, position);
            position = raw_text::advance(start, bytes);
            Some((bytes, start))
        });
        pieces
            .filter(|(bytes, _)| !String::from_utf8_lossy(bytes).trim().is_empty())
            .map(piece)
            .collect()
    }

    /// Deals with a block of one sentence.
    fn read_or_keep(
        &self,
        scratch: &mut Scratch,
        recovery: &Recovery,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let Err(error) = self.read(scratch, &mut 0, visit) else { return Ok(()) };
        let place = Place::line(&self.origin, self.start.0);
        if let Some(marked) = jsonl::read_unparsed(&self.bytes, place.clone()) {
            return visit(Item::Unparsed(marked));
        }
        let (cause, text) = match unparsed::read(&self.bytes) {
            Some(marked) => marked,
            None => (recovery.absorb(error)?, String::from_utf8_lossy(&self.bytes).into()),
        };
        let layout = match self.content {
            Content::Tokens(layout) => layout,
            Content::Words(text) => text.layout().lined(),
            Content::Japanese { .. } => JAPANESE.lined(),
            Content::JsonLines | Content::Frame(_) => DEFAULT_LAYOUT,
        };
        visit(Item::Unparsed(Unparsed { place, layout, text, cause }))
    }
}

/// Hands on a batch's sentences one by one, after the first `done`.
fn visit_singly(
    batch: &AnyBatch,
    done: usize,
    recovery: &Recovery,
    visit: &mut impl Visit,
) -> Result<()> {
    batch.sentences().skip(done).try_for_each(|sentence| {
        let Err(error) = visit(Item::Batch(&mut sentence.to_batch())) else { return Ok(()) };
        let (cause, (text, layout)) = (recovery.absorb(error)?, source_lines(&sentence));
        visit(Item::Unparsed(Unparsed {
            place: sentence.place(),
            layout,
            text: text.into(),
            cause,
        }))
    })
}
