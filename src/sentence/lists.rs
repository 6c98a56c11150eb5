//! N-best lists: several analyses of each sentence, the best first.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{Link, Sentence, Source};

/// What an analysis decides. Streams and models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    /// A link for each unit.
    Parse,
    /// UPOS and XPOS for each word, as one label with a tab between them.
    Pos,
    /// A chunk tag for each word.
    Chunk,
}

impl Task {
    pub fn describe(self) -> &'static str {
        ["trees", "parts of speech", "chunks"][self as usize]
    }

    /// What `seq-tag` does to a format.
    pub fn of_tagging(source: Source) -> Option<Self> {
        match source {
            Source::Conll => Some(Self::Pos),
            Source::Columns => Some(Self::Chunk),
            _ => None,
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Entry {
    sentence: u32,
    /// Where its links end in [`Lists::links`].
    end: u32,
    score: f32,
}

/// A batch's lists. A tag is held as the label of a link without a head.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// `None` where the batch has no lists.
    pub task: Option<Task>,
    pub entries: Vec<Entry>,
    pub links: Vec<Link>,
    /// The tag that each token came with, since the text now has the best analysis's.
    pub gold_tags: Vec<u32>,
    /// JSON lines hold the best analysis in place of the input's own.
    pub has_lost_gold: bool,
}

#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub links: &'a [Link],
    /// Its log-probability, or for a model that has none, its margin.
    pub score: f32,
}

impl Lists {
    pub fn clear(&mut self) {
        self.truncate(0, 0);
        (self.task, self.has_lost_gold) = (None, false);
    }

    pub(super) fn truncate(&mut self, sentences: usize, tokens: usize) {
        self.entries.truncate(self.first_entry(sentences));
        self.links.truncate(self.start_of(self.entries.len()));
        self.gold_tags.truncate(tokens);
    }

    /// Sentences come in order.
    pub fn push(&mut self, sentence: usize, score: f32, links: impl IntoIterator<Item = Link>) {
        self.links.extend(links);
        self.entries.push(Entry { sentence: sentence as u32, end: self.links.len() as u32, score });
    }

    fn first_entry(&self, sentence: usize) -> usize {
        self.entries.partition_point(|entry| (entry.sentence as usize) < sentence)
    }

    fn start_of(&self, entry: usize) -> usize {
        entry.checked_sub(1).map_or(0, |before| self.entries[before].end as usize)
    }

    pub fn of(&self, sentence: usize) -> impl ExactSizeIterator<Item = Analysis<'_>> + Clone {
        (self.first_entry(sentence)..self.first_entry(sentence + 1)).map(|index| {
            let Entry { end, score, .. } = self.entries[index];
            Analysis { links: &self.links[self.start_of(index)..end as usize], score }
        })
    }

    /// Whether [`Lists::of`] can be trusted not to panic.
    pub(super) fn is_consistent(&self, sentences: usize, tokens: usize) -> bool {
        self.entries.is_sorted_by(|a, b| a.sentence <= b.sentence && a.end <= b.end)
            && self.start_of(self.entries.len()) == self.links.len()
            && self.entries.last().is_none_or(|last| (last.sentence as usize) < sentences)
            && [0, tokens].contains(&self.gold_tags.len())
    }
}

impl<'a> Sentence<'a> {
    pub fn analyses(&self) -> impl ExactSizeIterator<Item = Analysis<'a>> + Clone + use<'a> {
        self.batch.lists.of(self.index)
    }

    /// The name of a word's label or tag.
    pub fn label(&self, link: Link) -> &'a str {
        self.batch.labels.get(link.label() as usize).map_or("_", String::as_str)
    }

    /// Whether it has a list if its batch has lists, and each analysis fits it.
    pub fn has_fitting_list(&self) -> bool {
        let Some(task) = self.batch.lists.task else { return true };
        let length = if task == Task::Parse { self.units().len() } else { self.tokens().len() };
        let is_within = |link: &Link| link.head_or_guess().is_none_or(|head| head < length);
        let fits = |analysis: Analysis<'_>| {
            analysis.links.len() == length
                && analysis.links.iter().all(is_within)
                && analysis.score.is_finite()
        };
        let suits_source = match task {
            Task::Parse => self.batch.source != Source::Columns,
            _ => Task::of_tagging(self.batch.source) == Some(task),
        };
        suits_source && self.analyses().len() > 0 && self.analyses().all(fits)
    }
}
