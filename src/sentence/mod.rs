//! The data model that everything shares: batches of sentences in flat arrays. A unit is what a
//! tree links, which is a bunsetsu in Japanese and otherwise a word.
//!
//! A [`Batch`] holds the user's text, its typed tokens and one [`Kind`] of analysis: [`Bunsetsu`],
//! [`Words`] or [`Tags`]. Code that takes any kind is given an [`AnyBatch`], and matches on it once.

mod any;
mod arguments;
mod batch;
mod builder;
mod bunsetsu;
mod case;
mod chunks;
mod document;
mod entities;
mod layout;
mod link;
mod lists;
mod named_links;
mod position;
mod relatives;
mod span;
mod stage;
mod tags;
pub mod tagset;
mod token;
mod unparsed;
mod word_link;
mod words;

pub(crate) use any::each_kind;
pub use any::{AnyBatch, AnySentence};
pub use arguments::{Argument, Arguments, Filler, Referent, is_argument_label, of_predicate};
pub use batch::{Batch, Extent, Kind, Sentence};
pub use builder::Builder;
pub use bunsetsu::{Bunsetsu, Trees, Unit, tokens_of};
pub use case::{Case, CaseLabel, Proof};
pub use chunks::{Chunk, OUTSIDE, chunks, is_chunk_tag};
pub use document::{Document, InDocument};
pub use entities::{Entities, is_entity_kind};
pub use layout::{Layout, MorphemeText, Split};
pub use link::{Link, LinkType, TreeFault, check_partial_tree, check_tree};
pub use lists::{Listed, Lists, Task};
pub use named_links::{Group, Head, NamedLink, carry_links, depths, is_forest, label_number};
pub use position::{Counting, Jump, Position, Walker, count_characters, moved_jumps};
pub use relatives::Relatives;
pub use span::Span;
pub use stage::{ModelId, Stage};
pub use tags::{TagLists, Taggable, Tags};
pub use tagset::{Role, TagSet, levels};
pub use token::{ColumnToken, Morpheme, Token, WordToken, lemma_or_surface};
pub use unparsed::Unparsed;
pub use word_link::WordLink;
pub use words::{States, Words};
