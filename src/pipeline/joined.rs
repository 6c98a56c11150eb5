//! Tokens under one `EOS` that are several sentences, as MeCab gives for a line with several.

use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::format::{END_OF_SENTENCE, document_of};
use crate::message::warn_once;
use crate::sentence::{Batch, Builder, Bunsetsu, InDocument, Morpheme, Sentence, Span, Token};
use crate::tokenize::japanese::sentences::{Stops, first_sentence_bytes};

/// The tokens that start a sentence, after the first. A sentence that came with bunsetsu has none.
fn later_starts(sentence: &Sentence<'_, Bunsetsu>) -> Vec<usize> {
    let may_be_stop = |token: &Morpheme| {
        let surface = &sentence.batch.text.as_bytes()[token.surface.range()];
        matches!(
            surface,
            [0xe3, 0x80, 0x82, ..]
                | [0xef, 0xbc, 0x81 | 0x8e | 0x9f, ..]
                | [0xef, 0xbd, 0xa1, ..]
                | [b'!' | b'?' | b'.', ..]
        )
    };
    if !sentence.gold_units().is_empty() || !sentence.tokens().iter().rev().skip(1).any(may_be_stop)
    {
        return Vec::new();
    }
    let (text, mut starts, mut position) = (sentence.joined_surfaces(), Vec::new(), 0);
    let mut end = first_sentence_bytes(&text, Stops::default());
    for (token, surface) in sentence.surfaces().enumerate() {
        if position >= end {
            starts.push(token);
            end = position + first_sentence_bytes(&text[position..], Stops::default());
        }
        position += surface.len();
    }
    starts
}

/// A corpus whose sentences people have divided also has a few with a stop inside, so a few prove nothing.
pub fn warn(batch: &Batch<Bunsetsu>) {
    const ONE_IN: usize = 20;
    static SAID: Once = Once::new();
    static SEEN: AtomicUsize = AtomicUsize::new(0);
    static JOINED: AtomicUsize = AtomicUsize::new(0);
    if SAID.is_completed() {
        return;
    }
    let joined = Vec::from_iter(batch.sentences().filter(|own| !later_starts(own).is_empty()));
    let total = |count: &AtomicUsize, more| count.fetch_add(more, Relaxed) + more;
    if total(&SEEN, batch.len()) <= ONE_IN * total(&JOINED, joined.len())
        && let Some(sentence) = joined.first()
    {
        let cause = "these tokens seem to be several sentences, but they get one tree; \
                     `--sentences split` splits them, and `--sentences line` says that they are one";
        warn_once(&SAID, &sentence.place(), cause);
    }
}

/// The batch with an `EOS` after each sentence, if any lacks one.
pub fn split(batch: &Batch<Bunsetsu>) -> Option<Batch<Bunsetsu>> {
    let starts = Vec::from_iter(batch.sentences().map(|sentence| later_starts(&sentence)));
    starts.iter().any(|starts| !starts.is_empty()).then_some(())?;
    let mut split = Batch {
        tag_set: batch.tag_set,
        id_prefix: batch.id_prefix.clone(),
        is_foreign: batch.is_foreign,
        ..Batch::new(&batch.origin, batch.layout)
    };
    let has_documents = batch.sentences().all(|sentence| document_of(&sentence).is_some());
    let mut builder = Builder::<Bunsetsu>::new(&mut split);
    for (sentence, starts) in batch.sentences().zip(starts) {
        let gold = &mut builder.batch.analysis.gold;
        gold.units.extend(sentence.gold_units());
        gold.links.extend(sentence.gold_links());
        let (mut line, mut from, mut first) = (sentence.line(), sentence.span().start, 0);
        for last in starts.into_iter().chain([sentence.len()]) {
            let piece = Span {
                start: from,
                end: sentence.spans().get(last).map_or(sentence.span().end, |next| next.start),
            };
            let start = builder.add_text(piece.of(&batch.text)) as u32;
            let moved = |span: Span| Span {
                start: start + span.start.saturating_sub(from),
                end: start + span.end.saturating_sub(from),
            };
            for (&span, mut token) in sentence.spans()[first..last]
                .iter()
                .zip(sentence.tokens()[first..last].iter().copied())
            {
                token.spans_mut().iter_mut().for_each(|span| *span = moved(*span));
                builder.add_token(moved(span), token).ok()?;
            }
            if last < sentence.len() {
                builder.add_text(&format!("{END_OF_SENTENCE}\n"));
            }
            // Only the first piece keeps the comments.
            let document = document_of(&sentence).filter(|_| has_documents);
            builder.batch.documents.extend(document.map(|own| InDocument {
                is_first: own.is_first && first == 0,
                ..own.into_owned()
            }));
            builder.end_sentence(line, 0, builder.batch.text.len());
            (line, from, first) =
                (line + piece.of(&batch.text).lines().count() as u64, piece.end, last);
        }
    }
    Some(split)
}
