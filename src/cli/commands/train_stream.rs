use std::path::PathBuf;

use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::InputArgs;
use crate::cli::training::TrainingArgs;
use crate::error::Error;
use crate::train::{Destination, Settings, average, train};

/// Learns a model from sentences whose analyses are known to be right.
///
/// Example: train-stream --dev dev.knp train.knp > my.model
///
/// It learns a parser, unless --task names another part. Give the model to the other commands with
/// -m.
#[derive(Parser)]
#[command(name = "train-stream", version)]
struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// Write the model to this file, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Take the FILEs as models that were trained on shards of a corpus, and merge them
    #[arg(long, requires = "files", conflicts_with_all = ["task", "epochs", "dev", "init", "checkpoint", "lang"], help_heading = RARE)]
    average: bool,

    /// Round the finished model's weights to so many bits, so that it compresses better
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u8).range(4..=8), help_heading = RARE)]
    weight_bits: u8,

    #[command(flatten)]
    settings: TrainingArgs,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { input, output, average: merges, weight_bits, settings }| {
        let settings = Settings::from(settings);
        let destination = Destination::open(output.as_deref(), "add `-o my.model`")?;
        if merges {
            return destination.write(&average(input.files())?.rounded_to(weight_bits), None);
        }
        if settings.dev.as_ref().is_some_and(|dev| dev.as_os_str() == "-") && input.reads_stdin() {
            return Err(Error::Usage("the corpus and --dev cannot both be standard input".into()));
        }
        destination.write(
            &train(input.open()?, &settings)?.rounded_to(weight_bits),
            settings.checkpoint.as_deref(),
        )
    })
}
