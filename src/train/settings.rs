//! What to learn, and how.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use super::bunsetsu::BunsetsuSettings;
use super::rerank::RerankSettings;
use super::word_trees::WordSettings;
use crate::error::{Error, Result};
use crate::model::ENGLISH;
use crate::sentence::ModelId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    /// A parser, from trees of bunsetsu or of CoNLL words
    Parse,
    /// A tagger of UPOS and XPOS, from CoNLL-U
    Pos,
    /// A chunker, from CoNLL-2000 columns
    Chunk,
    /// A reranker, from n-best lists
    Rerank,
    /// A tokeniser, from CoNLL-U, or from Japanese tokens and a dictionary
    Tokenize,
    /// Lemmas and FEATS, from CoNLL-U
    Morphology,
    /// A tokeniser, a tagger, lemmas, FEATS and a parser, from CoNLL-U
    All,
    /// A tagger of named entities
    Entities,
    /// A finder of the arguments of Japanese predicates
    Arguments,
    /// Tables of the easy decisions of a model of words
    Screens,
}

/// What scores a parser's decisions.
#[derive(Clone, Copy, PartialEq)]
pub enum Scorer {
    Linear,
    Network,
}

/// Which built-in templates and tables a new classifier gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Lists {
    Current,
    /// For a run that goes on from that release's checkpoint.
    FirstRelease,
}

#[derive(Clone)]
pub struct Settings {
    pub task: Subject,
    /// If the user names none, it is that of the model to go on from.
    pub scorer: Option<Scorer>,
    pub epochs: NonZeroU32,
    pub seed: u64,
    /// The CSV files of a Japanese dictionary, or lists of words with their UPOS.
    pub lexicon: Vec<PathBuf>,
    pub english_words: bool,
    pub language: Option<String>,
    /// Whether it is one step of `--task all`, whose flags have been checked.
    pub is_step: bool,
    pub dev: Option<PathBuf>,
    pub init: Option<PathBuf>,
    pub checkpoint: Option<PathBuf>,
    pub checkpoint_every: NonZeroU64,
    pub aggressiveness: f32,
    pub bunsetsu: BunsetsuSettings,
    pub words: WordSettings,
    pub rerank: RerankSettings,
}

impl Settings {
    pub(super) fn has_network(&self) -> bool {
        self.scorer == Some(Scorer::Network)
    }

    /// Whether the rules for English serve, and its few endings need no features of their own.
    pub(super) fn is_english(&self) -> bool {
        self.english_words || self.language.as_deref() == Some(ENGLISH)
    }

    /// All that decides the course of training from the model with this id, besides the input.
    /// Saved checkpoints depend on this text, and so on the names of the settings' fields.
    pub(super) fn fingerprint(&self, start: ModelId) -> Vec<u8> {
        let Self { task, epochs, seed, aggressiveness, bunsetsu, words, .. } = self;
        let sizes = self
            .lexicon
            .iter()
            .map(|path| format!(" {}", path.metadata().map_or(0, |file| file.len())));
        let dictionaries =
            String::from_iter(sizes) + if self.is_english() { " English" } else { "" };
        // A network's rate falls over all its epochs.
        let dictionaries = if self.has_network() {
            format!("{dictionaries} network {epochs}")
        } else {
            dictionaries
        };
        format!(
            "{start} {task:?} {} {seed} {aggressiveness} {bunsetsu:?} {words:?}{dictionaries}",
            epochs.get() > 1
        )
        .into()
    }

    /// Refuses the flags that the task and its kind of input have no use for.
    pub(super) fn check(&self, is_japanese: bool) -> Result<()> {
        let parses = matches!(self.task, Subject::Parse | Subject::All);
        let takes_lexicon = match self.task {
            Subject::Tokenize => !self.is_english(),
            Subject::Entities | Subject::Arguments => true,
            Subject::Parse => self.has_network(),
            task => matches!(task, Subject::Pos | Subject::Morphology | Subject::All),
        };
        let cause = if self.has_network() && (is_japanese || !parses) {
            "--scorer network is for CoNLL input, and for --task parse or all"
        } else if self.has_network() && self.words != WordSettings::default() {
            "--learner, --templates and --beam are for --scorer linear"
        } else if self.words != WordSettings::default() && (is_japanese || !parses) {
            "--learner, --templates and --beam are for CoNLL input, and for --task parse"
        } else if self.bunsetsu != BunsetsuSettings::default() && !(is_japanese && parses) {
            "--algorithm, --no-dynamic, --conjunctions and --linear-only are for parsing Japanese bunsetsu"
        } else if self.rerank != RerankSettings::default() && self.task != Subject::Rerank {
            "the flags about subtrees are for --task rerank"
        } else if !self.lexicon.is_empty() && !takes_lexicon {
            "--lexicon is for --task tokenize in Japanese, and for pos, morphology, entities, arguments, all and a network"
        } else if self.english_words
            && (is_japanese
                || matches!(
                    self.task,
                    Subject::Parse | Subject::Chunk | Subject::Rerank | Subject::Screens
                ))
        {
            "--english-words is for --task tokenize, pos, morphology, all and entities, on English"
        } else if self.checkpoint.is_some() && self.task == Subject::All {
            "--task all is several runs, so --checkpoint is not for it; give each task its own command"
        } else if self.checkpoint.is_some() && self.task == Subject::Rerank {
            "a reranker is learned in one piece, so --checkpoint is not for it"
        } else if self.task == Subject::Screens && (self.checkpoint.is_some() || self.dev.is_some())
        {
            "screens are made in one pass, so --checkpoint and --dev are not for them"
        } else {
            return Ok(());
        };
        Err(Error::Usage(cause.into()))
    }
}
