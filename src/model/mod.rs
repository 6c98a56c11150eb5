//! A trained model: everything that the pipeline decides with.

mod argument_finder;
mod average;
mod body;
pub mod catalogue;
mod choice;
mod entity_tagger;
mod file;
mod known_tags;
mod legacy;
pub mod lexicon;
mod manifest;
mod morphology;
mod network;
mod reranker;
mod segmenter;
mod tagger;
mod tokenizer;
mod word_parser;

pub use argument_finder::ArgumentFinder;
pub use average::average;
pub use choice::ModelChoice;
pub use entity_tagger::{EntityLexicon, EntityTagger};
pub use file::MAGIC;
#[cfg(any(test, feature = "fuzzing"))]
pub use file::wrap;
pub use known_tags::{KnownTags, TagColumn, for_each_tag};
pub use manifest::{ENGLISH, Manifest, Units, check_japanese, is_language_code};
pub use morphology::{Casing, LemmaRule, Morphology, Paradigm};
pub use network::{
    DISTANCES, LABEL_WIDTH, LINK_WIDTH, Layer, Layers, Network, NetworkLexicon, ROLES_WIDTH,
};
pub use reranker::Reranker;
pub use segmenter::{AffixRule, Affixes, Segmenter, WordFinder};
pub use tagger::Tagger;
pub use tokenizer::Tokenizer;
pub use word_parser::{Attachment, Crossing, Labels, WordParts};

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::classifier::{Classifier, Screen, WordSet};
use crate::error::{Error, Place, Result};
use crate::sentence::{LinkType, ModelId, TagSet};

pub const LINK_TYPES: usize = LinkType::ALL.len();

/// How bunsetsu are linked. Models store the position: add at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Algorithm {
    /// Shift-reduce for the sure links, then comparison for the rest
    #[default]
    Bilateral,
    /// Shift-reduce alone
    Sassano,
    /// Comparison alone
    Relative,
    /// Cascaded chunking
    Cascade,
}

/// The parts of a model that parses bunsetsu.
#[derive(Clone)]
pub struct BunsetsuParts {
    pub algorithm: Algorithm,
    /// Whether its features see 〜 as ～, and so on.
    pub folds_lookalikes: bool,
    /// Whether it weighs only the nearest heads in a very long sentence.
    pub has_short_reach: bool,
    pub sure_gaps: Screen,
    /// For the gaps between words that `sure_gaps` leaves.
    pub chunks: Classifier,
    pub sure_pairs: Screen,
    /// The one weight vector of both passes, for the pairs that `sure_pairs` leaves.
    pub links: Classifier,
    /// The score above which the first pass makes a link.
    pub sure_score: f32,
    /// Settles the near ties of `links`, if the model was trained with one.
    pub arbiter: Option<Classifier>,
    pub types: Classifier<LINK_TYPES>,
    /// Absent unless the corpus had case labels.
    pub cases: Option<Classifier>,
}

#[derive(Clone)]
pub enum Parser {
    Bunsetsu(BunsetsuParts),
    Words(WordParts),
    Network(Box<Network>),
}

/// One run of `train-stream`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TrainingRun {
    pub sentences: u64,
    pub epochs: u32,
    pub seed: u64,
    pub aggressiveness: f32,
}

#[derive(Clone, Default)]
pub struct Model {
    pub id: ModelId,
    pub manifest: Manifest,
    /// Those that it was trained on, in order.
    pub tag_sets: Vec<TagSet>,
    /// Oldest first: `--init` adds a run to its model's.
    pub runs: Vec<TrainingRun>,
    pub parser: Option<Parser>,
    pub tagger: Option<Tagger>,
    pub entities: Option<EntityTagger>,
    pub arguments: Option<ArgumentFinder>,
    pub tokenizer: Option<Tokenizer>,
    pub segmenter: Option<Segmenter>,
    pub morphology: Option<Morphology>,
    /// A lexicon for the tagger and the lemmas: each word's parts of speech.
    pub word_classes: Option<WordSet>,
    /// At most one for each task.
    pub rerankers: Vec<Reranker>,
    /// Empty in a model of the first release that has no tagger.
    pub known_tags: KnownTags,
    /// Whether its parser, and whether its tagger, is the built-in English one. Files do not store these.
    pub has_english_parser: bool,
    pub has_english_tagger: bool,
}

