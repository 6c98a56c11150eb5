//! Named entities: runs of tokens that name a person, a place, a date and so on.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::batch::{Batch, Kind, Sentence};
use super::chunks::Chunk;
use super::named_links::label_number;

/// Its tokens count from the start of its batch, and its kind is a place among the batch's.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entity {
    start: u32,
    end: u32,
    kind: u32,
}

/// A batch's entities, in order.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Entities {
    kinds: Vec<String>,
    found: Vec<Entity>,
}

/// Whether a kind can be written in every format.
pub fn is_entity_kind(kind: &str) -> bool {
    !kind.is_empty()
        && !kind.contains(|c: char| c.is_whitespace() || c.is_control() || "|<>:".contains(c))
}

impl Entities {
    /// Adds one after the others. Its tokens count from `first_token` of the batch.
    pub fn push(&mut self, first_token: usize, Chunk { words, kind }: Chunk<'_>) {
        let [start, end] = [words.start, words.end].map(|token| (first_token + token) as u32);
        self.found.push(Entity { start, end, kind: label_number(&mut self.kinds, kind) });
    }

    fn first_from(&self, token: usize) -> usize {
        self.found.partition_point(|entity| (entity.start as usize) < token)
    }

    /// Those among some tokens, counted from the first of these.
    fn within(&self, tokens: Range<usize>) -> impl Iterator<Item = Chunk<'_>> + Clone {
        let own = &self.found[self.first_from(tokens.start)..self.first_from(tokens.end)];
        own.iter().map(move |entity| Chunk {
            words: entity.start as usize - tokens.start..entity.end as usize - tokens.start,
            kind: &self.kinds[entity.kind as usize],
        })
    }

    pub(super) fn truncate(&mut self, tokens: usize) {
        self.found.truncate(self.first_from(tokens));
    }

    /// Whether they follow one another, each within one sentence of the batch.
    pub(super) fn fit<K: Kind>(&self, batch: &Batch<K>) -> bool {
        let is_sound = |entity: &Entity| {
            let sentence =
                batch.extents.partition_point(|extent| extent.tokens_end <= entity.start);
            entity.start < entity.end
                && batch.extents.get(sentence).is_some_and(|own| entity.end <= own.tokens_end)
                && (entity.kind as usize) < self.kinds.len()
        };
        self.found.iter().all(is_sound)
            && self.found.is_sorted_by(|a, b| a.end <= b.start)
            && self.kinds.iter().all(|kind| is_entity_kind(kind))
    }
}

impl<'a> FromIterator<Chunk<'a>> for Entities {
    fn from_iter<I: IntoIterator<Item = Chunk<'a>>>(chunks: I) -> Self {
        let mut entities = Self::default();
        chunks.into_iter().for_each(|chunk| entities.push(0, chunk));
        entities
    }
}

impl<'a, K: Kind> Sentence<'a, K> {
    /// Its entities, if they have been decided. Those that its lines came with are not here.
    pub fn entities(&self) -> Option<impl Iterator<Item = Chunk<'a>> + Clone + use<'a, K>> {
        Some(self.batch.entities.as_ref()?.within(self.token_range()))
    }
}
