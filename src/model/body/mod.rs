//! The body of a model file: a list of parts, in bincode.

mod read;
mod write;

pub use read::{Keep, decode};
pub use write::encode;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use super::lexicon::Class;
use super::{AffixRule, Algorithm, KnownTags, Labels, Layers, Paradigm, TrainingRun};
use crate::feature::Inflections;
use crate::sentence::{TagSet, Task};

pub const MOST_BYTES: usize = 1 << 30;
pub const DAMAGED: &str = "the model is damaged; copy or train it again";

#[derive(Serialize, Deserialize)]
struct Body<'a> {
    feature_set: u32,
    tag_sets: Vec<TagSet>,
    runs: Vec<TrainingRun>,
    #[serde(borrow)]
    parts: Vec<Part<'a>>,
}

/// Files store the position: add at the end, and never change a variant.
#[derive(Serialize, Deserialize)]
enum Part<'a> {
    Bunsetsu {
        algorithm: Algorithm,
        sure_score: f32,
        #[serde(borrow)]
        sure_gaps: &'a Bytes,
        chunks: Table<'a>,
        sure_pairs: &'a Bytes,
        links: Table<'a>,
        arbiter: Option<Table<'a>>,
        types: Table<'a>,
        cases: Option<Table<'a>>,
    },
    Words {
        label_set: Labels,
        sure_score: f32,
        beam: u16,
        needs_tags: bool,
        /// Older models have one, which nothing reads.
        vocabulary: &'a Bytes,
        actions: Table<'a>,
        action_labels: Table<'a>,
        heads: Table<'a>,
        labels: Table<'a>,
    },
    Tagger {
        task: Task,
        tags: Vec<String>,
        words: Table<'a>,
        history: Table<'a>,
    },
    Reranker {
        task: Task,
        alpha: f32,
        scale: f32,
        subtrees: &'a Bytes,
    },
    Tokenizer {
        tags: Vec<String>,
        classes: Vec<Class>,
        roots: Vec<u32>,
        fronts: u16,
        guessed_tags: Vec<u16>,
        least_cut: i32,
        sure_cut: i32,
        margin: i32,
        /// The lexicon's five, then the pairs, the features and the guesses.
        arrays: [&'a Bytes; 8],
    },
    /// Follows the `Bunsetsu` part that it is true of.
    FoldsLookalikes,
    KnownTags(KnownTags),
    /// These two follow the `Words` part that they belong to.
    Inflections(Inflections),
    Crossing {
        labels: Vec<u32>,
        moves: Table<'a>,
    },
    WordClasses(&'a Bytes),
    Segmenter {
        sure_ends: &'a Bytes,
        ends: Table<'a>,
    },
    /// Follows the `Segmenter` part that it belongs to.
    WordFinder {
        sure_gaps: &'a Bytes,
        gaps: Table<'a>,
        has_spaces_in_words: bool,
        known: &'a Bytes,
        multiwords: BTreeMap<String, Vec<String>>,
    },
    Morphology {
        paradigms: Vec<Paradigm>,
        feats: Table<'a>,
        lemmas: Table<'a>,
        known: &'a Bytes,
    },
    Entities {
        kinds: Vec<String>,
        weights: Table<'a>,
        outside: &'a Bytes,
        classes: Option<&'a Bytes>,
    },
    /// Follows the `Morphology` part that it belongs to.
    Traits(Table<'a>),
    /// These two follow the `Tokenizer` part that they belong to.
    Readings(&'a Bytes),
    ReadsLoosely,
    /// Follows the `Entities` part that it belongs to.
    NameLists {
        names: &'a Bytes,
        clusters: &'a Bytes,
    },
    /// Follows the `Words` part that it is true of.
    SeesPhrases,
    /// Each of these follows the part that it belongs to: `Words`, `Segmenter`, `WordFinder` and `Entities`.
    ObeysGuidelines,
    KnowsPrint,
    Affixes {
        rules: Vec<AffixRule>,
        weights: Table<'a>,
    },
    EnglishFigures,
    /// Follows the `Tagger` that sees them.
    WordClusters(&'a Bytes),
    /// Follows the `Bunsetsu` part that it is true of.
    HasShortReach,
    /// The code of its language, if the user named that.
    Language(String),
    Network {
        layers: Box<Layers>,
        keys: &'a Bytes,
        embeddings: &'a Bytes,
        classes: &'a Bytes,
        clusters: &'a Bytes,
    },
    /// Follows the `WordFinder` part that it is true of.
    FoldsTypography,
    Arguments {
        weights: Table<'a>,
        frames: &'a Bytes,
    },
    /// These follow the `Words` and the `Tagger` that they belong to.
    ParserScreen(&'a Bytes),
    TaggerScreen(&'a Bytes),
}

#[derive(Serialize, Deserialize)]
struct Table<'a> {
    templates: String,
    scale: f32,
    #[serde(borrow)]
    weights: &'a Bytes,
}

fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MOST_BYTES>()
}
