//! The tags that a model met in training, by which input with other tags is noticed.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::sentence::{AnyBatch, levels};

/// Models store the position: add at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum TagColumn {
    /// All the levels of a Japanese part of speech.
    Japanese,
    Upos,
    /// Also the POS of CoNLL-2000's columns.
    Xpos,
}

/// Calls `visit` with the tags of at most so many of a batch's tokens, which it needs.
pub fn for_each_tag(batch: &AnyBatch, most: usize, mut visit: impl FnMut(TagColumn, &str)) {
    match batch {
        AnyBatch::Bunsetsu(batch) => {
            let mut name = String::new();
            for token in batch.tokens.iter().take(most) {
                token.pos.of(batch.values()).clone_into(&mut name);
                name.extend(levels(token.subpos.of(batch.values())).flat_map(|level| ["-", level]));
                visit(TagColumn::Japanese, &name);
            }
        }
        AnyBatch::Words(batch) => {
            let tags = batch
                .tokens
                .iter()
                .take(most)
                .flat_map(|word| [(TagColumn::Upos, word.upos), (TagColumn::Xpos, word.xpos)]);
            let tags = tags.map(|(column, tag)| (column, tag.of(batch.values())));
            tags.filter(|tag| tag.1 != "_").for_each(|(column, tag)| visit(column, tag));
        }
        AnyBatch::Tags(batch) => {
            let tags = batch.tokens.iter().take(most).map(|token| token.pos.of(batch.values()));
            tags.filter(|tag| !tag.is_empty()).for_each(|tag| visit(TagColumn::Xpos, tag));
        }
    }
}

/// A set for each column. One that is empty says nothing.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct KnownTags([BTreeSet<String>; 3]);

impl KnownTags {
    /// A column with more holds something other than tags, and memory must not grow with the corpus.
    const MOST: usize = 4096;

    pub fn insert(&mut self, column: TagColumn, tag: &str) {
        let known = &mut self.0[column as usize];
        if known.len() < Self::MOST && !known.contains(tag) {
            known.insert(tag.into());
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| own.extend(other.iter().cloned()));
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(BTreeSet::is_empty)
    }

    pub fn has(&self, column: TagColumn) -> bool {
        !self.0[column as usize].is_empty()
    }

    pub fn lacks(&self, column: TagColumn, tag: &str) -> bool {
        let known = &self.0[column as usize];
        (1..Self::MOST).contains(&known.len()) && !known.contains(tag)
    }

    /// Whether most of its tags, in some column, are unknown to the other.
    pub fn is_foreign_to(&self, other: &Self) -> bool {
        [TagColumn::Upos, TagColumn::Xpos].into_iter().any(|column| {
            let own = &self.0[column as usize];
            2 * own.iter().filter(|tag| other.lacks(column, tag)).count() > own.len()
        })
    }

    /// Those of a tagger, each of which is a UPOS, a tab and an XPOS.
    pub fn of_tagger(tags: &[String]) -> Self {
        let mut known = Self::default();
        for (upos, xpos) in tags.iter().filter_map(|tag| tag.split_once('\t')) {
            let tags = [(TagColumn::Upos, upos), (TagColumn::Xpos, xpos)];
            tags.into_iter()
                .filter(|tag| tag.1 != "_")
                .for_each(|(column, tag)| known.insert(column, tag));
        }
        known
    }
}
