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

    /// Another system's parse of the same sentences: tests whether the two differ significantly
    #[arg(long, value_name = "OTHER")]
    against: Option<PathBuf>,

    /// Write the scores as one JSON object
    #[arg(long)]
    json: bool,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { gold, system, against, json }| {
        let named_stdin =
            [&gold].into_iter().chain(&against).filter(|path| path.as_os_str() == "-");
        if named_stdin.count() + usize::from(system.reads_stdin()) > 1 {
            return Err(Error::Usage(
                "only one of the gold trees and the parses can be standard input".into(),
            ));
        }
        let file = |path| Input::new(vec![path], None);
        let scores = evaluate(file(gold), system.open()?, against.map(file))?;
        let report = if json { format!("{}\n", scores.to_json()) } else { scores.to_string() };
        Output::open(OutputFormat::Own)?.write(report.as_bytes())
    })
}
