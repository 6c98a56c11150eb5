use clap::Parser;

use crate::cli::args::InputArgs;
use crate::feature::Decision;
use crate::pipeline::{Output, OutputFormat};
use crate::train::select::select;

/// Improves a built-in list of feature templates, by cross-validation within gold trees.
///
/// Example: select-templates link --size 120 train.knp > link.txt
#[derive(Parser)]
#[command(name = "select-templates", version)]
struct Args {
    #[arg(value_parser = ["chunk", "link", "type"])]
    list: String,

    #[command(flatten)]
    input: InputArgs,

    /// How many templates to end with
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    size: u16,

    #[arg(long, default_value_t = 20)]
    rounds: usize,

    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { list, input, size, rounds, seed }| {
        let decision = match list.as_str() {
            "chunk" => Decision::Chunk,
            "link" => Decision::Link,
            _ => Decision::Type,
        };
        let chosen = select(input.open()?, decision, size.into(), rounds, seed)?;
        Output::open(OutputFormat::Own)?.write(chosen.as_bytes())
    })
}
