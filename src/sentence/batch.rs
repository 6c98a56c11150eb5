//! A batch of sentences: flat arrays that are refilled in place and sent down the pipe whole.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::{Fields, Head, Link, Lists, ModelId, Source, Span, Stage, Unit, WordLink};
use super::{label_number, tokens_of};
use crate::error::Place;

/// Some of the algorithms take time that grows with the square of a sentence's length.
pub const MOST_TOKENS: usize = 20_000;

/// Where a sentence ends in each of the batch's arrays. It starts where the one before ends.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Extent {
    /// The line of the input on which the sentence starts.
    pub line: u64,
    pub text_end: u32,
    pub tokens_end: u32,
    pub units_end: u32,
    pub gold_end: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub origin: Arc<str>,
    pub source: Source,
    pub stage: Stage,
    /// The last model that decided something here, or that the user named.
    pub model: Option<ModelId>,
    /// The input's own bunsetsu were set aside.
    pub rechunked: bool,
    /// The input as it came, markup included.
    pub text: String,
    pub extents: Vec<Extent>,
    /// Each token's line in `text`.
    pub tokens: Vec<Span>,
    /// Each token's fields. Not sent down the pipe: empty until someone needs them again.
    pub fields: Vec<Fields>,
    pub units: Vec<Unit>,
    pub links: Vec<Link>,
    /// The names of the labels of words' links.
    pub labels: Vec<String>,
    /// A fixed number for each unit; empty where they have not been made.
    pub atoms: Vec<u32>,
    /// The bunsetsu and links that the input came with. No parser reads these links.
    pub gold_units: Vec<Unit>,
    pub gold_links: Vec<Link>,
    pub lists: Lists,
    /// Why the batch's one sentence, which then is only text, was not parsed.
    pub fault: Option<String>,
    /// Text for a person, which is written in place of the sentences.
    pub explanation: Option<String>,
}

impl Batch {
    /// Empties the batch, keeping its memory.
    pub fn reset(&mut self, origin: &Arc<str>, source: Source) {
        self.truncate(0);
        self.origin = origin.clone();
        self.source = source;
        self.stage = Stage::Read;
        self.model = None;
        self.rechunked = false;
        self.labels.clear();
        self.lists.clear();
        self.fault = None;
    }

    /// Numbers the links' labels as `names` does, with any others after those.
    pub fn renumber_labels(&mut self, names: &[String]) {
        if self.labels != names {
            let old = std::mem::replace(&mut self.labels, names.to_vec());
            let numbers: Vec<_> =
                old.iter().map(|name| label_number(&mut self.labels, name)).collect();
            for link in &mut self.links {
                *link = link.with_label(numbers.get(link.label() as usize).copied().unwrap_or(0));
            }
        }
    }

    /// Keeps the first `count` sentences, and drops any half-read one after them.
    pub fn truncate(&mut self, count: usize) {
        let end = self.start_of(count);
        let atoms_per_unit = self.atoms.len().checked_div(self.units.len()).unwrap_or(0);
        self.extents.truncate(count);
        self.text.truncate(end.text_end as usize);
        self.tokens.truncate(end.tokens_end as usize);
        self.fields.truncate(end.tokens_end as usize);
        self.units.truncate(end.units_end as usize);
        self.links.truncate(end.units_end as usize);
        self.atoms.truncate(end.units_end as usize * atoms_per_unit);
        self.gold_units.truncate(end.gold_end as usize);
        self.gold_links.truncate(end.gold_end as usize);
        self.lists.truncate(count, end.tokens_end as usize);
    }

    /// Ends a sentence that began on `line`, at `text_end` and at the end of the other arrays.
    pub fn end_sentence(&mut self, line: u64, text_end: usize) {
        self.extents.push(Extent {
            line,
            text_end: text_end as u32,
            tokens_end: self.tokens.len() as u32,
            units_end: self.units.len() as u32,
            gold_end: self.gold_units.len() as u32,
        });
    }

