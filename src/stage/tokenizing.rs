//! The first stage, which makes a batch of tokens from passages of running text.

use std::ops::Range;

use super::unidic_words::{self, add_found, is_no_word};
use crate::error::{Cause, Place, Result};
use crate::format::is_japanese_token;
use crate::format::running_text::JAPANESE;
use crate::model::Tokenizer;
use crate::sentence::{AnyBatch, Batch, Bunsetsu, Kind, Words, moved_jumps};
use crate::tokenize::japanese::{self, TokenWorker, Written};
use crate::tokenize::lines::{check, readable};
use crate::tokenize::words::{FoundSentence, SegmentWorker, WordText};
use crate::tokenize::{Passage, Sentences, Text, TextKind, Tokenizers};

const STRAY_TOKEN: &str =
    "this is a token among raw text; give each format a file of its own, or add `--from text`";

/// A line and what is wrong on it.
type Fault = (u64, Cause);

/// One thread's buffers. It must always be given the same tokenisers.
#[derive(Default)]
pub struct TokenizeWorker {
    japanese: TokenWorker,
    words: Option<SegmentWorker>,
    /// Japanese tokens on their way to becoming words.
    tokens: Option<Batch<Bunsetsu>>,
}

/// Makes a passage of each of some sentences of `whole`, which come in order.
fn sentence_maker<'a>(
    text: &'a Text,
    whole: &'a Passage,
) -> impl FnMut(Range<usize>) -> Passage + 'a {
    let (mut walker, mut document) = (text.walker(whole), whole.document.clone());
    move |within| {
        let bytes = whole.bytes.start + within.start..whole.bytes.start + within.end;
        let (start, own) = (walker.position_of(bytes.start), document.clone());
        if let Some(later) = &mut document {
            later.is_first = false;
        }
        Passage {
            is_one_sentence: true,
            document: own,
            is_foreign: whole.is_foreign,
            ..Passage::new(whole.kind, bytes, start)
        }
    }
}

/// Tells sentence `index` of a batch where it is from.
fn note_source<K: Kind>(batch: &mut Batch<K>, index: usize, text: &Text, sentence: &Passage) {
    let start = batch.sentence(index).span().start as usize;
    batch.jumps.extend(moved_jumps(&text.jumps, sentence.bytes.clone(), start));
    batch.documents.extend(sentence.document.clone());
    batch.is_foreign = sentence.is_foreign;
}

fn japanese_sentences(
    tokenizers: Tokenizers<'_>,
    text: &Text,
    passage: &Passage,
    found: &mut Vec<Passage>,
) {
    match passage.kind {
        TextKind::Japanese { sentences, as_words, .. } if !passage.is_one_sentence => {
            let seen = &text.bytes[passage.bytes.start..passage.bytes.end + passage.lookahead];
            let stops = tokenizers.stops();
            let mut ranges =
                japanese::passage::sentences(seen, passage.lookahead, sentences, stops);
            // CoNLL-U has no empty sentences.
            ranges.retain(|range| {
                !as_words || !str::from_utf8(&seen[range.clone()]).is_ok_and(is_no_word)
            });
            found.extend(
                ranges
                    .into_iter()
                    .map(sentence_maker(text, passage))
                    .filter(|own| tokenizers.wants(text, own)),
            );
        }
        _ => found.push(passage.clone()),
    }
}

fn checked<'a>(text: &'a Text, sentence: &Passage) -> std::result::Result<&'a str, Fault> {
    let fault = |cause| (sentence.start.line, cause);
    if let Some(cause) = &sentence.fault {
        return Err(fault(cause.clone()));
    }
    let written = check(&text.bytes[sentence.bytes.clone()]).map_err(fault)?;
    let is_guess = matches!(sentence.kind, TextKind::Japanese { is_named: false, .. });
    if is_guess
        && memchr::memchr(b'\t', written.as_bytes()).is_some()
        && written.lines().any(is_japanese_token)
    {
        return Err(fault(STRAY_TOKEN.into()));
    }
    Ok(written)
}

impl TokenizeWorker {
    /// Fills an empty batch with passages that all have its layout. After an error, the batch holds the sentences
    /// before the bad one.
    pub fn tokenize(
        &mut self,
        tokenizers: Tokenizers<'_>,
        text: &Text,
        passages: &[Passage],
        batch: &mut AnyBatch,
    ) -> Result<()> {
        let outcome = match batch {
            AnyBatch::Bunsetsu(batch) => self.add_japanese(tokenizers, text, passages, batch),
            AnyBatch::Words(batch) if matches!(passages[0].kind, TextKind::Japanese { .. }) => {
                let mut tokens =
                    self.tokens.take().unwrap_or_else(|| Batch::new(&text.origin, &JAPANESE));
                tokens.reset(&text.origin, &JAPANESE);
                let added = self.add_japanese(tokenizers, text, passages, &mut tokens);
                add_found(batch, self.tokens.insert(tokens));
                added
            }
            AnyBatch::Words(batch) => passages
                .iter()
                .try_for_each(|passage| self.add_words(tokenizers, text, passage, batch)),
            AnyBatch::Tags(_) => unreachable!("no text has columns"),
        };
        outcome.map_err(|(line, cause)| Place::line(&text.origin, line).error(cause))
    }

