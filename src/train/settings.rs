//! What to learn, and how.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use super::bunsetsu::BunsetsuSettings;
use super::rerank::RerankSettings;
use super::words::WordSettings;
use crate::error::{Error, Result};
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
    /// A tokeniser of Japanese, from its tokens and a dictionary
    Tokenize,
}

pub struct Settings {
    pub task: Subject,
    pub epochs: NonZeroU32,
    pub seed: u64,
    /// The CSV files of a dictionary.
    pub lexicon: Vec<PathBuf>,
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
    /// All that decides the course of training from the model with this id, besides the input.
    /// Saved checkpoints depend on this text, and so on the names of the settings' fields.
    pub(super) fn fingerprint(&self, start: ModelId) -> Vec<u8> {
        let Self { task, epochs, seed, aggressiveness, bunsetsu, words, .. } = self;
        let sizes = self
            .lexicon
            .iter()
            .map(|path| format!(" {}", path.metadata().map_or(0, |file| file.len())));
        let dictionaries = String::from_iter(sizes);
        format!(
            "{start} {task:?} {} {seed} {aggressiveness} {bunsetsu:?} {words:?}{dictionaries}",
            epochs.get() > 1
        )
        .into()
    }

    /// Refuses the flags that the task and its kind of input have no use for.
    pub(super) fn check(&self, is_japanese: bool) -> Result<()> {
        let parses = self.task == Subject::Parse;
        let cause = if self.words != WordSettings::default() && (is_japanese || !parses) {
            "--learner, --templates and --beam are for CoNLL input, and for --task parse"
        } else if self.bunsetsu != BunsetsuSettings::default() && !(is_japanese && parses) {
            "--algorithm, --no-dynamic, --conjunctions and --linear-only are for parsing Japanese bunsetsu"
        } else if self.rerank != RerankSettings::default() && self.task != Subject::Rerank {
            "the flags about subtrees are for --task rerank"
        } else if !self.lexicon.is_empty() && self.task != Subject::Tokenize {
            "--lexicon is for --task tokenize"
        } else if self.checkpoint.is_some() && self.task == Subject::Rerank {
            "a reranker is learned in one piece, so --checkpoint is not for it"
        } else {
            return Ok(());
        };
        Err(Error::Usage(cause.into()))
    }
}
