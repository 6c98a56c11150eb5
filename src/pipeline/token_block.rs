//! Bytes that hold whole sentences with their tokens: lines of some format, or a frame of a stream.

use std::borrow::Cow;
use std::sync::Arc;

use super::cut::{self, Content};
use super::item::{Item, Scratch, Visit, hand_on, mark_part, visit_singly};
use super::recovery::Recovery;
use super::settings::{ReadSettings, StreamText, Warnings};
use super::{joined, token_warnings};
use crate::cpu::copy::push_bytes;
use crate::error::{Error, Place, Result};
use crate::format::jsonl::{self, ParsedLine};
use crate::format::{DEFAULT_LAYOUT, document_in, frame, read_text, unparsed};
use crate::sentence::{AnyBatch, Position, TagSet, Unparsed, each_kind};
use crate::stage::TokenizeWorker;
use crate::tokenize::Sentences;

pub struct TokenBlock<'a> {
    pub content: Content,
    pub origin: Arc<str>,
    /// Which of the job's files or streams it is from, counted from 1.
    pub part: usize,
    /// Of lines of tokens, if it is known.
    pub tag_set: Option<TagSet>,
    pub start: Position,
    pub bytes: Cow<'a, [u8]>,
    /// The bytes are only the start of one sentence, which is longer than this many.
    pub exceeds: Option<usize>,
    pub settings: Arc<ReadSettings>,
}

