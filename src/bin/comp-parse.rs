use clap::Parser;
use kakari::internal::{self, FilterArgs, ModelArgs, OutputFormat, Worker};

/// Example: featurize < corpus.knp | sr-parse | comp-parse --to tree
///
/// The comparing pass: gives each open link its best head, so that each sentence is one tree.
/// Writes the input's own format, with the trees, unless --to says otherwise.
#[derive(Parser)]
#[command(name = "comp-parse", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// Keep the links that the input came with, and decide only those whose head is -1 or _
    #[arg(long)]
    keep_links: bool,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { filter, model, keep_links }| {
        let step = if keep_links { Worker::complete_keeping_links } else { Worker::complete };
        filter.open(OutputFormat::Own, false)?.run_with_model("comp-parse", &model, step)
    })
}
