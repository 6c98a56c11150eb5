use std::path::PathBuf;

use clap::Parser;

use crate::cli::args::{FilterArgs, ModelArgs};
use crate::error::Error;
use crate::parse::optimum::Search;
use crate::stage::{Rules, Semantics};
use crate::stream::OutputFormat;

/// Example: sem-parse --to tree < news.txt
///
/// Tells who did what to whom: finds the best tree whose links carry case labels, in which no links
/// cross and no predicate has a case filled twice. Writes the input's own format, with the labels,
/// unless --to says otherwise. With --from graph, it searches ready graphs instead.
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

    /// The most subproblems for one sentence; past it, the best tree so far is marked unproven
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    budget: u32,

    /// Search without the tighter bound and the shared work: the same optimum, found more slowly
    #[arg(long)]
    plain_search: bool,

    /// Count the sentences by their proof and by their subproblems, on standard error
    #[arg(long)]
    stats: bool,
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(|Args { filter, model, rules, keep_links, budget, plain_search, stats }| {
        let search = Search { budget, plain_search };
        if filter.reads_graphs() {
            if rules.is_some() || keep_links {
                return Err(Error::Usage(
                    "--rules and --keep-links need sentences, not --from graph".into(),
                ));
            }
            return filter.run_on_graphs(search, stats);
        }
        let filter = filter.open(OutputFormat::Own, false)?.parsing().heavy().showing_stats(stats);
        let rules = rules.map(|path| Rules::open(&path)).transpose()?.map(Into::into);
        let settings = Semantics { search, rules, keeps_links: keep_links };
        filter.run_with_model(model.path(), move |worker, model, batch| {
            worker.label_cases(model, batch, &settings)
        })
    })
}
