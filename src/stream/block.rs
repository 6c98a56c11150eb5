//! A block: bytes that hold whole sentences, cut from the input but not yet understood.

use std::borrow::Cow;
use std::io::Write;
use std::sync::Arc;

use super::recovery::{OnError, Recovery};
use super::{cut, frame};
use crate::copy::Appender;
use crate::error::{Error, Place, Result};
use crate::format::{jsonl, read_plain_line, read_text, unparsed};
use crate::sentence::{Batch, Source};

#[derive(Clone, Copy, PartialEq)]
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
    /// The bytes are only the start of one sentence, which is longer than this many.
    pub exceeds: Option<usize>,
}

/// Takes a batch. If it fails, it leaves in the batch just the sentences that it finished.
pub trait Visit: FnMut(&mut Batch) -> Result<()> {}

impl<F: FnMut(&mut Batch) -> Result<()>> Visit for F {}

impl Block<'_> {
    pub fn copy_to(self, mut buffer: Vec<u8>) -> Block<'static> {
        Appender(&mut buffer).write_all(&self.bytes).expect("memory takes any block");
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
    fn read(&self, batch: &mut Batch, done: &mut usize, visit: &mut impl Visit) -> Result<()> {
        let mut hand_on = |batch: &mut Batch| {
            let count = batch.len();
            let visited = if count == 0 { Ok(()) } else { visit(batch) };
            *done += if visited.is_ok() { count } else { batch.len() };
            visited
        };
        self.check_length()?;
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
            Content::Frame { has_our_atoms } => self.read_frame(batch, has_our_atoms),
            Content::JsonLines => {
                batch.reset(&self.origin, Source::default());
                self.lines().try_for_each(|(line, number)| {
                    while !jsonl::read_line(batch, line, number)? {
                        let visited = hand_on(batch);
                        batch.reset(&self.origin, Source::default());
                        visited?;
                    }
                    Ok(())
                })
            }
        };
        hand_on(batch).and(outcome)
    }

    fn read_frame(&self, batch: &mut Batch, has_our_atoms: bool) -> Result<()> {
        frame::decode(&self.bytes, batch)
            .map_err(|cause| Place::file(&self.origin).refusal(cause))?;
        if !has_our_atoms {
            batch.atoms.clear();
        }
        Ok(())
    }

    /// Hands the block's sentences to `visit` in batches. After a bad one, it takes the rest one by one.
    pub fn for_each_batch(
        &self,
        batch: &mut Batch,
        recovery: &Recovery,
        mut visit: impl Visit,
    ) -> Result<()> {
        let mut visit = |batch: &mut Batch| {
            if batch.fault.is_some() {
                recovery.count_bad();
                if recovery.on_error == OnError::Skip {
                    return Ok(());
                }
            }
            visit(batch)
        };
        let mut done = 0;
        match (self.read(batch, &mut done, &mut visit), self.content) {
            (Err(Error::Data { .. }), Content::Frame { has_our_atoms }) => {
                let mut whole = Batch::default();
                self.read_frame(&mut whole, has_our_atoms)?;
                whole.sentences().skip(done).try_for_each(|sentence| {
                    batch.copy_sentence(&sentence);
                    let Err(error) = visit(batch) else { return Ok(()) };
                    let text = sentence.span().of(&whole.text);
                    batch.keep_unparsed(
                        sentence.place(),
                        whole.source,
                        text,
                        recovery.absorb(error)?,
                    );
                    visit(batch)
                })
            }
            (Err(Error::Data { .. }), _) => self
                .pieces()
                .skip(done)
                .try_for_each(|piece| piece.read_or_keep(batch, recovery, &mut visit)),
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
        batch: &mut Batch,
        recovery: &Recovery,
        visit: &mut impl Visit,
    ) -> Result<()> {
        let Err(error) = self.read(batch, &mut 0, visit) else { return Ok(()) };
        let own_source = match self.content {
            Content::Text(source) => source,
            Content::Plain => Source::Conll,
            _ => Source::default(),
        };
        let (cause, text, source) = match unparsed::read(&self.bytes) {
            Some(marked) => marked,
            None => (recovery.absorb(error)?, String::from_utf8_lossy(&self.bytes).into(), None),
        };
        batch.keep_unparsed(
            Place::line(&self.origin, self.first_line),
            source.unwrap_or(own_source),
            &text,
            cause,
        );
        visit(batch)
    }
}
