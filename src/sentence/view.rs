//! One sentence of a batch.

use std::ops::Range;

use super::batch::Extent;
use super::{Batch, Fields, Head, Link, Source, Span, Stage, Unit, WordLink, tokens_of};
use crate::error::Place;

/// Some of the algorithms take time that grows with the square of a sentence's length.
pub const MOST_TOKENS: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Sentence<'a> {
    pub batch: &'a Batch,
    pub index: usize,
    pub(super) start: Extent,
    pub(super) end: Extent,
}

impl<'a> Sentence<'a> {
    pub fn place(&self) -> Place {
        Place::line(&self.batch.origin, self.end.line)
    }

    pub fn line(&self) -> u64 {
        self.end.line
    }

    /// Its lines in the batch's text, `EOS` included.
    pub fn span(&self) -> Span {
        Span { start: self.start.text_end, end: self.end.text_end }
    }

    pub fn token_range(&self) -> Range<usize> {
        self.start.tokens_end as usize..self.end.tokens_end as usize
    }

    pub fn unit_range(&self) -> Range<usize> {
        self.start.units_end as usize..self.end.units_end as usize
    }

    pub fn gold_range(&self) -> Range<usize> {
        self.start.gold_end as usize..self.end.gold_end as usize
    }

    pub fn tokens(&self) -> &'a [Span] {
        &self.batch.tokens[self.token_range()]
    }

    pub fn fields(&self) -> &'a [Fields] {
        &self.batch.fields[self.token_range()]
    }

    pub fn units(&self) -> &'a [Unit] {
        &self.batch.units[self.unit_range()]
    }

    pub fn links(&self) -> &'a [Link] {
        &self.batch.links[self.unit_range()]
    }

    pub fn gold_units(&self) -> &'a [Unit] {
        &self.batch.gold_units[self.gold_range()]
    }

    pub fn gold_links(&self) -> &'a [Link] {
        &self.batch.gold_links[self.gold_range()]
    }

    /// The links of a sentence whose units are words, each with the head that `head_of` finds.
    pub fn word_links(&self, head_of: impl Fn(Link) -> Option<usize>) -> Vec<WordLink<'a>> {
        self.named_links(self.links(), head_of)
    }

    /// The same of other links for its words.
    pub fn named_links(
        &self,
        links: &[Link],
        head_of: impl Fn(Link) -> Option<usize>,
    ) -> Vec<WordLink<'a>> {
        let word_link = |&link: &Link| {
            let label = self.label(link);
            match head_of(link) {
                Some(head) => WordLink { head: Head::Word(head), label },
                None if link.is_root() => WordLink { head: Head::Root, label },
                None => WordLink { head: Head::Unknown, label: "_" },
            }
        };
        links.iter().map(word_link).collect()
    }

    /// Whether its units are the bunsetsu that the input came with.
    pub fn has_gold_units(&self) -> bool {
        let start = |unit: &Unit| unit.start;
        self.units().iter().map(start).eq(self.gold_units().iter().map(start))
    }

    /// The tokens of one of its units.
    pub fn tokens_of(&self, unit: usize) -> Range<usize> {
        tokens_of(self.units(), unit, self.tokens().len())
    }

    /// The token that heads one of its units.
    pub fn head_word(&self, unit: usize) -> usize {
        self.token_within(unit, self.units()[unit].head_word)
    }

    pub fn function_word(&self, unit: usize) -> usize {
        self.token_within(unit, self.units()[unit].function_word)
    }

    fn token_within(&self, unit: usize, offset: u32) -> usize {
        let tokens = self.tokens_of(unit);
        (tokens.start + offset as usize).min(tokens.end - 1)
    }

    /// The text between a token's line and the line before it that is a token, or the start of
    /// the sentence. One past the last token, it is the text up to the end of the sentence.
    pub fn gap_before(&self, token: usize) -> &'a str {
        let tokens = self.tokens();
        let start = token.checked_sub(1).map_or(self.start.text_end, |before| tokens[before].end);
        let end = tokens.get(token).map_or(self.end.text_end, |line| line.start);
        Span { start, end }.of(&self.batch.text)
    }

    /// Whether its tokens lie in order within its text, and its units divide its tokens.
    pub fn is_consistent(&self) -> bool {
        let text = &self.batch.text;
        let mut position = self.start.text_end;
        let mut advance = |next: u32| {
            let in_order = position <= next && text.is_char_boundary(next as usize);
            position = next;
            in_order
        };
        let token_count = self.tokens().len();
        let divides = |units: &[Unit]| {
            units.first().is_none_or(|first| first.start == 0)
                && units.last().is_none_or(|last| (last.start as usize) < token_count)
                && units.is_sorted_by(|a, b| a.start < b.start)
        };
        self.tokens().iter().all(|line| advance(line.start) && advance(line.end))
            && advance(self.end.text_end)
            && token_count <= MOST_TOKENS
            && (self.batch.fault.is_none() || (token_count == 0 && self.batch.len() == 1))
            && divides(self.units())
            && divides(self.gold_units())
            && self.has_fitting_list()
            && (self.batch.source != Source::Columns
                || self.units().len() + self.gold_units().len() == 0)
            && (self.batch.source != Source::Conll
                || [0, token_count].contains(&self.units().len()))
            && (self.batch.stage == Stage::Read || self.units().is_empty() == (token_count == 0))
    }
}
