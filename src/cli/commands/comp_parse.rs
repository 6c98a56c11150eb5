use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::{FilterArgs, ListArgs, ModelArgs};
use crate::parse::combine::{Combination, Crossing};
use crate::stage::Goal;

/// Parses each sentence into one tree. It does whatever the earlier stages have left undone, so it
/// can also be run alone.
///
/// Example: comp-parse --to tree < news.txt
///
/// It reads raw Japanese or English, tokens, or the stream of sr-parse, whose undecided links it
/// decides by comparing the possible heads. The output is the input's own format with the trees
/// added, unless --to says otherwise.
#[derive(Parser)]
#[command(name = "comp-parse", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    list: ListArgs,

    /// Find named entities too, as `seq-tag --entities` does
    #[arg(long)]
    entities: bool,

    /// Keep the links that the input came with, and decide only those whose head is -1 or _
    #[arg(long, conflicts_with = "nbest")]
    keep_links: bool,

    /// Make each link's score the probability that it is right, in place of the model's margin
    #[arg(long, conflicts_with_all = ["keep_links", "nbest", "combine"])]
    probabilities: bool,

    /// Keep the earlier stage's links up to this distance, and take the rest from this stage's
    /// model, which must be a relative one
    #[arg(long, value_name = "DISTANCE", conflicts_with_all = ["keep_links", "nbest"], help_heading = RARE)]
    combine: Option<usize>,

    /// Whose link stays where --combine makes two cross
    #[arg(long, value_name = "WHOSE", default_value = "relative", requires = "combine", help_heading = RARE)]
    crossing: Crossing,

    /// Count the classifier's calls, and the links decided and deferred, on standard error
    #[arg(long, help_heading = RARE)]
    stats: bool,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(
        arguments,
        |Args {
             filter,
             model,
             list,
             entities,
             keep_links,
             probabilities,
             combine,
             crossing,
             stats,
         }| {
            let filter = filter
                .open_for_lists(list)?
                .parsing()
                .finding_entities(entities)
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
