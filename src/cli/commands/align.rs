use std::path::PathBuf;

use clap::Parser;

use crate::align::{Alignment, ManyToMany};
use crate::cli::RARE;
use crate::cli::args::{InputArgs, writable};
use crate::error::Error;
use crate::format::html::HTML;
use crate::pipeline::{Output, OutputFormat};

/// Carries trees over to another tokeniser's tokens for the same text, to make training data.
///
/// Example: align --tokens <(mecab < text) < text.knp | train-stream > my.model
///
/// The trees may come from a rule parser or from a corpus. The output is the tokens' format with
/// the trees added, unless --to says otherwise. A summary goes to standard error.
#[derive(Parser)]
#[command(name = "align", version)]
struct Args {
    #[command(flatten)]
    rule: InputArgs,

    /// The tagger's output, in any format
    #[arg(long, value_name = "FILE")]
    tokens: PathBuf,

    /// The output's format
    #[arg(long, value_name = "FORMAT", value_parser = writable())]
    to: Option<OutputFormat>,

    /// What to do with a tree of words in which several tokens match several
    #[arg(long, value_name = "ACTION", default_value = "skip", help_heading = RARE)]
    many: ManyToMany,

    /// Carry named entities over too
    #[arg(long)]
    entities: bool,

    /// Keep the sentences that are left out in this file, as JSON lines
    #[arg(long, value_name = "FILE", help_heading = RARE)]
    rejects: Option<PathBuf>,

    /// Write the alignment for a person to read, instead of the trees
    #[arg(long)]
    show: bool,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { rule, tokens, to, many, entities, rejects, show }| {
        if tokens.as_os_str() == "-" && rule.reads_stdin() {
            return Err(Error::Usage(
                "the trees and --tokens cannot both be standard input".into(),
            ));
        }
        let format = to.unwrap_or(OutputFormat::Own);
        if show && [OutputFormat::Stream, OutputFormat::of(&HTML)].contains(&format) {
            return Err(Error::Usage("--show writes text, not a stream or a page".into()));
        }
        let (output, rule) = (Output::open(format)?, rule.open()?);
        let tokens = rule.companion(&tokens);
        Alignment::new(rule, tokens, output, many, show, rejects.as_deref())?
            .carrying_entities(entities)
            .run()
    })
}
