use std::path::PathBuf;

use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::{FilterArgs, ModelArgs};
use crate::error::Error;
use crate::parse::optimum::Search;
use crate::pipeline::OutputFormat;
use crate::stage::{Goal, Rules, Semantics, Wants};

/// Tells who did what to whom: parses each sentence, and finds the arguments of its predicates.
///
/// Example: sem-parse --to tree < news.txt
///
/// In Japanese, it finds the best tree in which no links cross and no predicate has the same case
/// twice, and labels its links with cases. Words get UD's enhanced dependencies, in DEPS. The
/// output is the input's own format, unless --to says otherwise. With --from graph, it searches
/// graphs of your own instead.
#[derive(Parser)]
#[command(name = "sem-parse", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// Case frames, weights and forbidden arcs of your own
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,

    /// Keep the links that the input came with, and decide only their labels and the open links
    #[arg(long)]
    keep_links: bool,

    /// How many steps the search may take for one sentence. After those, the best tree so far is marked unproven
    #[arg(long, value_name = "N", default_value_t = Search::USUAL.budget, value_parser = clap::value_parser!(u32).range(1..=1_000_000), help_heading = RARE)]
    budget: u32,

    /// Search without two refinements, which finds the same tree more slowly
    #[arg(long, help_heading = RARE)]
    plain_search: bool,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, model, rules, keep_links, budget, plain_search }| {
        let search = Search { budget, plain_search };
        if filter.reads_graphs() {
            if rules.is_some() || keep_links {
                return Err(Error::Usage(
                    "--rules and --keep-links need sentences, not --from graph".into(),
                ));
            }
            return filter.run_on_graphs(search);
        }
        let filter = filter.open(OutputFormat::Own, false)?.parsing().heavy();
        let rules = rules.map(|path| Rules::open(&path)).transpose()?.map(Into::into);
        let cases = Some(Semantics { search, rules, keeps_links: keep_links });
        let goal = if keep_links { Goal::TreesKeepingLinks } else { Goal::Trees };
        filter.run_plan(model.path(), Wants { cases, arguments: true, ..Wants::of(goal) })
    })
}
