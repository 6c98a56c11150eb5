//! A batch of sentences: flat arrays that are refilled in place and sent down the pipe whole.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::{Fields, Link, Lists, ModelId, Sentence, Source, Span, Stage, Unit, label_number};
use crate::error::Place;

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
