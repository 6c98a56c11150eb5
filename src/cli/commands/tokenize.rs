use clap::Parser;

use crate::cli::args::{FilterArgs, ModelArgs};
use crate::stream::{Language, OutputFormat};

/// Example: tokenize < news.txt
///
/// Splits raw Japanese into sentences and words, each with its part of speech, conjugation, lemma and
/// reading. Writes MeCab's layout, with the JUMAN dictionary's tags, unless --to says otherwise. English,
/// or the language of a model of your own, is written as CoNLL-U with its tags, lemmas and FEATS.
#[derive(Parser)]
#[command(name = "tokenize", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,
}

pub fn main() -> std::process::ExitCode {
    crate::cli::run(|Args { filter, model }| {
        let filter = filter
            .open(OutputFormat::Own, false)?
            .heavy()
            .taking_prose(&[Language::Japanese, Language::English]);
        filter.run_tokenizing(model.path().as_deref())
    })
}
