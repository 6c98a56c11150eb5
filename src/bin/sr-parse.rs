use clap::Parser;
use kakari::internal::{self, FilterArgs, ModelArgs, OutputFormat, Worker};

/// Example: featurize < corpus.knp | sr-parse --to cabocha
///
/// The shift-reduce pass: decides the links that it is sure of, and leaves the rest open.
/// Writes a stream for comp-parse, unless --to says otherwise.
#[derive(Parser)]
#[command(name = "sr-parse", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { filter, model }| {
        filter.open(OutputFormat::Stream, false)?.run_with_model(
            "sr-parse",
            &model,
            Worker::shift_reduce,
        )
    })
}
