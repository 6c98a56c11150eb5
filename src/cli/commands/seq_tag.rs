use clap::Parser;

use crate::cli::args::{FilterArgs, ListArgs, ModelArgs};
use crate::pipeline::{OutputFormat, Prose};
use crate::stage::{Given, Tagging, Wants};

/// Tags words with their parts of speech, or with --entities finds names, dates and amounts.
///
/// Example: comp-parse < news.txt | seq-tag --entities
///
/// Without --entities, it fills UPOS and XPOS in CoNLL-U, or the chunk tags in CoNLL-2000 columns.
/// It also makes CoNLL-U of plain English, which has one sentence a line unless --sentences says
/// otherwise. The output is the input's own format, unless --to says otherwise.
#[derive(Parser)]
#[command(name = "seq-tag", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    list: ListArgs,

    /// Fill LEMMA and FEATS too
    #[arg(long, conflicts_with = "nbest")]
    morphology: bool,

    /// Find named entities instead, in raw text, in tokens or in a finished parse
    #[arg(long, conflicts_with_all = ["nbest", "morphology"])]
    entities: bool,
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, model, list, morphology, entities }| {
        let filter = filter.open_for_lists(list)?;
        if entities {
            let keeps_lines = filter.format == OutputFormat::Own;
            let given = if keeps_lines { Given::Ignored } else { Given::Adopted };
            let wants = Wants { given, entities, ..Wants::default() };
            return filter.taking_prose(Prose::Any).run_plan(model.path(), wants);
        }
        let wants = Wants::tags(Tagging::Replaced { nbest: list.length(), inflects: morphology });
        filter.heavy().taking_prose(Prose::EnglishLines).run_plan(model.path(), wants)
    })
}
