//! A batch or a sentence whose kind only the input decides.

use std::borrow::Cow;
use std::sync::Arc;

use super::arguments::{Argument, Arguments};
use super::batch::{Batch, Sentence};
use super::bunsetsu::Bunsetsu;
use super::layout::{Layout, Split};
use super::lists::Task;
use super::stage::{ModelId, Stage};
use super::tags::Tags;
use super::tagset::TagSet;
use super::words::Words;
use crate::error::Place;

#[derive(Clone)]
pub enum AnyBatch {
    Bunsetsu(Batch<Bunsetsu>),
    Words(Batch<Words>),
    Tags(Batch<Tags>),
}

#[derive(Clone, Copy)]
pub enum AnySentence<'a> {
    Bunsetsu(Sentence<'a, Bunsetsu>),
    Words(Sentence<'a, Words>),
    Tags(Sentence<'a, Tags>),
}

/// Runs the same generic code on whichever kind an [`AnyBatch`] or an [`AnySentence`] holds.
macro_rules! each_kind {
    ($any:ident, $value:expr, $inner:ident => $body:expr) => {
        match $value {
            $any::Bunsetsu($inner) => $body,
            $any::Words($inner) => $body,
            $any::Tags($inner) => $body,
        }
    };
}
pub(crate) use each_kind;

impl AnyBatch {
    pub fn new(origin: &Arc<str>, layout: &'static Layout) -> Self {
        match layout.split {
            Split::Morphemes(_) => Self::Bunsetsu(Batch::new(origin, layout)),
            Split::Words(_) => Self::Words(Batch::new(origin, layout)),
            Split::Columns(_) => Self::Tags(Batch::new(origin, layout)),
        }
    }

    /// An empty batch for a layout, in the memory of the one in `slot` if that is of the same kind.
    pub fn renew<'a>(
        slot: &'a mut Option<Self>,
        origin: &Arc<str>,
        layout: &'static Layout,
    ) -> &'a mut Self {
        let kind = |layout: &'static Layout| std::mem::discriminant(&layout.split);
        slot.take_if(|batch| kind(batch.layout()) != kind(layout));
        let any = slot.get_or_insert_with(|| Self::new(origin, layout));
        each_kind!(Self, &mut *any, batch => batch.reset(origin, layout));
        any
    }

    pub fn layout(&self) -> &'static Layout {
        each_kind!(Self, self, batch => batch.layout)
    }

    pub fn tag_set(&self) -> TagSet {
        each_kind!(Self, self, batch => batch.tag_set)
    }

    /// The tag set of a model that learns from it. Rows of words are learned alike in any language.
    pub fn learned_tag_set(&self) -> TagSet {
        if let Self::Words(_) = self { TagSet::Conll } else { self.tag_set() }
    }

    pub fn is_foreign(&self) -> bool {
        each_kind!(Self, self, batch => batch.is_foreign)
    }

    pub fn stage(&self) -> Stage {
        each_kind!(Self, self, batch => batch.stage)
    }

    pub fn model(&self) -> Option<ModelId> {
        each_kind!(Self, self, batch => batch.model)
    }

    pub fn len(&self) -> usize {
        each_kind!(Self, self, batch => batch.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn has_arguments(&self) -> bool {
        each_kind!(Self, self, batch => batch.arguments.is_some())
    }

    pub fn set_arguments(&mut self, arguments: Option<Arguments>) {
        each_kind!(Self, self, batch => batch.arguments = arguments);
    }

    pub fn truncate(&mut self, count: usize) {
        each_kind!(Self, self, batch => batch.truncate(count));
    }

    pub fn sentence(&self, index: usize) -> AnySentence<'_> {
        match self {
            Self::Bunsetsu(batch) => AnySentence::Bunsetsu(batch.sentence(index)),
            Self::Words(batch) => AnySentence::Words(batch.sentence(index)),
            Self::Tags(batch) => AnySentence::Tags(batch.sentence(index)),
        }
    }

    pub fn sentences(&self) -> impl Iterator<Item = AnySentence<'_>> {
        (0..self.len()).map(|index| self.sentence(index))
    }

    pub fn first_with_tokens(&self) -> Option<AnySentence<'_>> {
        self.sentences().find(|sentence| !sentence.is_empty())
    }

    /// What its n-best lists decide, if it has any, and whether they have lost their gold.
    pub fn listed(&self) -> Option<(Task, bool)> {
        let (task, is_empty, has_lost_gold) = match self {
            Self::Bunsetsu(batch) => {
                let lists = &batch.analysis.lists;
                (Task::Parse, lists.is_empty(), lists.has_lost_gold)
            }
            Self::Words(Batch { analysis: Words { lists, .. }, .. }) if !lists.is_empty() => {
                (Task::Parse, false, lists.has_lost_gold)
            }
            Self::Words(batch) => {
                let lists = &batch.analysis.tag_lists.sequences;
                (Task::Pos, lists.is_empty(), lists.has_lost_gold)
            }
            Self::Tags(batch) => {
                let lists = &batch.analysis.lists.sequences;
                (Task::Chunk, lists.is_empty(), lists.has_lost_gold)
            }
        };
        (!is_empty).then_some((task, has_lost_gold))
    }

    pub fn listed_task(&self) -> Option<Task> {
        self.listed().map(|(task, _)| task)
    }
}

impl<'a> AnySentence<'a> {
    /// A batch of it alone.
    pub fn to_batch(self) -> AnyBatch {
        match self {
            Self::Bunsetsu(sentence) => AnyBatch::Bunsetsu(sentence.to_batch()),
            Self::Words(sentence) => AnyBatch::Words(sentence.to_batch()),
            Self::Tags(sentence) => AnyBatch::Tags(sentence.to_batch()),
        }
    }

    pub fn unit_count(&self) -> usize {
        match self {
            Self::Bunsetsu(sentence) => sentence.units().len(),
            Self::Words(sentence) => sentence.len(),
            Self::Tags(_) => 0,
        }
    }

    pub fn arguments(&self) -> Option<Vec<Argument<'a>>> {
        each_kind!(Self, self, sentence => sentence.arguments())
    }

    pub fn place(&self) -> Place {
        each_kind!(Self, self, sentence => sentence.place())
    }

    pub fn line(&self) -> u64 {
        each_kind!(Self, self, sentence => sentence.line())
    }

    pub fn is_empty(&self) -> bool {
        each_kind!(Self, self, sentence => sentence.is_empty())
    }

    pub fn surfaces(&self) -> Vec<Cow<'a, str>> {
        each_kind!(Self, self, sentence => sentence.surfaces().collect())
    }

    pub fn joined_surfaces(&self) -> String {
        each_kind!(Self, self, sentence => sentence.joined_surfaces())
    }

    /// The score of each analysis in its n-best list.
    pub fn listed_scores(&self) -> Vec<f32> {
        match self {
            Self::Bunsetsu(sentence) => sentence.list().map(|tree| tree.score).collect(),
            Self::Words(sentence) => {
                let tags = sentence.batch.analysis.tag_lists.sequences.of(sentence.index);
                sentence.list().map(|tree| tree.score).chain(tags.map(|tags| tags.score)).collect()
            }
            Self::Tags(sentence) => sentence
                .batch
                .analysis
                .lists
                .sequences
                .of(sentence.index)
                .map(|tags| tags.score)
                .collect(),
        }
    }
}
