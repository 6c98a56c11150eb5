//! Arguments: the units that serve each predicate, wherever the tree hangs them.

use std::borrow::Cow;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::batch::{Batch, Kind, Sentence};
use super::named_links::label_number;

/// Who or what an unspoken argument is. Streams and models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Referent {
    Writer,
    Reader,
    Someone,
    /// It is in another sentence.
    Earlier,
}

impl Referent {
    pub const ALL: [Self; 4] = [Self::Writer, Self::Reader, Self::Someone, Self::Earlier];

    pub fn name(self) -> &'static str {
        ["writer", "reader", "someone", "earlier"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Filler {
    Unit(usize),
    Unspoken(Referent),
}

/// A case of a bunsetsu. For words it is any link of UD's enhanced graph, but the root's.
#[derive(Clone, Debug, PartialEq)]
pub struct Argument<'a> {
    pub predicate: usize,
    pub label: Cow<'a, str>,
    pub filler: Filler,
}

impl<'a> Argument<'a> {
    pub fn new(predicate: usize, label: impl Into<Cow<'a, str>>, unit: usize) -> Self {
        Self { predicate, label: label.into(), filler: Filler::Unit(unit) }
    }

    pub fn unit(&self) -> Option<usize> {
        if let Filler::Unit(unit) = self.filler { Some(unit) } else { None }
    }

    /// Whether it is one in the narrow sense, and no mere modifier of a word.
    pub fn is_of_predicate(&self) -> bool {
        const OF_WORDS: [&str; 7] = ["nsubj", "csubj", "obj", "iobj", "ccomp", "xcomp", "obl"];
        !self.label.is_ascii() && !self.label.contains(':')
            || self.label.split(':').next().is_some_and(|own| OF_WORDS.contains(&own))
    }
}

/// Whether it can be written in every format.
pub fn is_argument_label(label: &str) -> bool {
    !label.is_empty() && !label.contains(|c: char| c.is_control() || "|\"".contains(c))
}

/// The arguments among which those of one predicate lie together.
pub fn of_predicate<'s, 'a>(all: &'s [Argument<'a>], predicate: usize) -> &'s [Argument<'a>] {
    let rest = &all[all.partition_point(|own| own.predicate < predicate)..];
    &rest[..rest.iter().take_while(|own| own.predicate == predicate).count()]
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Stored {
    sentence: u32,
    predicate: u32,
    label: u32,
    filler: Filler,
}

/// A batch's arguments, in the order of their sentences and their predicates.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Arguments {
    labels: Vec<String>,
    found: Vec<Stored>,
}

impl Arguments {
    /// Adds those of a sentence that follows all the others.
    pub fn push<'a>(&mut self, sentence: usize, own: impl IntoIterator<Item = Argument<'a>>) {
        let first = self.found.len();
        for Argument { predicate, label, filler } in own {
            let label = label_number(&mut self.labels, &label);
            let (sentence, predicate) = (sentence as u32, predicate as u32);
            self.found.push(Stored { sentence, predicate, label, filler });
        }
        self.found[first..].sort_by_key(|own| own.predicate);
    }

    fn range_of(&self, sentence: usize) -> Range<usize> {
        let before = |end| self.found.partition_point(|own| (own.sentence as usize) < end);
        before(sentence)..before(sentence + 1)
    }

    pub(super) fn truncate(&mut self, sentences: usize) {
        self.found.truncate(self.range_of(sentences).start);
    }

    /// Whether each joins two units of a sentence of the batch, whose units fit it.
    pub(super) fn fit<K: Kind>(&self, batch: &Batch<K>) -> bool {
        let is_sound = |own: &Stored| {
            let sentence = Some(own.sentence as usize).filter(|&index| index < batch.len());
            let units = sentence.map_or(0, |index| K::any(batch.sentence(index)).unit_count());
            (own.predicate as usize) < units
                && !matches!(own.filler, Filler::Unit(unit) if unit >= units)
                && (own.label as usize) < self.labels.len()
        };
        self.found.iter().all(is_sound)
            && self.found.is_sorted_by_key(|own| (own.sentence, own.predicate))
            && self.labels.iter().all(|label| is_argument_label(label))
    }
}

impl<'a, K: Kind> Sentence<'a, K> {
    /// Its arguments, if they have been decided. Those that its lines came with are not here.
    pub fn arguments(&self) -> Option<Vec<Argument<'a>>> {
        let all = self.batch.arguments.as_ref()?;
        let argument = |own: &Stored| Argument {
            predicate: own.predicate as usize,
            label: all.labels[own.label as usize].as_str().into(),
            filler: own.filler,
        };
        Some(all.found[all.range_of(self.index)].iter().map(argument).collect())
    }
}
