//! A block: bytes that hold whole sentences, cut from the input but not yet understood.

use std::borrow::Cow;
use std::sync::Arc;

use super::cut::{self, Content};
use super::raw_text::{self, Position};
use super::recovery::{OnError, Recovery};
use super::settings::{ReadSettings, Sentences};
use super::word_text::WordText;
use super::{doubts, frame, joined};
use crate::copy::push_bytes;
use crate::error::{Error, Place, Result};
use crate::format::jsonl::{self, ParsedLine};
use crate::format::running_text::JAPANESE;
use crate::format::{DEFAULT_LAYOUT, read_text, source_lines, unparsed};
use crate::segment::{Rules, SegmentWorker};
use crate::sentence::{AnyBatch, Batch, Bunsetsu, Kind, TagSet, Unparsed, each_kind};
use crate::tokenize::TokenWorker;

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
            Content::Tokens(source) => {
                read_text(AnyBatch::renew(slot, &self.origin, source), &self.bytes, self.start.0)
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

    /// Splits tokens that are several sentences if that was asked for, and otherwise may warn of them.
    fn split_joined(&self, batch: &AnyBatch) -> Option<AnyBatch> {
        let (Content::Tokens(_), AnyBatch::Bunsetsu(batch)) = (self.content, batch) else {
            return None;
        };
        if !self.settings.is_quiet {
            doubts::warn(batch);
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
        let source = match self.content {
            Content::Tokens(source) => source,
            Content::Words(text) => text.layout().lined(),
            Content::Japanese { .. } => JAPANESE.lined(),
            Content::JsonLines | Content::Frame(_) => DEFAULT_LAYOUT,
        };
        visit(Item::Unparsed(Unparsed { place, source, text, cause }))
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
        let (cause, (text, source)) = (recovery.absorb(error)?, source_lines(&sentence));
        visit(Item::Unparsed(Unparsed {
            place: sentence.place(),
            source,
            text: text.into(),
            cause,
        }))
    })
}