impl TokenBlock<'_> {
    pub fn copy_to(self, mut buffer: Vec<u8>) -> TokenBlock<'static> {
        push_bytes(&mut buffer, &self.bytes);
        TokenBlock { bytes: buffer.into(), ..self }
    }

    /// The lines that are not blank, with their numbers.
    pub fn lines(&self) -> impl Iterator<Item = (&[u8], u64)> {
        let lines = self.bytes.split(|&byte| byte == b'\n').zip(self.start.line..);
        lines.filter(|(line, _)| !line.trim_ascii().is_empty())
    }

    pub fn check_length(&self) -> Result<()> {
        let place = || Place::line(&self.origin, self.start.line);
        self.exceeds.map_or(Ok(()), |limit| Err(place().error(cut::too_long(limit))))
    }

    pub(super) fn for_each_item(
        &self,
        scratch: &mut Scratch,
        recovery: &Recovery,
        visit_whole: &mut impl Visit,
    ) -> Result<()> {
        let mut visit = |item: Item<'_>| {
            let Item::Batch(batch) = &item else { return visit_whole(item) };
            let split = self.split_joined(batch);
            let words = self.as_words(split.as_ref().unwrap_or(batch), &mut scratch.tokenizer);
            let Some(split) = words.or(split) else { return visit_whole(item) };
            if split.is_empty() {
                return Ok(());
            }
            // The block's own sentences no longer match these, so a failure here is dealt with here.
            let mut attempt = split.clone();
            match visit_whole(Item::Batch(&mut attempt)) {
                Err(Error::Data { .. }) => {
                    visit_singly(&split, attempt.len(), recovery, visit_whole)
                        .map_err(Error::into_refusal)
                }
                outcome => outcome,
            }
        };
        let mut done = 0;
        match (self.read(&mut scratch.batch, &mut done, &mut visit), self.content) {
            (Err(Error::Data { .. }), Content::Frame(header)) => {
                let mut whole = None;
                self.read_frame(header, &mut whole, StreamText::Unpacked)?;
                let Some(mut whole) = whole else { return Ok(()) };
                mark_part(&mut whole, self.part);
                visit_singly(&whole, done, recovery, &mut visit)
            }
            (Err(Error::Data { .. }), _) => {
                self.pieces().iter().skip(done).try_for_each(|piece| {
                    piece.read_or_keep(&mut scratch.batch, recovery, &mut visit)
                })
            }
            (outcome, _) => outcome,
        }
    }

    /// Hands on the block's sentences in batches, up to the first bad one. `done` counts them.
    fn read(
        &self,
        slot: &mut Option<AnyBatch>,
        done: &mut usize,
        visit: &mut impl Visit,
    ) -> Result<()> {
        self.check_length()?;
        let mut flush = |slot: &mut Option<AnyBatch>| {
            slot.as_mut().map_or(Ok(()), |batch| hand_on(batch, self.part, done, visit))
        };
        let outcome = match self.content {
            Content::Tokens(layout) => {
                let batch = AnyBatch::renew(slot, &self.origin, layout);
                each_kind!(AnyBatch, &mut *batch, batch => batch.tag_set = self.tag_set.unwrap_or(batch.tag_set));
                read_text(batch, &self.bytes, self.start.line)
            }
            Content::Frame(header) => {
                match self.read_frame(header, slot, self.settings.stream_text)? {
                    Some(sentence) => return visit(Item::Unparsed(sentence)),
                    None => Ok(()),
                }
            }
            Content::JsonLines => {
                let mut shared = None;
                self.lines().try_for_each(|(bytes, number)| {
                    let at_line = |cause| Place::line(&self.origin, number).error(cause);
                    let line = ParsedLine::new(bytes).map_err(at_line)?;
                    if shared.replace(line.shared) != Some(line.shared) {
                        flush(slot)?;
                        AnyBatch::renew(slot, &self.origin, line.shared.layout);
                    }
                    line.append_to(slot.as_mut().expect("the first line made a batch"), number)
                        .map_err(at_line)
                })
            }
        };
        flush(slot).and(outcome)
    }

    fn read_frame(
        &self,
        header: frame::Header,
        slot: &mut Option<AnyBatch>,
        text: StreamText,
    ) -> Result<Option<Unparsed>> {
        frame::decode(&self.bytes, header, slot, text == StreamText::LeftPacked)
            .map_err(|cause| Place::file(&self.origin).refusal(cause))
    }

    /// A block for each sentence of a block of lines.
    fn pieces(&self) -> Vec<TokenBlock<'_>> {
        let piece = |(bytes, start)| TokenBlock {
            origin: self.origin.clone(),
            start,
            bytes: Cow::Borrowed(bytes),
            settings: self.settings.clone(),
            ..*self
        };
        if self.exceeds.is_some() {
            return vec![piece((&self.bytes, self.start))];
        }
        let (mut rest, mut position) = (&self.bytes[..], self.start);
        let pieces = std::iter::from_fn(move || {
            let length = cut::after_first_sentence(rest, self.content).unwrap_or(rest.len());
            let (bytes, start) =
                (rest.split_off(..length).filter(|bytes| !bytes.is_empty())?, position);
            position = start.after(bytes);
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
        slot: &mut Option<AnyBatch>,
        recovery: &Recovery,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let Err(error) = self.read(slot, &mut 0, visit) else { return Ok(()) };
        let place = Place::line(&self.origin, self.start.line);
        if let Some(marked) = jsonl::read_unparsed(&self.bytes, place.clone()) {
            return visit(Item::Unparsed(marked));
        }
        let lines = String::from_utf8_lossy(&self.bytes);
        let document = document_in(&lines);
        let (cause, text) = match unparsed::read(&self.bytes) {
            Some(marked) => marked,
            None => (recovery.absorb_in(document.as_ref(), error)?, lines.into()),
        };
        let layout =
            if let Content::Tokens(layout) = self.content { layout } else { DEFAULT_LAYOUT };
        visit(Item::Unparsed(Unparsed { place, layout, text, cause, document }))
    }

    /// UniDic's tokens become the words of UD for a model of those.
    fn as_words(&self, batch: &AnyBatch, worker: &mut TokenizeWorker) -> Option<AnyBatch> {
        let (Content::Tokens(_), AnyBatch::Bunsetsu(tokens)) = (self.content, batch) else {
            return None;
        };
        let models = &self.settings.models;
        (models.has_japanese_words() && tokens.tag_set == TagSet::Unidic)
            .then(|| AnyBatch::Words(worker.words_of(models.tokenizer(), tokens)))
    }

    /// Splits tokens that are several sentences if that was asked for, and otherwise may warn of them.
    fn split_joined(&self, batch: &AnyBatch) -> Option<AnyBatch> {
        let (Content::Tokens(_), AnyBatch::Bunsetsu(batch)) = (self.content, batch) else {
            return None;
        };
        if self.settings.warnings != Warnings::None {
            token_warnings::warn(batch);
        }
        match self.settings.sentences {
            Some(Sentences::Split | Sentences::Wrapped) => {
                return joined::split(batch).map(AnyBatch::Bunsetsu);
            }
            None if self.settings.warnings == Warnings::ForParsing => joined::warn(batch),
            None | Some(Sentences::Line) => {}
        }
        None
    }
}
