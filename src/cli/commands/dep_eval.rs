use std::fmt::Display;
use std::path::PathBuf;

use clap::Parser;
use serde_json::Value;

use crate::cli::args::InputArgs;
use crate::error::Error;
use crate::eval::{ErrorPage, evaluate, evaluate_arguments, evaluate_entities, evaluate_tokens};
use crate::pipeline::{Output, OutputFormat};

/// Scores a parse against trees that are known to be right, the gold trees.
///
/// Example: comp-parse test.knp | dep-eval test.knp
///
/// The two may differ in format, in tokens and in bunsetsu. Japanese may also differ in where its
/// sentences end.
#[derive(Parser)]
#[command(name = "dep-eval", version)]
struct Args {
    /// The gold trees, in any format
    gold: PathBuf,

    #[command(flatten)]
    system: InputArgs,

    /// Another system's parse of the same sentences: tests whether the two differ significantly
    #[arg(long, value_name = "OTHER")]
    against: Option<PathBuf>,

    /// Write the scores as one JSON object
    #[arg(long)]
    json: bool,

    /// Write a page of the wrong sentences, with gold and system arcs together, and the scores
    #[arg(long, conflicts_with = "json")]
    html: bool,

    /// Score Japanese tokens instead of trees: their spans, tags, lemmas and readings
    #[arg(long, conflicts_with_all = ["html", "against"])]
    tokens: bool,

    /// For CoNLL words, score LEMMA and FEATS too
    #[arg(long, conflicts_with_all = ["html", "tokens"])]
    morphology: bool,

    /// Score named entities instead of trees
    #[arg(long, conflicts_with_all = ["html", "against", "tokens", "morphology"])]
    entities: bool,

    /// Score the arguments that sem-parse finds instead of trees
    #[arg(long, conflicts_with_all = ["html", "against", "tokens", "morphology", "entities"])]
    arguments: bool,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(
        arguments,
        |Args { gold, system, against, json, html, tokens, morphology, entities, arguments }| {
            let named_stdin =
                [&gold].into_iter().chain(&against).filter(|path| path.as_os_str() == "-");
            if named_stdin.count() + usize::from(system.reads_stdin()) > 1 {
                return Err(Error::Usage(
                    "only one of the gold trees and the parses can be standard input".into(),
                ));
            }
            let (system, mut output) = (system.open()?, Output::open(OutputFormat::Own)?);
            let (gold, against) =
                (system.companion(&gold), against.map(|other| system.companion(&other)));
            let either = |table: &dyn Display, object: Value| {
                if json { format!("{object}\n") } else { table.to_string() }
            };
            let text = if tokens {
                evaluate_tokens(gold, system).map(|scores| either(&scores, scores.to_json()))?
            } else if entities {
                evaluate_entities(gold, system).map(|scores| either(&scores, scores.to_json()))?
            } else if arguments {
                evaluate_arguments(gold, system).map(|scores| either(&scores, scores.to_json()))?
            } else if html {
                let mut page = ErrorPage::open(output)?;
                let report = evaluate(gold, system, against, Some(&mut page))?;
                return page.finish(&report);
            } else {
                let mut report = evaluate(gold, system, against, None)?;
                report.scores.shows_morphology = morphology;
                if json { format!("{}\n", report.to_json()) } else { report.to_string() }
            };
            output.write(text.as_bytes())
        },
    )
}
