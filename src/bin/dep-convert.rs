use clap::Parser;
use kakari::internal::{self, Batch, Featurizer, FilterArgs, OutputFormat};

/// Example: dep-convert --to cabocha < corpus.knp
///
/// Changes the format of sentences and their trees, and decides nothing.
/// Writes the input's own format unless --to says otherwise.
#[derive(Parser)]
#[command(name = "dep-convert", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { filter }| {
        filter.open(OutputFormat::Own, false)?.run(|| {
            let mut featurizer = Featurizer::default();
            move |batch: &mut Batch| featurizer.adopt_gold_if_unparsed(batch)
        })
    })
}
