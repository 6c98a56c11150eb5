//! The analysis that gives each token a tag, and no links. The best tag is kept in the token.

use super::any::AnySentence;
use super::batch::{Batch, Kind, Sentence};
use super::layout::Split;
use super::lists::{Lists, Task};
use super::span::Span;
use super::token::{ColumnToken, Token};

/// The n-best lists of a tagger, in which a tag is its place in `names`.
#[derive(Clone, Default)]
pub struct TagLists {
    pub names: Vec<String>,
    pub sequences: Lists<u32>,
    /// The tag that each token came with, since the token now has the best sequence's. May be empty.
    pub gold: Vec<u32>,
}

impl TagLists {
    pub fn name(&self, tag: u32) -> &str {
        self.names.get(tag as usize).map_or("_", String::as_str)
    }

    pub fn clear(&mut self) {
        self.truncate(0, 0);
    }

    pub(super) fn truncate(&mut self, sentences: usize, tokens: usize) {
        self.sequences.truncate(sentences);
        self.gold.truncate(tokens);
        if sentences == 0 {
            self.names.clear();
        }
    }
}

/// A kind whose tokens `seq-tag` can tag.
pub trait Taggable: Kind {
    const TASK: Task;

    fn tag_lists(&self) -> &TagLists;
    fn tag_lists_mut(&mut self) -> &mut TagLists;
    /// The given part of speech that the tagger may see, if it is not what the tagger decides.
    fn visible_pos(token: &Self::Token) -> Option<Span>;
    fn xpos(_: &Self::Token) -> Option<Span> {
        None
    }
    /// Its finest part of speech, which may be blank.
    fn part_of_speech(token: &Self::Token, values: &str) -> Span;
    /// Gives a token that has no line the tag `name`, which stands at `span` among its batch's values.
    fn set_tag(token: &mut Self::Token, name: &str, span: Span);
    /// Drops whatever was decided from the old tags.
    fn forget_parse(&mut self) {}
}

impl<'a, K: Taggable> Sentence<'a, K> {
    /// Each token's tag: its own, or that of the sequence with this rank in the sentence's list.
    pub fn tags(&self, rank: Option<usize>) -> Vec<&'a str> {
        let lists = self.batch.analysis.tag_lists();
        match rank.filter(|_| !lists.sequences.is_empty()) {
            Some(rank) => lists
                .sequences
                .ranked(self.index, rank)
                .iter()
                .map(|&tag| lists.name(tag))
                .collect(),
            None => self.tokens().iter().map(|token| self.value(token.tags())).collect(),
        }
    }

    /// The tags that a listed sentence came with, if they were kept.
    pub fn gold_tags(&self) -> Option<Vec<&'a str>> {
        let lists = self.batch.analysis.tag_lists();
        Some(lists.gold.get(self.token_range())?.iter().map(|&tag| lists.name(tag)).collect())
    }

    pub(super) fn own_tag_lists(&self) -> TagLists {
        let TagLists { names, sequences, gold } = self.batch.analysis.tag_lists();
        let gold = gold.get(self.token_range()).unwrap_or_default().into();
        TagLists { names: names.clone(), sequences: sequences.of_sentence(self.index), gold }
    }

    pub fn has_fitting_tag_list(&self) -> bool {
        self.batch.analysis.tag_lists().sequences.fit_sentence(self.index, self.len(), |_| None)
    }
}

impl<K: Taggable> Batch<K> {
    pub(super) fn has_fitting_tag_lists(&self) -> bool {
        let TagLists { sequences, gold, .. } = self.analysis.tag_lists();
        sequences.are_within(self.len())
            && [0, self.token_count()].contains(&gold.len())
            && self.sentences().all(|sentence| sentence.has_fitting_tag_list())
    }
}

/// The analysis of columns, whose tags mark chunks.
#[derive(Clone, Default)]
pub struct Tags {
    pub lists: TagLists,
}

impl Kind for Tags {
    type Token = ColumnToken;
    const SEPARATOR: &'static str = " ";

    fn any<'a>(sentence: Sentence<'a, Self>) -> AnySentence<'a> {
        AnySentence::Tags(sentence)
    }

    #[inline]
    fn split(split: Split, text: &str, line: Span) -> Option<ColumnToken> {
        if let Split::Columns(split) = split { split(text, line) } else { None }
    }

    fn truncate(&mut self, sentences: usize, tokens: usize) {
        self.lists.truncate(sentences, tokens);
    }

    fn of_sentence(sentence: &Sentence<'_, Self>) -> Self {
        Self { lists: sentence.own_tag_lists() }
    }

    fn fits(batch: &Batch<Self>) -> bool {
        batch.has_fitting_tag_lists()
    }
}

impl Taggable for Tags {
    const TASK: Task = Task::Chunk;

    fn tag_lists(&self) -> &TagLists {
        &self.lists
    }

    fn tag_lists_mut(&mut self) -> &mut TagLists {
        &mut self.lists
    }

    fn visible_pos(token: &ColumnToken) -> Option<Span> {
        Some(token.pos)
    }

    fn part_of_speech(token: &ColumnToken, _: &str) -> Span {
        token.pos
    }

    fn set_tag(token: &mut ColumnToken, _: &str, span: Span) {
        token.chunk = span;
    }
}