    /// Becomes one sentence that could not be dealt with.
    pub fn keep_unparsed(&mut self, place: Place, source: Source, text: &str, cause: String) {
        self.reset(&place.origin, source);
        self.text.push_str(text);
        self.end_sentence(place.line.unwrap_or(0), text.len());
        self.fault = Some(cause);
    }

    /// Becomes a copy of one sentence of another batch.
    pub fn copy_sentence(&mut self, sentence: &Sentence<'_>) {
        let whole = sentence.batch;
        self.reset(&whole.origin, whole.source);
        (self.stage, self.model, self.rechunked) = (whole.stage, whole.model, whole.rechunked);
        self.labels.clone_from(&whole.labels);
        self.gold_units.extend_from_slice(sentence.gold_units());
        self.gold_links.extend_from_slice(sentence.gold_links());
        self.push_with_tree(sentence, sentence.units(), sentence.links());
        let (units, width) = (sentence.unit_range(), whole.atoms.len() / whole.units.len().max(1));
        self.atoms.extend_from_slice(&whole.atoms[units.start * width..units.end * width]);
        (self.lists.task, self.lists.has_lost_gold) = (whole.lists.task, whole.lists.has_lost_gold);
        sentence.analyses().for_each(|analysis| {
            self.lists.push(0, analysis.score, analysis.links.iter().copied())
        });
        self.lists
            .gold_tags
            .extend(whole.lists.gold_tags.get(sentence.token_range()).unwrap_or_default());
    }

    /// Appends another batch's sentence with new units and links, and no gold.
    pub fn push_with_tree(&mut self, sentence: &Sentence<'_>, units: &[Unit], links: &[Link]) {
        let (from, to) = (sentence.span().start, self.text.len() as u32);
        let moved = |span: Span| match span.start.checked_sub(from) {
            Some(offset) => Span { start: to + offset, end: to + (span.end - from) },
            None => Span::default(),
        };
        self.text.push_str(sentence.span().of(&sentence.batch.text));
        self.tokens.extend(sentence.tokens().iter().copied().map(moved));
        self.fields.extend(
            sentence
                .batch
                .fields
                .get(sentence.token_range())
                .unwrap_or_default()
                .iter()
                .map(|fields| fields.map(moved)),
        );
        self.units.extend_from_slice(units);
        self.links.extend_from_slice(links);
        self.end_sentence(sentence.end.line, self.text.len());
    }

    pub fn len(&self) -> usize {
        self.extents.len()
    }

    pub fn is_empty(&self) -> bool {
        self.extents.is_empty()
    }

    fn start_of(&self, index: usize) -> Extent {
        index.checked_sub(1).map_or_else(Extent::default, |before| self.extents[before])
    }

    pub fn sentence(&self, index: usize) -> Sentence<'_> {
        Sentence { batch: self, index, start: self.start_of(index), end: self.extents[index] }
    }

    pub fn sentences(&self) -> impl Iterator<Item = Sentence<'_>> {
        (0..self.len()).map(|index| self.sentence(index))
    }

    /// Whether the arrays agree with each other, so that no index into them can go wrong.
    pub fn is_consistent(&self) -> bool {
        let mut start = Extent::default();
        for &end in &self.extents {
            if end.text_end < start.text_end
                || end.tokens_end < start.tokens_end
                || end.units_end < start.units_end
                || end.gold_end < start.gold_end
            {
                return false;
            }
            start = end;
        }
        start.text_end as usize == self.text.len()
            && start.tokens_end as usize == self.tokens.len()
            && [self.units.len(), self.links.len()] == [start.units_end as usize; 2]
            && [self.gold_units.len(), self.gold_links.len()] == [start.gold_end as usize; 2]
            && self.lists.is_consistent(self.len(), self.tokens.len())
            && self.sentences().all(|sentence| sentence.is_consistent())
    }
}

/// One sentence of a batch.
#[derive(Clone, Copy)]
pub struct Sentence<'a> {
    pub batch: &'a Batch,
    pub index: usize,
    start: Extent,
    end: Extent,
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
