use std::path::PathBuf;

use clap::Parser;

use crate::cli::args::InputArgs;
use crate::cli::training::TrainingArgs;
use crate::error::Error;
use crate::train::{Destination, Settings, average, train};

/// Example: featurize < train.knp | train-stream --dev dev.knp > my.model
///
/// Learns a parser, a tagger, a tokeniser or a reranker from gold analyses, and writes one model.
#[derive(Parser)]
#[command(name = "train-stream", version)]
struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// Write the model to this file, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Take the FILEs as models that were trained on shards of a corpus, and merge them
    #[arg(long, requires = "files", conflicts_with_all = ["task", "epochs", "dev", "init", "checkpoint"])]
    average: bool,

    #[command(flatten)]
    settings: TrainingArgs,
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(|Args { input, output, average: merges, settings }| {
        let settings = Settings::from(settings);
        let destination = Destination::open(output.as_deref())?;
        if merges {
            return destination.write(&average(input.files())?, None);
        }
        if settings.dev.as_ref().is_some_and(|dev| dev.as_os_str() == "-") && input.reads_stdin() {
            return Err(Error::Usage("the corpus and --dev cannot both be standard input".into()));
        }
        destination.write(&train(input.open()?, &settings)?, settings.checkpoint.as_deref())
    })
}
