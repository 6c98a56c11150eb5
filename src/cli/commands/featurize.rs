use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::{FilterArgs, ModelArgs};
use crate::pipeline::OutputFormat;
use crate::stage::{Goal, Wants};

/// Prepares text for parsing: finds its sentences, words and bunsetsu, and describes each for the
/// parser.
///
/// Example: featurize < news.txt | sr-parse | comp-parse
///
/// A bunsetsu is a Japanese word with the particles that follow it. Tokens and bunsetsu that the
/// input already has are kept. The output is a binary stream for sr-parse or train-stream, unless
/// --to says otherwise.
#[derive(Parser)]
#[command(name = "featurize", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// Find bunsetsu even where the input has its own
    #[arg(long)]
    rechunk: bool,

    /// Write JSON lines that name each feature of each bunsetsu or word
    #[arg(long, help_heading = RARE)]
    explain: bool,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, model, rechunk, explain }| {
        let filter = filter.open(OutputFormat::Stream, explain)?.parsing().heavy();
        filter.run_plan(model.path(), Wants::of(Goal::Features { rechunk }))
    })
}
