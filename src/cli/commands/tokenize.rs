use clap::Parser;

use crate::cli::args::{FilterArgs, ModelArgs};
use crate::pipeline::{OutputFormat, Prose};
use crate::stage::{Given, Wants};

/// Splits raw text into sentences and words, and gives each word its part of speech and lemma.
///
/// Example: tokenize < news.txt
///
/// Japanese is written in MeCab's layout, with the JUMAN dictionary's tags. English, or the
/// language of a model of your own, is written as CoNLL-U. --to gives another format.
#[derive(Parser)]
#[command(name = "tokenize", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, model }| {
        let filter = filter.open(OutputFormat::Own, false)?.heavy().taking_prose(Prose::Any);
        filter.run_plan(model.path(), Wants { given: Given::Adopted, ..Wants::default() })
    })
}
