//! A batch of sentences, in flat arrays that are refilled in place, and the view of one of them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::any::AnySentence;
use super::arguments::Arguments;
use super::document::InDocument;
use super::entities::Entities;
use super::layout::{Layout, Split};
use super::position::{Counting, Jump, Position, Walker};
use super::span::Span;
use super::stage::{ModelId, Stage};
use super::tagset::TagSet;
use super::token::Token;
use crate::error::Place;

/// Some of the algorithms take time that grows with the square of a sentence's length.
pub const MOST_TOKENS: usize = 20_000;

/// One kind of analysis: what is known, and what has been decided, about a batch's tokens.
pub trait Kind: Clone + Default + Send + 'static {
    type Token: Token;
    /// What stands between two tokens when a sentence is quoted.
    const SEPARATOR: &'static str;

    /// The token on a line of `text`, if `split` is for this kind and the line is a token.
    fn split(split: Split, text: &str, line: Span) -> Option<Self::Token>;
    fn any<'a>(sentence: Sentence<'a, Self>) -> AnySentence<'a>;
    /// Notes that a sentence has been added.
    fn end_sentence(&mut self) {}
    /// Keeps what belongs to the first so many sentences and tokens.
    fn truncate(&mut self, sentences: usize, tokens: usize);
    /// The analysis of one sentence, for a batch of it alone.
    fn of_sentence(sentence: &Sentence<'_, Self>) -> Self;
    /// Whether its arrays agree with the batch's, so that no index into them can go wrong.
    fn fits(batch: &Batch<Self>) -> bool;
}

/// Where a sentence is in the input, and where it ends in its batch. It starts where the one before ends.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Extent {
    /// The line on which the sentence starts, and how many characters of that line stand before it.
    pub line: u64,
    pub offset: u64,
    pub text_end: u32,
    pub tokens_end: u32,
}

#[derive(Clone)]
pub struct Batch<K: Kind> {
    pub origin: Arc<str>,
    /// Starts the ids that its sentences get from their lines, if it is not of the job's first file.
    pub id_prefix: String,
    pub layout: &'static Layout,
    pub tag_set: TagSet,
    pub stage: Stage,
    /// The last model that decided something here, or that the user named.
    pub model: Option<ModelId>,
    pub extents: Vec<Extent>,
    /// The input as it came, markup included.
    pub text: String,
    /// Where each token stands in `text`: its line, or in running text its characters.
    pub spans: Vec<Span>,
    /// Those of lines are not sent down the pipe, and are empty until someone needs them again.
    pub tokens: Vec<K::Token>,
    /// The fields of tokens that have no lines.
    pub strings: String,
    /// In a stage that only hands them on, the four fields above are empty, and this holds them
    /// and the atoms as the stream packed them.
    pub packed: Vec<u8>,
    /// `None` unless they have been asked for.
    pub entities: Option<Entities>,
    /// Likewise. Whatever changes a tree drops them.
    pub arguments: Option<Arguments>,
    /// One for each sentence, or none. Lines of tokens may name their documents in comments instead.
    pub documents: Vec<InDocument>,
    /// In the order of `text`.
    pub jumps: Vec<Jump>,
    /// Its language is not that of its file, which decides the output's format.
    pub is_foreign: bool,
    /// In a batch of one sentence that is about to be written, the units that a request matched.
    pub matched: Vec<usize>,
    pub analysis: K,
}

impl<K: Kind> Batch<K> {
    pub fn new(origin: &Arc<str>, layout: &'static Layout) -> Self {
        let (stage, model, extents, text, spans, tokens, strings, packed, analysis) =
            Default::default();
        let (origin, tag_set) = (origin.clone(), layout.tag_set);
        Self {
            origin,
            id_prefix: String::new(),
            layout,
            tag_set,
            stage,
            model,
            extents,
            text,
            spans,
            tokens,
            strings,
            packed,
            entities: None,
            arguments: None,
            documents: Vec::new(),
            jumps: Vec::new(),
            is_foreign: false,
            matched: Vec::new(),
            analysis,
        }
    }

