//! A block: bytes that hold whole sentences, cut from the input but not yet understood.

use std::borrow::Cow;
use std::sync::Arc;

use super::cut::{self, Content};
use super::frame;
use super::recovery::{OnError, Recovery};
use crate::copy::push_bytes;
use crate::error::{Error, Place, Result};
use crate::format::jsonl::{self, ParsedLine};
use crate::format::running_text::ENGLISH;
use crate::format::{DEFAULT_LAYOUT, read_english_line, read_text, source_lines, unparsed};
use crate::sentence::{AnyBatch, Unparsed};

pub struct Block<'a> {
    pub content: Content,
    pub origin: Arc<str>,
    pub first_line: u64,
    pub bytes: Cow<'a, [u8]>,
    /// The bytes are only the start of one sentence, which is longer than this many.
    pub exceeds: Option<usize>,
    /// Whether the stage only hands the text on, unless it has to featurize.
    pub hands_text_on: bool,
}

/// What a block holds, in order.
pub enum Item<'a> {
    Batch(&'a mut AnyBatch),
    Unparsed(Unparsed),
}

/// Takes an item. If it fails on a batch, it leaves in it just the sentences that it finished.
pub trait Visit: FnMut(Item<'_>) -> Result<()> {}

impl<F: FnMut(Item<'_>) -> Result<()>> Visit for F {}

impl Block<'_> {
    pub fn copy_to(self, mut buffer: Vec<u8>) -> Block<'static> {
        push_bytes(&mut buffer, &self.bytes);
        Block { bytes: buffer.into(), ..self }
    }

    /// The lines that are not blank, with their numbers.
    pub fn lines(&self) -> impl Iterator<Item = (&[u8], u64)> {
        let lines = self.bytes.split(|&byte| byte == b'\n').zip(self.first_line..);
        lines.filter(|(line, _)| !line.trim_ascii().is_empty())
    }

    pub fn check_length(&self) -> Result<()> {
        let Some(limit) = self.exceeds else { return Ok(()) };
        let cause = format!(
            "no sentence ends within {} MB of this line; is this raw text, or are its line breaks lost?",
            limit >> 20
        );
        Err(Place::line(&self.origin, self.first_line).error(cause))
    }

    /// Hands on the block's sentences in batches, up to the first bad one. `done` counts them.
    fn read(
        &self,
        slot: &mut Option<AnyBatch>,
        done: &mut usize,
        visit: &mut impl Visit,
    ) -> Result<()> {
        self.check_length()?;
        let mut hand_on = |slot: &mut Option<AnyBatch>| {
            let Some(batch) = slot.as_mut().filter(|batch| !batch.is_empty()) else {
                return Ok(());
            };
            let (count, visited) = (batch.len(), visit(Item::Batch(batch)));
            *done += if visited.is_ok() { count } else { batch.len() };
            batch.truncate(0);
            visited
        };
        let outcome = match self.content {
            Content::Tokens(source) => {
                read_text(AnyBatch::renew(slot, &self.origin, source), &self.bytes, self.first_line)
            }
            Content::Text => match AnyBatch::renew(slot, &self.origin, &ENGLISH) {
                AnyBatch::Words(batch) => self
                    .lines()
                    .try_for_each(|(line, number)| read_english_line(batch, line, number)),
                _ => unreachable!("English is made of words"),
            },
            Content::Frame(header) => match self.read_frame(header, slot, self.hands_text_on)? {
                Some(sentence) => return visit(Item::Unparsed(sentence)),
                None => Ok(()),
            },
            Content::JsonLines => {
                let mut shared = None;
                self.lines().try_for_each(|(bytes, number)| {
                    let at_line = |cause| Place::line(&self.origin, number).error(cause);
                    let line = ParsedLine::new(bytes).map_err(at_line)?;
                    if shared.replace(line.shared) != Some(line.shared) {
                        hand_on(slot)?;
                        AnyBatch::renew(slot, &self.origin, line.shared.source);
                    }
                    line.append_to(slot.as_mut().expect("the first line made a batch"), number)
                        .map_err(at_line)
                })
            }
        };
        hand_on(slot).and(outcome)
    }

    fn read_frame(
        &self,
        header: frame::Header,
        slot: &mut Option<AnyBatch>,
        hands_text_on: bool,
    ) -> Result<Option<Unparsed>> {
        frame::decode(&self.bytes, header, slot, hands_text_on)
            .map_err(|cause| Place::file(&self.origin).refusal(cause))
    }

    /// Hands the block's sentences to `visit` in batches. After a bad one, it takes the rest one by one.
    /// `slot` keeps a batch's memory from block to block.
    pub fn for_each_item(
        &self,
        slot: &mut Option<AnyBatch>,
        recovery: &Recovery,
        mut visit: impl Visit,
    ) -> Result<()> {
        let mut visit = |item: Item<'_>| {
            if let Item::Unparsed(_) = item {
                recovery.count_bad();
                if recovery.on_error == OnError::Skip {
                    return Ok(());
                }
            }
            visit(item)
        };
        let mut done = 0;
        match (self.read(slot, &mut done, &mut visit), self.content) {
            (Err(Error::Data { .. }), Content::Frame(header)) => {
                let mut whole = None;
                self.read_frame(header, &mut whole, false)?;
                whole.iter().flat_map(AnyBatch::sentences).skip(done).try_for_each(|sentence| {
                    let Err(error) = visit(Item::Batch(&mut sentence.to_batch())) else {
                        return Ok(());
                    };
                    let (cause, (text, source)) =
                        (recovery.absorb(error)?, source_lines(&sentence));
                    visit(Item::Unparsed(Unparsed {
                        place: sentence.place(),
                        source,
                        text: text.into(),
                        cause,
                    }))
                })
            }
            (Err(Error::Data { .. }), _) => self
                .pieces()
                .skip(done)
                .try_for_each(|piece| piece.read_or_keep(slot, recovery, &mut visit)),
            (outcome, _) => outcome,
        }
    }

    /// A block for each sentence of a block of text.
    fn pieces(&self) -> impl Iterator<Item = Block<'_>> {
        let (mut rest, mut line) = (&self.bytes[..], self.first_line);
        let pieces = std::iter::from_fn(move || {
            let length = cut::after_first_sentence(rest, self.content).unwrap_or(rest.len());
            let (bytes, first_line) =
                (rest.split_off(..length).filter(|bytes| !bytes.is_empty())?, line);
            line += memchr::memchr_iter(b'\n', bytes).count() as u64;
            Some(Block { origin: self.origin.clone(), first_line, bytes: bytes.into(), ..*self })
        });
        pieces.filter(|piece| {
            piece.exceeds.is_some() || !String::from_utf8_lossy(&piece.bytes).trim().is_empty()
        })
    }

    /// Deals with a block of one sentence.
    fn read_or_keep(
        &self,
        slot: &mut Option<AnyBatch>,
        recovery: &Recovery,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let Err(error) = self.read(slot, &mut 0, visit) else { return Ok(()) };
        let place = Place::line(&self.origin, self.first_line);
        if let Some(marked) = jsonl::read_unparsed(&self.bytes, place.clone()) {
            return visit(Item::Unparsed(marked));
        }
        let (cause, text) = match unparsed::read(&self.bytes) {
            Some(marked) => marked,
            None => (recovery.absorb(error)?, String::from_utf8_lossy(&self.bytes).into()),
        };
        let source = match self.content {
            Content::Tokens(source) => source,
            Content::Text => ENGLISH.lined(),
            Content::JsonLines | Content::Frame(_) => DEFAULT_LAYOUT,
        };
        visit(Item::Unparsed(Unparsed { place, source, text, cause }))
    }
}
