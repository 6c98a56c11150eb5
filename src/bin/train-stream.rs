use clap::Parser;
use kakari::internal::{self, Error, InputArgs, Output, OutputFormat, Settings, train};

/// Example: featurize < train.knp | train-stream --dev dev.knp > my.model
///
/// Learns a parser, a tagger or a reranker from gold analyses, and writes one model to standard output.
#[derive(Parser)]
#[command(name = "train-stream", version)]
struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    settings: Settings,
}

fn main() -> std::process::ExitCode {
    internal::main(|Args { input, settings }| {
        Output::refuse_terminal("a model", "add `> my.model`")?;
        if settings.dev.as_ref().is_some_and(|dev| dev.as_os_str() == "-") && input.reads_stdin() {
            return Err(Error::Usage("the corpus and --dev cannot both be standard input".into()));
        }
        let model = train(input.open()?, &settings)?;
        Output::open(OutputFormat::Own)?.write(&model.to_bytes())
    })
}