    /// Empties the batch, keeping its memory.
    pub fn reset(&mut self, origin: &Arc<str>, layout: &'static Layout) {
        self.truncate(0);
        (self.origin, self.layout, self.tag_set) = (origin.clone(), layout, layout.tag_set);
        (self.stage, self.model, self.entities) = (Stage::Read, None, None);
        (self.is_foreign, self.arguments) = (false, None);
        self.matched.clear();
        self.id_prefix.clear();
        self.strings.clear();
        self.packed.clear();
    }

    /// Keeps the first `count` sentences, and drops any half-read one after them.
    pub fn truncate(&mut self, count: usize) {
        let end = self.start_of(count);
        self.extents.truncate(count);
        self.documents.truncate(count);
        self.jumps.truncate(self.jumps.partition_point(|jump| jump.at <= end.text_end));
        self.text.truncate(end.text_end as usize);
        self.spans.truncate(end.tokens_end as usize);
        self.tokens.truncate(end.tokens_end as usize);
        if let Some(entities) = &mut self.entities {
            entities.truncate(end.tokens_end as usize);
        }
        self.arguments.iter_mut().for_each(|own| own.truncate(count));
        self.analysis.truncate(count, end.tokens_end as usize);
    }

    /// The text that its tokens' fields are spans of.
    #[inline]
    pub fn values(&self) -> &str {
        if self.layout.has_lines() { &self.text } else { &self.strings }
    }

    pub fn len(&self) -> usize {
        self.extents.len()
    }

    pub fn token_count(&self) -> usize {
        self.start_of(self.len()).tokens_end as usize
    }

    fn start_of(&self, index: usize) -> Extent {
        index.checked_sub(1).map_or_else(Extent::default, |before| self.extents[before])
    }

    #[inline]
    pub fn sentence(&self, index: usize) -> Sentence<'_, K> {
        Sentence { batch: self, index, start: self.start_of(index), end: self.extents[index] }
    }

    pub fn sentences(&self) -> impl Iterator<Item = Sentence<'_, K>> {
        (0..self.len()).map(|index| self.sentence(index))
    }

    /// Whether its sentences follow one another, and its analysis fits them.
    pub fn is_consistent(&self) -> bool {
        let is_in_order = |Sentence { start, end, .. }: Sentence<'_, K>| {
            start.text_end <= end.text_end
                && end
                    .tokens_end
                    .checked_sub(start.tokens_end)
                    .is_some_and(|count| count as usize <= MOST_TOKENS)
        };
        self.sentences().all(is_in_order)
            && [0, self.len()].contains(&self.documents.len())
            && self.jumps.is_sorted_by_key(|jump| jump.at)
            && K::fits(self)
            && self.entities.as_ref().is_none_or(|entities| entities.fit(self))
            && self.arguments.as_ref().is_none_or(|arguments| arguments.fit(self))
    }
}

pub struct Sentence<'a, K: Kind> {
    pub batch: &'a Batch<K>,
    pub index: usize,
    start: Extent,
    end: Extent,
}

impl<K: Kind> Clone for Sentence<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Kind> Copy for Sentence<'_, K> {}

impl<'a, K: Kind> Sentence<'a, K> {
    pub fn place(&self) -> Place {
        Place::line(&self.batch.origin, self.end.line)
    }

    pub fn line(&self) -> u64 {
        self.end.line
    }

    /// How many characters of its line stand before it.
    pub fn offset(&self) -> u64 {
        self.end.offset
    }

    /// An id that no other sentence of the job has.
    pub fn place_id(&self) -> String {
        match self.offset() {
            0 => format!("{}{}", self.batch.id_prefix, self.line()),
            offset => format!("{}{}-{offset}", self.batch.id_prefix, self.line()),
        }
    }

