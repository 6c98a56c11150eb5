//! A block: bytes that hold whole sentences, cut from the input but not yet understood.

mod items;

use std::borrow::Cow;
use std::sync::Arc;

use super::cut::Content;
use super::raw_text::{self, Position};
use super::settings::{ReadSettings, Sentences};
use super::{joined, token_warnings};
use crate::cpu::copy::push_bytes;
use crate::error::{Place, Result};
use crate::format::jsonl::ParsedLine;
use crate::format::running_text::JAPANESE;
use crate::format::{frame, read_text};
use crate::sentence::{AnyBatch, Batch, Bunsetsu, Kind, TagSet, Unparsed, each_kind};
use crate::tokenize::japanese::TokenWorker;
use crate::tokenize::words::{Rules, SegmentWorker};

pub struct Block<'a> {
    pub content: Content,
    pub origin: Arc<str>,
    /// Which of the job's files or streams it is from, counted from 1.
    pub part: usize,
    /// Of lines of tokens, if it is known.
    pub tag_set: Option<TagSet>,
    pub start: Position,
    pub bytes: Cow<'a, [u8]>,
    /// So many of the last bytes are the next block's, and only show where this one's sentences end.
    pub lookahead: usize,
    /// The bytes have been cut down to one sentence already.
    pub is_one_sentence: bool,
    /// The bytes are only the start of one sentence, which is longer than this many.
    pub exceeds: Option<usize>,
    pub settings: Arc<ReadSettings>,
}

/// One thread's buffers, which it keeps from block to block.
#[derive(Default)]
pub struct Scratch {
    batch: Option<AnyBatch>,
    tokenizer: TokenWorker,
    segmenter: SegmentWorker,
    rules: Option<Rules>,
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
        let lines = self.bytes.split(|&byte| byte == b'\n').zip(self.start.0..);
        lines.filter(|(line, _)| !line.trim_ascii().is_empty())
    }

    pub fn check_length(&self) -> Result<()> {
        let Some(limit) = self.exceeds else { return Ok(()) };
        let cause = format!(
            "no sentence ends within {} MB of this line; is this raw text, or are its line breaks lost?",
            limit >> 20
        );
        Err(Place::line(&self.origin, self.start.0).error(cause))
    }

    /// Each sentence of a block of raw Japanese, with where it starts.
    fn raw_sentences(&self, sentences: Sentences) -> impl Iterator<Item = (&[u8], Position)> {
        let (mut position, mut passed) = (self.start, 0);
        raw_text::sentences(&self.bytes, self.lookahead, sentences, &self.settings.user_words.names)
            .into_iter()
            .map(move |range| {
                position = raw_text::advance(
                    position,
                    &self.bytes[std::mem::replace(&mut passed, range.start)..range.start],
                );
                (&self.bytes[range], position)
            })
    }

    fn tokenize<'b>(
        &self,
        worker: &mut TokenWorker,
        batch: &mut Batch<Bunsetsu>,
        mut sentences: impl Iterator<Item = (&'b [u8], Position)>,
        is_named: bool,
    ) -> Result<()> {
        let mut texts = Vec::new();
        let checked = sentences.try_for_each(|(bytes, start)| {
            texts.push((
                raw_text::check(bytes, is_named).map_err(|cause| (start.0, cause.into()))?,
                start,
            ));
            Ok(())
        });
        let tokenizer = (self.settings.models.tokenizer(), &*self.settings.user_words);
        let added = worker.add_sentences(tokenizer, batch, &texts).and(checked);
        added.map_err(|(line, cause)| Place::line(&self.origin, line).error(cause))
    }

    /// Tells a batch what is known of the file that it is from.
    fn mark<K: Kind>(&self, batch: &mut Batch<K>) {
        batch.tag_set = self.tag_set.unwrap_or(batch.tag_set);
        if self.part > 1 {
            batch.id_prefix.insert_str(0, &format!("f{}-", self.part));
        }
    }

    /// Hands on the block's sentences in batches, up to the first bad one. `done` counts them.
    fn read(&self, scratch: &mut Scratch, done: &mut usize, visit: &mut impl Visit) -> Result<()> {
        self.check_length()?;
        let Scratch { batch: slot, tokenizer, segmenter, rules } = scratch;
        let mut hand_on = |slot: &mut Option<AnyBatch>| {
            let Some(batch) = slot.as_mut().filter(|batch| !batch.is_empty()) else {
                return Ok(());
            };
            each_kind!(AnyBatch, &mut *batch, batch => self.mark(batch));
            let (count, visited) = (batch.len(), visit(Item::Batch(batch)));
            *done += if visited.is_ok() { count } else { batch.len() };
            batch.truncate(0);
            visited
        };
        let outcome = match self.content {
            Content::Tokens(layout) => {
                read_text(AnyBatch::renew(slot, &self.origin, layout), &self.bytes, self.start.0)
            }
            Content::Words(text) => match AnyBatch::renew(slot, &self.origin, text.layout()) {
                AnyBatch::Words(batch) => {
                    let rules = rules.get_or_insert_with(|| self.settings.word_rules());
                    let block = (&self.bytes[..], self.start, self.is_one_sentence);
                    text.for_each_sentence((segmenter, rules), block, |worker, found| {
                        text.add((worker, rules), batch, &self.bytes, found)
                    })
                }
                _ => unreachable!("the layout is of words"),
            },
            Content::Japanese { sentences, is_named } => {
                match AnyBatch::renew(slot, &self.origin, &JAPANESE) {
                    AnyBatch::Bunsetsu(batch) if self.is_one_sentence => self.tokenize(
                        tokenizer,
                        batch,
                        [(&self.bytes[..], self.start)].into_iter(),
                        is_named,
                    ),
                    AnyBatch::Bunsetsu(batch) => {
                        self.tokenize(tokenizer, batch, self.raw_sentences(sentences), is_named)
                    }
                    _ => unreachable!("Japanese is made of morphemes"),
                }
            }
            Content::Frame(header) => {
                match self.read_frame(header, slot, self.settings.hands_text_on)? {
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
                        hand_on(slot)?;
                        AnyBatch::renew(slot, &self.origin, line.shared.layout);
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

    /// Splits tokens that are several sentences if that was asked for, and otherwise may warn of them.
    fn split_joined(&self, batch: &AnyBatch) -> Option<AnyBatch> {
        let (Content::Tokens(_), AnyBatch::Bunsetsu(batch)) = (self.content, batch) else {
            return None;
        };
        if !self.settings.is_quiet {
            token_warnings::warn(batch);
        }
        match self.settings.sentences {
            Some(Sentences::Split | Sentences::Wrapped) => {
                return joined::split(batch).map(AnyBatch::Bunsetsu);
            }
            None if self.settings.warns_of_joined => joined::warn(batch),
            None | Some(Sentences::Line) => {}
        }
        None
    }
}
