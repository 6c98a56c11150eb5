//! The data model that everything shares: batches of sentences in flat arrays.

mod batch;
mod case;
mod chunks;
mod link;
mod lists;
mod tagset;
mod view;
mod words;

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

pub use batch::Batch;
pub use case::{Case, CaseLabel, Proof};
pub use chunks::{OUTSIDE, chunks, is_chunk_tag};
pub use link::{Link, LinkType, TreeFault, check_partial_tree, check_tree};
pub use lists::{Analysis, Lists, Task};
pub use tagset::{Role, TagSet, levels};
pub use view::{MOST_TOKENS, Sentence};
pub use words::{Group, Head, WordLink, carry_links, depths, is_forest, label_number};

/// A stretch of a batch's text, in bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }
}

/// The fields of one token's line, still escaped as its format escapes them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Fields {
    pub surface: Span,
    pub reading: Span,
    /// The surface itself where the line gives no lemma.
    pub lemma: Span,
    pub pos: Span,
    /// Up to three levels; see [`levels`].
    pub subpos: Span,
    pub conjugation_type: Span,
    /// In CoNLL, FEATS.
    pub conjugation_form: Span,
    /// What follows: semantic information and tags.
    pub rest: Span,
}

impl Fields {
    fn map(&self, change: impl Fn(Span) -> Span) -> Self {
        bytemuck::cast(bytemuck::cast::<_, [Span; 8]>(*self).map(change))
    }
}

/// A bunsetsu, or a CoNLL word: the thing that links join.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Unit {
    /// Its first token in the sentence. It runs to the next unit's first.
    pub start: u32,
    /// Offsets from `start`, as a CaboCha lattice prints them.
    pub head_word: u32,
    pub function_word: u32,
}

impl Unit {
    pub fn starting_at(token: usize) -> Self {
        Self { start: token as u32, ..Self::default() }
    }
}

/// The tokens of `units[index]`, in a sentence of `token_count` tokens.
pub fn tokens_of(units: &[Unit], index: usize, token_count: usize) -> Range<usize> {
    let end = units.get(index + 1).map_or(token_count, |next| next.start as usize);
    units[index].start as usize..end
}

/// The text format that a batch was read from. Streams store the position: add at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    /// KNP, or Juman++, which is KNP without bunsetsu.
    Knp,
    Kyoto,
    /// A CaboCha lattice, or MeCab output, which is a lattice without bunsetsu. This one has the
    /// JUMAN dictionary's fields.
    #[default]
    Cabocha,
    #[serde(rename = "cabocha-ipadic")]
    Ipadic,
    #[serde(rename = "cabocha-unidic")]
    Unidic,
    #[serde(rename = "cabocha-unidic-columns")]
    UnidicColumns,
    /// CoNLL-U, or CoNLL-X, which is CoNLL-U with fewer kinds of line.
    Conll,
    #[serde(rename = "conll2000")]
    Columns,
}

impl Source {
    pub const LATTICES: [Self; 4] =
        [Self::Cabocha, Self::Ipadic, Self::Unidic, Self::UnidicColumns];
    /// The formats whose sentences end in `EOS`.
    pub const JAPANESE: [Self; 6] =
        [Self::Cabocha, Self::Ipadic, Self::Unidic, Self::UnidicColumns, Self::Knp, Self::Kyoto];

    /// Otherwise its sentences are of words, and end in a blank line.
    pub fn is_japanese(self) -> bool {
        self.tag_set().is_japanese()
    }

    pub fn is_lattice(self) -> bool {
        Self::LATTICES.contains(&self)
    }

    pub fn tag_set(self) -> TagSet {
        match self {
            Self::Knp | Self::Kyoto | Self::Cabocha => TagSet::Juman,
            Self::Ipadic => TagSet::Ipadic,
            Self::Unidic | Self::UnidicColumns => TagSet::Unidic,
            Self::Conll => TagSet::Conll,
            Self::Columns => TagSet::Columns,
        }
    }
}

/// How far down the pipeline a batch has come. Streams store the position: add at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    /// Nothing has been decided.
    #[default]
    Read,
    /// Every sentence has units; every link is open.
    Featurized,
    /// The shift-reduce pass has decided the sure links.
    Partial,
    /// Every sentence is one tree.
    Complete,
}

/// Tells models apart: the checksum of a model file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ModelId(pub u32);

impl std::fmt::Display for ModelId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:08x}", self.0)
    }
}