impl Model {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let bytes = file::read(path).map_err(Error::io(format!("cannot read the model {name}")))?;
        Self::from_bytes(&bytes).map_err(|cause| Place::file(&name.into()).refusal(cause))
    }

    pub fn from_bytes(bytes: &[u8]) -> std::result::Result<Self, String> {
        file::decode(bytes, |weights| weights.to_vec().into()).map(Self::described)
    }

    pub fn network(&self) -> Option<&Network> {
        if let Some(Parser::Network(own)) = &self.parser { Some(own) } else { None }
    }

    /// Adds a tag set, unless the model is for another kind of input: the Japanese ones are one kind.
    pub fn admit(&mut self, tag_set: TagSet) -> bool {
        let fits = self
            .tag_sets
            .iter()
            .all(|&known| known == tag_set || (known.is_japanese() && tag_set.is_japanese()));
        if let (true, Err(place)) = (fits, self.tag_sets.binary_search(&tag_set)) {
            self.tag_sets.insert(place, tag_set);
        }
        fits
    }

    /// With the parts that it lacks taken from the built-in model for the same input, where they fit its own.
    pub fn completed_by(&self, built_in: &Self) -> Self {
        let mut model = self.clone();
        let Manifest { language, is_stated, .. } = &self.manifest;
        if self.manifest.has_japanese_words()
            || *is_stated && *language != built_in.manifest.language
            || self.known_tags.is_foreign_to(&built_in.known_tags)
        {
            return model;
        }
        match (&mut model.parser, &built_in.parser) {
            (None, parser) => {
                (model.parser, model.has_english_parser) =
                    (parser.clone(), built_in.has_english_parser);
                model.known_tags.clone_from(&built_in.known_tags);
            }
            (Some(Parser::Bunsetsu(own)), Some(Parser::Bunsetsu(other))) if own.cases.is_none() => {
                own.cases.clone_from(&other.cases)
            }
            _ => {}
        }
        if self.tagging_task().is_none() {
            (model.tagger, model.has_english_tagger) = (built_in.tagger.clone(), true);
            model.word_classes.clone_from(&built_in.word_classes);
        }
        // UPOS alone does not show that a user's tagger is of the same language.
        if model.morphology.is_none()
            && (model.has_english_tagger || self.known_tags.has(TagColumn::Xpos))
        {
            model.morphology.clone_from(&built_in.morphology);
            model.word_classes = model.word_classes.or_else(|| built_in.word_classes.clone());
        }
        // A reranker corrects its own kind of scorer.
        let is_alike = model.network().is_some() == built_in.network().is_some();
        let is_lacking =
            |other: &&Reranker| is_alike && self.rerankers.iter().all(|own| own.task != other.task);
        model.rerankers.extend(built_in.rerankers.iter().filter(is_lacking).cloned());
        model
    }

    /// Its classifiers, but for that of the links' types, which has several weights a row.
    pub fn tables_mut(&mut self) -> Vec<&mut Classifier> {
        let mut tables = Vec::from_iter(
            self.tagger.iter_mut().flat_map(|tagger| [&mut tagger.words, &mut tagger.history]),
        );
        match &mut self.parser {
            Some(Parser::Bunsetsu(parts)) => {
                tables.extend(
                    [&mut parts.chunks, &mut parts.links]
                        .into_iter()
                        .chain(&mut parts.arbiter)
                        .chain(&mut parts.cases),
                );
            }
            Some(Parser::Words(parts)) => tables.extend([
                &mut parts.actions,
                &mut parts.action_labels,
                &mut parts.heads,
                &mut parts.labels,
            ]),
            Some(Parser::Network(_)) | None => {}
        }
        if let Some(Morphology { feats, traits, lemmas, .. }) = &mut self.morphology {
            tables.extend(traits.iter_mut().chain([feats, lemmas]));
        }
        if let Some(Segmenter { ends, words, .. }) = &mut self.segmenter {
            tables.extend(words.iter_mut().map(|words| &mut words.gaps).chain([ends]));
        }
        tables.extend(self.entities.iter_mut().map(|entities| &mut entities.weights));
        tables.extend(self.arguments.iter_mut().map(|finder| &mut finder.weights));
        tables
    }

    /// Rounds the weights of its classifiers, so that its file compresses better.
    pub fn rounded_to(mut self, bits: u8) -> Self {
        self.tables_mut().into_iter().for_each(|table| table.round_to(bits));
        match &mut self.parser {
            Some(Parser::Bunsetsu(parts)) => parts.types.round_to(bits),
            Some(Parser::Network(network)) => network.round_to(bits),
            _ => {}
        }
        self.with_new_id()
    }

    /// The model after one more run of training, with its new id.
    pub fn after(mut self, run: TrainingRun) -> Self {
        self.runs.push(run);
        (self.has_english_parser, self.has_english_tagger) = (false, false);
        self.described().with_new_id()
    }

    fn with_new_id(mut self) -> Self {
        self.id = file::encode(&self).1;
        self
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        file::encode(self).0
    }
}
