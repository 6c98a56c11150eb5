use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::{FilterArgs, ListArgs, ModelArgs};
use crate::parse::combine::{Combination, Crossing};
use crate::stage::{Goal, Wants};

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

    /// Give each word of UD Japanese its reading and its inflection, in CoNLL-U
    #[arg(long, conflicts_with = "nbest")]
    readings: bool,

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
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |args: Args| {
        let goal = match (args.combine, args.list.length()) {
            (Some(distance), _) => {
                Goal::Combined(Combination { distance, crossing: args.crossing })
            }
            (_, Some(count)) => Goal::Lists(count),
            _ if args.probabilities => Goal::Probabilities,
            _ if args.keep_links => Goal::TreesKeepingLinks,
            _ => Goal::Trees,
        };
        let filter =
            args.filter.open_for_lists(args.list)?.parsing().adding_readings(args.readings);
        filter.run_plan(args.model.path(), Wants { entities: args.entities, ..Wants::of(goal) })
    })
}
