//! A batch's text and tokens, packed for the pipe. The text is cut after each token and each sentence,
//! and a piece that the batch has had before is sent as its number. Most lines of tokens repeat, so
//! this is about a third of the text.

use bytemuck::{Pod, Zeroable, bytes_of};

use super::columns::{Body, push_column, push_numbers};
use crate::feature::block;
use crate::sentence::{Batch, Kind, Span, Token};

/// How many pieces are remembered at once, each in the place that its hash gives it.
const SLOTS: usize = 1 << 13;

/// Above any batch, so that a small frame cannot ask for all the memory.
const MOST_TEXT_BYTES: u32 = 1 << 28;

/// A token and the gap before it, or the end of a sentence.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Piece {
    gap_bytes: u32,
    token_bytes: u32,
}

struct Packer<T> {
    /// One more than the number of a piece, or 0.
    slots: Vec<u32>,
    /// Each distinct piece, and where its text is in `bytes`.
    pieces: Vec<(Piece, Span)>,
    bytes: Vec<u8>,
    /// Their tokens, if those have no lines to be split again.
    tokens: Vec<T>,
}

impl<T: Token> Packer<T> {
    #[inline(always)]
    fn number(&mut self, text: &str, piece: Span, gap_bytes: u32, token: Option<T>) -> u32 {
        // The start and the length nearly always tell pieces apart, and hash without a branch.
        let start = block(&text.as_bytes()[piece.start as usize..], piece.len());
        let hash = (start as u64 ^ ((start >> 64) as u64).rotate_left(29) ^ piece.len() as u64)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &mut self.slots[(hash >> 51) as usize % SLOTS];
        let text = &text.as_bytes()[piece.range()];
        if let Some(known) = slot.checked_sub(1)
            && let (piece, span) = self.pieces[known as usize]
            && piece.gap_bytes == gap_bytes
            && span.len() == text.len()
            && match text.len() {
                ..=16 => block(&self.bytes[span.start as usize..], text.len()) == start,
                _ => self.bytes[span.range()] == *text,
            }
            && token.is_none_or(|token| bytes_of(&token) == bytes_of(&self.tokens[known as usize]))
        {
            return known;
        }
        let span = Span::new(self.bytes.len(), self.bytes.len() + text.len());
        self.bytes.extend_from_slice(text);
        self.pieces.push((Piece { gap_bytes, token_bytes: text.len() as u32 - gap_bytes }, span));
        self.tokens.extend(token);
        *slot = self.pieces.len() as u32;
        *slot - 1
    }
}

pub fn pack<K: Kind>(batch: &Batch<K>, out: &mut Vec<u8>) {
    let (text, needs_tokens) = (&batch.text, !batch.layout.has_lines());
    let mut packer = Packer {
        slots: vec![0; SLOTS],
        pieces: Vec::with_capacity(batch.spans.len() / 2),
        bytes: Vec::with_capacity(text.len() / 2),
        tokens: Vec::new(),
    };
    let (mut numbers, mut start) = (Vec::with_capacity(batch.spans.len() + batch.len()), 0);
    for sentence in batch.sentences() {
        for (span, index) in sentence.spans().iter().zip(sentence.token_range()) {
            let token = needs_tokens.then(|| batch.tokens[index]);
            numbers.push(packer.number(text, Span { start, ..*span }, span.start - start, token));
            start = span.end;
        }
        let rest = Span { start, ..sentence.span() };
        numbers.push(packer.number(
            text,
            rest,
            rest.len() as u32,
            needs_tokens.then(K::Token::default),
        ));
        start = rest.end;
    }
    push_numbers(out, &numbers);
    push_numbers(
        out,
        bytemuck::cast_slice(&Vec::from_iter(packer.pieces.iter().map(|piece| piece.0))),
    );
    push_column(out, &packer.bytes);
    push_numbers(out, bytemuck::cast_slice(&packer.tokens));
    push_column(out, batch.strings.as_bytes());
}

fn is_within<T: Token>(mut token: T, strings: &str) -> bool {
    let tags = token.tags();
    token.spans_mut().iter().chain([&tags]).all(|span| strings.get(span.range()).is_some())
}

/// Gives a batch that has its extents their text. `None` if the frame is damaged.
pub fn unpack<K: Kind>(batch: &mut Batch<K>, mut body: Body<'_>) -> Option<()> {
    let (mut numbers, lengths, mut rest) =
        (body.numbers()?.into_iter(), body.numbers()?, body.text()?);
    let fields = body.numbers()?;
    let tokens: &[K::Token] = bytemuck::try_cast_slice(&fields).ok()?;
    batch.strings.push_str(body.text()?);
    tokens.iter().all(|&token| is_within(token, &batch.strings)).then_some(())?;
    let mut pieces = Vec::with_capacity(lengths.len() / 2);
    for &Piece { gap_bytes, token_bytes } in bytemuck::try_cast_slice(&lengths).ok()? {
        let piece;
        (piece, rest) = rest.split_at_checked(gap_bytes.checked_add(token_bytes)? as usize)?;
        pieces.push(
            piece.is_char_boundary(gap_bytes as usize).then_some((piece, gap_bytes as usize))?,
        );
    }
    (batch.extents.last().is_none_or(|last| last.text_end <= MOST_TEXT_BYTES)).then_some(())?;
    for extent in &batch.extents {
        for index in batch.spans.len()..=extent.tokens_end as usize {
            let number = numbers.next()? as usize;
            let ((piece, gap_bytes), start) = (*pieces.get(number)?, batch.text.len());
            (start + piece.len() <= extent.text_end as usize).then_some(())?;
            batch.text.push_str(piece);
            if index < extent.tokens_end as usize {
                batch.spans.push(Span::new(start + gap_bytes, batch.text.len()));
                if !batch.layout.has_lines() {
                    batch.tokens.push(*tokens.get(number)?);
                }
            }
        }
        (batch.text.len() == extent.text_end as usize).then_some(())?;
    }
    Some(())
}
