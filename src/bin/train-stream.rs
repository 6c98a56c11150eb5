use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::Parser;
use kakari::internal::{
    self, BunsetsuSettings, Error, Input, InputArgs, Model, Output, OutputFormat, Settings,
    WordSettings, train,
};

/// Example: featurize < train.knp | train-stream --dev dev.knp > my.model
///
/// Learns from gold trees of bunsetsu or of CoNLL words, a sentence at a time, and writes one
/// model to standard output.
#[derive(Parser)]
#[command(name = "train-stream", version)]
struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// Passes over the corpus. One learns as the input comes; more keep it in TMPDIR and shuffle it
    #[arg(long, value_name = "N", default_value = "12")]
    epochs: NonZeroU32,

    /// Chooses the shuffling. The same input and seed give the same model
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Gold trees to score after each epoch
    #[arg(long, value_name = "FILE")]
    dev: Option<PathBuf>,

    /// A model to go on learning from
    #[arg(long, value_name = "MODEL")]
    init: Option<PathBuf>,

    /// PA-I's C: the largest step that one decision can cause
    #[arg(short = 'C', long, value_name = "C", default_value_t = 0.5, value_parser = aggressiveness)]
    aggressiveness: f32,

    #[command(flatten)]
    bunsetsu: BunsetsuSettings,

    #[command(flatten)]
    words: WordSettings,
}

fn aggressiveness(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|c| (1e-6..=1e3).contains(c))
        .ok_or("give a number from 0.000001 to 1000")
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { input, epochs, seed, dev, init, aggressiveness, bunsetsu, words }| {
        Output::refuse_terminal("a model", "add `> my.model`")?;
        if dev.as_ref().is_some_and(|dev| dev.as_os_str() == "-") && input.reads_stdin() {
            return Err(Error::Usage("the corpus and --dev cannot both be standard input".into()));
        }
        let init = init.as_deref().map(Model::open).transpose()?;
        let dev = dev.map(|path| Input::new(vec![path], None));
        let model = train(
            input.open()?,
            dev,
            Settings { epochs, seed, aggressiveness, init, bunsetsu, words },
        )?;
        Output::open(OutputFormat::Own)?.write(&model.to_bytes())
    })
}
