use clap::Parser;

use crate::cli::args::{FilterArgs, ModelArgs};
use crate::sentence::AnyBatch;
use crate::stage::Featurizer;
use crate::stream::{Language, OutputFormat};

/// Example: tokenize < news.txt
///
/// Splits raw Japanese into sentences and words, each with its part of speech, conjugation, lemma and
/// reading. Writes MeCab's layout, with the JUMAN dictionary's tags, unless --to says otherwise. English,
/// one sentence a line, is split into words and written as CoNLL-U.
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
        filter.with_models(model.path().as_deref())?.run(|| {
            let mut featurizer = Featurizer::default();
            // Reading raw text tokenises it. Tokens pass through, with any trees that they have.
            move |batch: &mut AnyBatch| {
                let passed = if batch.source().has_lines() {
                    featurizer.adopt_gold_if_unparsed(batch)
                } else {
                    Ok(())
                };
                passed.map(|()| None)
            }
        })
    })
}
