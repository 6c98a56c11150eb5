use clap::Parser;

use crate::cli::args::{FilterArgs, ListArgs, ModelArgs};
use crate::parse::combine::{Combination, Crossing};
use crate::stage::Goal;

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

    #[command(flatten)]
    list: ListArgs,

    /// Keep the links that the input came with, and decide only those whose head is -1 or _
    #[arg(long, conflicts_with = "nbest")]
    keep_links: bool,

    /// Make each link's score the probability that it is right, in place of the model's margin
    #[arg(long, conflicts_with_all = ["keep_links", "nbest", "combine"])]
    probabilities: bool,

    /// Keep the earlier stage's links up to this distance, and take the rest from this stage's
    /// model, which must be a relative one
    #[arg(long, value_name = "DISTANCE", conflicts_with_all = ["keep_links", "nbest"])]
    combine: Option<usize>,

    /// Whose link stays where --combine makes two cross
    #[arg(long, value_name = "WHOSE", default_value = "relative", requires = "combine")]
    crossing: Crossing,

    /// Count the classifier's calls, and the links decided and deferred, on standard error
    #[arg(long)]
    stats: bool,
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(
        |Args { filter, model, list, keep_links, probabilities, combine, crossing, stats }| {
            let filter = filter
                .open_for_lists(list)?
                .parsing()
                .showing_stats(stats)
                .with_own_model(combine.is_some());
            let goal = match list.length() {
                Some(count) => Goal::Lists(count),
                None if probabilities => Goal::Probabilities,
                None if keep_links => Goal::TreesKeepingLinks,
                None => Goal::Trees,
            };
            filter.run_with_model(model.path(), move |worker, model, batch| match combine {
                Some(distance) => worker.combine(model, batch, Combination { distance, crossing }),
                None => worker.parse(model, batch, goal),
            })
        },
    )
}