    /// Whether it only marks where a document starts or ends, as some formats have a line to do.
    pub fn is_document_mark(&self) -> bool {
        match self.batch.layout.document_mark {
            Some(mark) if self.len() <= 1 => {
                let text = self.text().trim_ascii();
                text == mark
                    || (self.len() == 1 && !self.batch.layout.is_japanese() && text.contains(mark))
            }
            _ => false,
        }
    }

    /// Its place in the batch's text, `EOS` included.
    pub fn span(&self) -> Span {
        Span { start: self.start.text_end, end: self.end.text_end }
    }

    pub fn text(&self) -> &'a str {
        self.span().of(&self.batch.text)
    }

    pub fn token_range(&self) -> Range<usize> {
        self.start.tokens_end as usize..self.end.tokens_end as usize
    }

    /// How many tokens it has.
    pub fn len(&self) -> usize {
        self.token_range().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn spans(&self) -> &'a [Span] {
        &self.batch.spans[self.token_range()]
    }

    pub fn tokens(&self) -> &'a [K::Token] {
        &self.batch.tokens[self.token_range()]
    }

    /// A field of one of its tokens.
    #[inline]
    pub fn value(&self, field: Span) -> &'a str {
        field.of(self.batch.values())
    }

    pub fn surfaces(&self) -> impl Iterator<Item = Cow<'a, str>> + use<'a, K> {
        let (values, unescape) = (self.batch.values(), self.batch.layout.unescape_surface);
        self.tokens().iter().map(move |token| unescape(token.surface().of(values)))
    }

    pub fn joined_surfaces(&self) -> String {
        self.text_of(0..self.len())
    }

    /// What stands between two of its tokens when it is quoted. UD Japanese has words, but no spaces of its own.
    pub fn separator(&self, before: usize) -> &'a str {
        match (self.batch.tag_set, self.batch.layout.has_lines()) {
            _ if K::SEPARATOR.is_empty() => "",
            (TagSet::Unidic, false) => self.gap_before(before + 1).trim_matches(['\r', '\n']),
            (TagSet::Unidic, true) => "",
            _ => K::SEPARATOR,
        }
    }

    pub fn text_of(&self, tokens: Range<usize>) -> String {
        let (mut text, unescape) = (String::new(), self.batch.layout.unescape_surface);
        for index in tokens.clone() {
            if index > tokens.start {
                text += self.separator(index - 1);
            }
            text += &unescape(self.value(self.tokens()[index].surface()));
        }
        text
    }

    /// The text between a token and the one before it, or the start of the sentence. One past the
    /// last token, it is the text up to the end of the sentence.
    pub fn gap_before(&self, token: usize) -> &'a str {
        let spans = self.spans();
        let start = token.checked_sub(1).map_or(self.start.text_end, |before| spans[before].end);
        let end = spans.get(token).map_or(self.end.text_end, |span| span.start);
        Span { start, end }.of(&self.batch.text)
    }

    pub fn in_document(&self) -> Option<&'a InDocument> {
        self.batch.documents.get(self.index)
    }

    /// Where each token of running text is: its line, and its characters.
    pub fn token_places(&self) -> impl Iterator<Item = (u64, Range<u64>)> + use<'a, K> {
        let counting = self.in_document().map_or(Counting::ByLine, |own| own.document.counting);
        let (start, Batch { text, jumps, .. }) =
            (Position { line: self.line(), offset: self.offset() }, self.batch);
        let mut walker =
            Walker::new(text.as_bytes(), jumps, counting, self.start.text_end as usize, start);
        self.spans().iter().map(move |span| walker.place_of(span.range()))
    }

    /// The lines that are no tokens in that gap. Running text has none.
    pub fn markup_before(&self, token: usize) -> &'a str {
        if self.batch.layout.has_lines() { self.gap_before(token) } else { "" }
    }
}
