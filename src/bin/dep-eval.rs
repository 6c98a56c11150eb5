use std::path::PathBuf;

use clap::Parser;
use kakari::internal::{self, Error, Input, InputArgs, Output, OutputFormat, evaluate};

/// Example: featurize < test.knp | sr-parse | comp-parse | dep-eval test.knp
///
/// Scores a parse against gold trees. The two may differ in format, tokens and bunsetsu.
#[derive(Parser)]
#[command(name = "dep-eval", version)]
struct Args {
    /// The gold trees, in any format
    gold: PathBuf,

    #[command(flatten)]
    system: InputArgs,

    /// Write the scores as one JSON object
    #[arg(long)]
    json: bool,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { gold, system, json }| {
        if gold.as_os_str() == "-" && system.reads_stdin() {
            return Err(Error::Usage(
                "the gold trees and the parse cannot both be standard input".into(),
            ));
        }
        let scores = evaluate(Input::new(vec![gold], None), system.open())?;
        let report = if json { format!("{}\n", scores.to_json()) } else { scores.to_string() };
        Output::open(OutputFormat::Own)?.write(report.as_bytes())
    })
}
