//! The flags of `train-stream`.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use super::bunsetsu::BunsetsuSettings;
use super::rerank::RerankSettings;
use super::words::WordSettings;
use crate::error::{Error, Result};
use crate::sentence::ModelId;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Subject {
    /// A parser, from trees of bunsetsu or of CoNLL words
    Parse,
    /// A tagger of UPOS and XPOS, from CoNLL-U
    Pos,
    /// A chunker, from CoNLL-2000 columns
    Chunk,
    /// A reranker, from n-best lists
    Rerank,
}

#[derive(clap::Args)]
pub struct Settings {
    /// What to learn
    #[arg(long, value_name = "TASK", default_value = "parse")]
    pub task: Subject,

    /// Passes over the corpus. One learns as the input comes; more keep it in TMPDIR and shuffle it
    #[arg(long, value_name = "N", default_value = "12")]
    pub epochs: NonZeroU32,

    /// Chooses the shuffling. The same input and seed give the same model
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,

    /// Gold analyses to score after each epoch
    #[arg(long, value_name = "FILE")]
    pub dev: Option<PathBuf>,

    /// A model to go on learning from. What it has for other tasks is kept
    #[arg(long, value_name = "MODEL")]
    pub init: Option<PathBuf>,

    /// Save the state of training here, and go on from it if it is there
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,

    /// How many sentences are learned between checkpoints
    #[arg(long, value_name = "N", default_value = "200000", requires = "checkpoint")]
    pub checkpoint_every: NonZeroU64,

    /// The largest step that one decision can cause
    #[arg(short = 'C', long, value_name = "C", default_value_t = 0.5, value_parser = aggressiveness)]
    pub aggressiveness: f32,

    #[command(flatten)]
    pub bunsetsu: BunsetsuSettings,

    #[command(flatten)]
    pub words: WordSettings,

    #[command(flatten)]
    pub rerank: RerankSettings,
}

fn aggressiveness(text: &str) -> std::result::Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|c| (1e-6..=1e3).contains(c))
        .ok_or("give a number from 0.000001 to 1000")
}

impl Settings {
    /// All that decides the course of training from the model with this id, besides the input.
    pub(super) fn fingerprint(&self, start: ModelId) -> Vec<u8> {
        let Self { task, epochs, seed, aggressiveness, bunsetsu, words, .. } = self;
        format!(
            "{start} {task:?} {} {seed} {aggressiveness} {bunsetsu:?} {words:?}",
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
        } else if self.checkpoint.is_some() && self.task == Subject::Rerank {
            "a reranker is learned in one piece, so --checkpoint is not for it"
        } else {
            return Ok(());
        };
        Err(Error::Usage(cause.into()))
    }
}
