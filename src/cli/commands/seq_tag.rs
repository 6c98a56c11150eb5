use clap::Parser;

use crate::cli::args::{FilterArgs, ListArgs, ModelArgs};
use crate::stream::Language;

/// Example: echo 'The cat sat on the mat.' | seq-tag | featurize | sr-parse | comp-parse --to tree
///
/// Fills UPOS and XPOS in CoNLL-U, or the chunk tags in CoNLL-2000 columns. Also takes plain English,
/// one sentence a line unless --sentences says otherwise, and makes CoNLL-U of it. Writes the input's own format unless --to says otherwise.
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
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(|Args { filter, model, list, morphology }| {
        let filter =
            filter.open_for_lists(list)?.heavy().taking_prose(&[Language::English]).tagging();
        filter.run_with_model(model.path(), move |worker, model, batch| {
            let tagged = worker.tag(model, batch, list.length());
            if morphology { worker.inflect(model, batch).and(tagged) } else { tagged }
        })
    })
}
