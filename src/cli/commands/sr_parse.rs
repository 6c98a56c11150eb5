use clap::Parser;

use crate::cli::RARE;
use crate::cli::args::{FilterArgs, ModelArgs};
use crate::pipeline::OutputFormat;
use crate::stage::{Goal, Wants};

/// Decides the links that it is sure of, in one quick pass, and leaves the rest to comp-parse.
///
/// Example: featurize < news.txt | sr-parse | comp-parse
///
/// The method is shift-reduce parsing. The output is a binary stream for comp-parse, unless --to
/// says otherwise.
#[derive(Parser)]
#[command(name = "sr-parse", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// For CoNLL input, search with a beam of this width: slower, and more accurate [default: the
    /// model's, which is 1 for the built-in one]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), help_heading = RARE)]
    beam: Option<u16>,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, model, beam }| {
        filter
            .open(OutputFormat::Stream, false)?
            .parsing()
            .heavy()
            .handing_text_on()
            .run_plan(model.path(), Wants::of(Goal::SureLinks { beam }))
    })
}
