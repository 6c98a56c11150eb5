use std::path::PathBuf;

use clap::Parser;

use crate::cli::args::InputArgs;
use crate::error::Error;
use crate::eval::{ErrorPage, evaluate, evaluate_tokens};
use crate::stream::{Output, OutputFormat};

/// Example: featurize < test.knp | sr-parse | comp-parse | dep-eval test.knp
///
/// Scores a parse against gold trees. The two may differ in format, tokens and bunsetsu, and
/// for Japanese, in where sentences end.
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
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(|Args { gold, system, against, json, html, tokens, morphology }| {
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
        if tokens {
            let scores = evaluate_tokens(gold, system)?;
            return output.write(
                if json { format!("{}\n", scores.to_json()) } else { scores.to_string() }
                    .as_bytes(),
            );
        } else if html {
            let mut page = ErrorPage::open(output)?;
            let report = evaluate(gold, system, against, Some(&mut page))?;
            return page.finish(&report);
        }
        let mut report = evaluate(gold, system, against, None)?;
        report.scores.shows_morphology = morphology;
        output.write(
            if json { format!("{}\n", report.to_json()) } else { report.to_string() }.as_bytes(),
        )
    })
}
