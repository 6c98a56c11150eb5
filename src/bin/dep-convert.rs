use clap::Parser;
use kakari::internal::{
    self, Batch, Coordination, Featurizer, FilterArgs, OutputFormat, adopt_gold_cases,
};

/// Example: dep-convert --to cabocha < corpus.knp
///
/// Changes the format of sentences and their trees, and decides nothing.
/// Writes the input's own format unless --to says otherwise.
#[derive(Parser)]
#[command(name = "dep-convert", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    /// Give the links the case labels that KNP's <rel> tags hold
    #[arg(long)]
    cases: bool,

    #[command(flatten)]
    coordination: Coordination,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { filter, cases, coordination }| {
        filter.open(OutputFormat::Own, false)?.run(|| {
            let (mut featurizer, coordination) = (Featurizer::default(), coordination.clone());
            move |batch: &mut Batch| {
                featurizer.adopt_gold_if_unparsed(batch)?;
                if cases {
                    adopt_gold_cases(batch);
                }
                coordination.apply(batch)
            }
        })
    })
}