    /// The words of UD for another tokeniser's tokens, which have UniDic's tags.
    pub fn words_of(&mut self, tokenizer: &Tokenizer, tokens: &Batch<Bunsetsu>) -> Batch<Words> {
        unidic_words::of_tokens(tokens, tokenizer, &mut self.japanese)
    }

    /// A passage for each sentence, so that a bad one can be set aside.
    pub fn sentences(
        &mut self,
        tokenizers: Tokenizers<'_>,
        text: &Text,
        passages: &[Passage],
    ) -> Vec<Passage> {
        let mut found = Vec::new();
        for passage in passages {
            if let (TextKind::Words(_), false) = (passage.kind, passage.is_one_sentence) {
                let _ = self.for_each_of_words(tokenizers, text, passage, |_, sentence, _| {
                    found.push(sentence);
                    Ok(())
                });
            } else {
                japanese_sentences(tokenizers, text, passage, &mut found);
            }
        }
        found
    }

    fn add_japanese(
        &mut self,
        tokenizers: Tokenizers<'_>,
        text: &Text,
        passages: &[Passage],
        batch: &mut Batch<Bunsetsu>,
    ) -> std::result::Result<(), Fault> {
        let (mut sentences, mut written) = (Vec::new(), Vec::new());
        passages
            .iter()
            .for_each(|passage| japanese_sentences(tokenizers, text, passage, &mut sentences));
        let are_prose = sentences.iter().try_for_each(|sentence| {
            written.push(Written { text: checked(text, sentence)?, start: sentence.start });
            Ok(())
        });
        let Tokenizers { models, user_words, .. } = tokenizers;
        let added = self.japanese.add_sentences(models.tokenizer(), user_words, batch, &written);
        (0..batch.len()).for_each(|index| note_source(batch, index, text, &sentences[index]));
        added.map_err(|(line, cause)| (line, cause.into())).and(are_prose)
    }

    fn add_words(
        &mut self,
        tokenizers: Tokenizers<'_>,
        text: &Text,
        passage: &Passage,
        batch: &mut Batch<Words>,
    ) -> std::result::Result<(), Fault> {
        if passage.fault.is_some() {
            return checked(text, passage).map(drop);
        }
        self.for_each_of_words(tokenizers, text, passage, |worker, sentence, found| {
            worker
                .add_sentence(batch, checked(text, &sentence)?, found, sentence.start)
                .map_err(|cause| (sentence.start.line, cause.into()))?;
            note_source(batch, batch.len() - 1, text, &sentence);
            if let TextKind::Words(WordText { is_document: true, continues: false, .. }) =
                sentence.kind
            {
                batch.analysis.paragraphs.push(batch.len() as u32 - 1);
            }
            Ok(())
        })
    }

    /// Visits each sentence of a passage of words, while the worker holds its tokens.
    fn for_each_of_words(
        &mut self,
        tokenizers: Tokenizers<'_>,
        text: &Text,
        passage: &Passage,
        mut visit: impl FnMut(
            &mut SegmentWorker,
            Passage,
            &FoundSentence,
        ) -> std::result::Result<(), Fault>,
    ) -> std::result::Result<(), Fault> {
        let TextKind::Words(kind) = passage.kind else { return Ok(()) };
        let worker = self.words.get_or_insert_with(|| SegmentWorker::new(tokenizers.word_rules()));
        worker.division = kind.division;
        let (whole, mut sentence_at) =
            (readable(&text.bytes[passage.bytes.clone()]), sentence_maker(text, passage));
        let paragraphs = match passage.is_one_sentence {
            true => Vec::from_iter(std::iter::once(0..whole.len())),
            false => kind.paragraphs(&whole).collect(),
        };
        let are_several = kind.sentences != Sentences::Line && !passage.is_one_sentence;
        for Range { start, end } in paragraphs {
            worker.find_tokens(&whole[start..end]);
            for found in worker.find_sentences(&whole[start..end], are_several) {
                let continues = found.tokens.start > 0 || (start == 0 && kind.continues);
                let sentence = sentence_at(start + found.bytes.start..start + found.bytes.end);
                if !tokenizers.wants(text, &sentence) {
                    continue;
                }
                visit(
                    worker,
                    Passage { kind: TextKind::Words(WordText { continues, ..kind }), ..sentence },
                    &found,
                )?;
            }
        }
        Ok(())
    }
}
