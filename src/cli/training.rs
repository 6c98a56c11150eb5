//! The flags of `train-stream`.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use crate::cli::RARE;
use crate::feature::Dynamic;
use crate::model::{Algorithm, is_language_code};
use crate::rerank::MOST_NODES;
use crate::train::{
    BunsetsuSettings, Conjunctions, RerankSettings, Scorer, Settings, Subject, WordLearner,
    WordSettings, WordTemplates,
};

#[derive(clap::Args)]
pub struct TrainingArgs {
    /// What to learn
    #[arg(long, value_name = "TASK", default_value = "parse")]
    task: Subject,

    /// What scores the links of words. A network also learns their tags [default: that of --init, or
    /// else linear]
    #[arg(long, value_name = "KIND")]
    scorer: Option<Scorer>,

    /// Passes over the corpus. One learns as the input comes; more keep it in TMPDIR and shuffle it
    #[arg(long, value_name = "N", default_value = "12")]
    epochs: NonZeroU32,

    /// Chooses the shuffling. The same input and seed give the same model
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = RARE)]
    seed: u64,

    /// For a Japanese tokeniser, the CSV files of MeCab's JUMAN dictionary, or with CoNLL-U those of UniDic. For a tagger, a network, lemmas or entities, files
    /// with a word, a tab and a UPOS or a cluster on each line; for entities also a kind of name. Name the corpus before this flag
    #[arg(long, value_name = "FILE", num_args = 1..)]
    lexicon: Vec<PathBuf>,

    /// The model's language, by a code such as fr. A model of en uses the built-in rules for English
    /// words, dates and amounts, and one of any other language borrows nothing from English
    #[arg(long, value_name = "CODE", value_parser = language_code)]
    lang: Option<String>,

    /// Use the rules for English without naming the language; `--lang en` does both
    #[arg(long, help_heading = RARE)]
    english_words: bool,

    /// Gold analyses to score after each epoch
    #[arg(long, value_name = "FILE")]
    dev: Option<PathBuf>,

    /// A model to go on learning from: its file, or the name of a built-in one, such as ja-text or
    /// en-ewt. What it has for other tasks is kept
    #[arg(long, value_name = "MODEL")]
    init: Option<PathBuf>,

    /// Save the state of training here, and go on from it if it is there
    #[arg(long, value_name = "FILE", help_heading = RARE)]
    checkpoint: Option<PathBuf>,

    /// How many sentences are learned between checkpoints
    #[arg(long, value_name = "N", default_value = "200000", requires = "checkpoint", help_heading = RARE)]
    checkpoint_every: NonZeroU64,

    /// The largest step that one decision can cause
    #[arg(short = 'C', long, value_name = "C", default_value_t = 0.5, value_parser = aggressiveness, help_heading = RARE)]
    aggressiveness: f32,

    #[command(flatten)]
    bunsetsu: BunsetsuArgs,

    #[command(flatten)]
    words: WordArgs,

    #[command(flatten)]
    rerank: RerankArgs,
}

impl From<TrainingArgs> for Settings {
    fn from(args: TrainingArgs) -> Self {
        Self {
            task: args.task,
            scorer: args.scorer,
            epochs: args.epochs,
            seed: args.seed,
            lexicon: args.lexicon,
            english_words: args.english_words,
            language: args.lang,
            dev: args.dev,
            init: args.init,
            checkpoint: args.checkpoint,
            checkpoint_every: args.checkpoint_every,
            aggressiveness: args.aggressiveness,
            is_step: false,
            bunsetsu: args.bunsetsu.into(),
            words: args.words.into(),
            rerank: args.rerank.into(),
        }
    }
}

pub fn language_code(text: &str) -> Result<String, &'static str> {
    is_language_code(text).then(|| text.into()).ok_or("give a code such as en, fr or pt-BR")
}

fn aggressiveness(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|c| (1e-6..=1e3).contains(c))
        .ok_or("give a number from 0.000001 to 1000")
}

#[derive(clap::Args)]
#[command(next_help_heading = "For Japanese bunsetsu")]
struct BunsetsuArgs {
    /// How links are decided; the model records it [default: bilateral]
    #[arg(long, value_name = "NAME", conflicts_with = "init")]
    algorithm: Option<Algorithm>,

    /// Leave out these kinds of feature, which look at the links that have been decided so far
    #[arg(
        long,
        value_name = "KINDS",
        value_delimiter = ',',
        ignore_case = true,
        conflicts_with = "init"
    )]
    no_dynamic: Vec<Dynamic>,

    /// Which combinations of features decide a link [default: selected]
    #[arg(long, value_name = "WHICH", conflicts_with = "init")]
    conjunctions: Option<Conjunctions>,

    /// Decide links by the linear weights alone, as the papers do, with no shortcut for sure links and no second opinion on near ties
    #[arg(long, conflicts_with = "init")]
    linear_only: bool,
}

impl From<BunsetsuArgs> for BunsetsuSettings {
    fn from(args: BunsetsuArgs) -> Self {
        let BunsetsuArgs { algorithm, no_dynamic, conjunctions, linear_only } = args;
        Self { algorithm, no_dynamic, conjunctions, linear_only }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "For CoNLL input")]
struct WordArgs {
    /// How actions are learned [default: hinge]
    #[arg(long, value_name = "NAME", conflicts_with = "beam")]
    learner: Option<WordLearner>,

    /// The features of an action [default: extended]
    #[arg(long, value_name = "NAME", conflicts_with = "init")]
    templates: Option<WordTemplates>,

    /// Learn for a beam of this width, which the model then parses with [default: 1, greedy]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    beam: Option<u16>,
}

impl From<WordArgs> for WordSettings {
    fn from(args: WordArgs) -> Self {
        let WordArgs { learner, templates, beam } = args;
        Self { learner, templates, beam }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "For --task rerank")]
struct RerankArgs {
    /// In how many lists a subtree must occur [default: 4]
    #[arg(long, value_name = "N")]
    min_frequency: Option<u32>,

    /// The fewest nodes of a subtree [default: 2]
    #[arg(long, value_name = "N", value_parser = node_count())]
    min_size: Option<u8>,

    /// The most nodes of a subtree [default: 3 for bunsetsu, 5 for chunks, or else 4]
    #[arg(long, value_name = "N", value_parser = node_count())]
    max_size: Option<u8>,

    /// The least chi-square of a subtree [default: 0]
    #[arg(long, value_name = "X", value_parser = non_negative)]
    min_chi_square: Option<f64>,

    /// The standard deviation of the weights' Gaussian prior [default: 0.2]
    #[arg(long, value_name = "X", value_parser = non_negative)]
    sigma: Option<f64>,

    /// Keep only this many subtrees, those with the largest weights [default: all]
    #[arg(long, value_name = "N")]
    max_subtrees: Option<usize>,

    /// The memory that the lists and the mining may take [default: 4000]
    #[arg(long, value_name = "MB")]
    max_memory: Option<u32>,
}

impl From<RerankArgs> for RerankSettings {
    fn from(args: RerankArgs) -> Self {
        Self {
            min_frequency: args.min_frequency,
            min_size: args.min_size,
            max_size: args.max_size,
            min_chi_square: args.min_chi_square,
            sigma: args.sigma,
            max_subtrees: args.max_subtrees,
            max_memory: args.max_memory,
        }
    }
}

fn node_count() -> clap::builder::RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(1..=i64::from(MOST_NODES))
}

fn non_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1e6).contains(number))
        .ok_or("give a number from 0 to 1000000")
}
