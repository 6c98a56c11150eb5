use clap::Parser;

use crate::cli::args::{FilterArgs, ModelArgs};
use crate::stage::Goal;
use crate::stream::OutputFormat;

/// Example: featurize < news.txt | sr-parse | comp-parse
///
/// Reads raw Japanese or tokens, finds bunsetsu where the input has none, and makes each one's features.
/// Writes a stream for sr-parse or train-stream, unless --to says otherwise.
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

    /// Write JSON lines in which each atom has its name
    #[arg(long)]
    explain: bool,
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(|Args { filter, model, rechunk, explain }| {
        let filter = filter.open(OutputFormat::Stream, explain)?.parsing();
        filter.run_with_model(model.path(), move |worker, model, batch| {
            worker.parse(model, batch, Goal::Features { rechunk })
        })
    })
}
