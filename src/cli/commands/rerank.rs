use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::{FilterArgs, ModelArgs};
use crate::pipeline::OutputFormat;
use crate::stage::{Reranking, Wants};

/// Chooses the best analysis from each list that --nbest has made.
///
/// Example: comp-parse --nbest 20 < news.txt | rerank
///
/// It scores each analysis by the small pieces of tree that it holds, its subtrees. The output is
/// the format that the sentences first came in, unless --to says otherwise.
#[derive(Parser)]
#[command(name = "rerank", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// The subtrees' share of a score, from 0 to 1; the base model has the rest [default: the model's]
    #[arg(long, value_name = "A", value_parser = share, help_heading = RARE)]
    alpha: Option<f32>,

    /// Write the subtrees that decided, for a person to read, instead of the analyses
    #[arg(long, conflicts_with = "to")]
    explain: bool,
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("give a number from 0 to 1")
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, model, alpha, explain }| {
        let reranking = Some(Reranking { alpha, explains: explain });
        let filter = filter.open(OutputFormat::Own, false)?.heavy();
        filter.run_plan(model.path(), Wants { reranking, ..Wants::default() })
    })
}
