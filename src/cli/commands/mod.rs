//! Each command's flags, help and wiring.

use std::ffi::OsString;

mod align;
mod comp_parse;
mod dep_convert;
mod dep_eval;
mod dep_grep;
mod featurize;
mod models;
mod rerank;
#[cfg(any(test, feature = "tuning"))]
mod select_templates;
mod sem_parse;
mod seq_tag;
mod sr_parse;
mod tokenize;
mod train_stream;

pub struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    /// Takes the arguments, after the command's own name, and gives the exit status.
    pub main: fn(Vec<OsString>) -> u8,
}

const fn entry(name: &'static str, main: fn(Vec<OsString>) -> u8, summary: &'static str) -> Entry {
    Entry { name, summary, main }
}

/// In the order in which `kakari` lists them.
pub const ALL: &[Entry] = &[
    entry("comp-parse", comp_parse::main, "Parses each sentence into one tree"),
    entry("dep-grep", dep_grep::main, "Searches trees, and prints a table of what it finds"),
    entry("tokenize", tokenize::main, "Splits text into sentences and tagged words"),
    entry("featurize", featurize::main, "Prepares text for sr-parse or train-stream"),
    entry("sr-parse", sr_parse::main, "Decides the sure links, in one quick pass"),
    entry("sem-parse", sem_parse::main, "Tells who did what to whom in Japanese"),
    entry("seq-tag", seq_tag::main, "Tags words, or finds names, dates and amounts"),
    entry("rerank", rerank::main, "Chooses the best analysis from each list"),
    entry("dep-convert", dep_convert::main, "Converts trees to another format"),
    entry("dep-eval", dep_eval::main, "Scores a parse against the right one"),
    entry("train-stream", train_stream::main, "Learns a model from trees"),
    entry("align", align::main, "Carries a parser's trees over to other tokens"),
    entry("models", models::main, "Lists the built-in models, or says what a model is"),
    #[cfg(any(test, feature = "tuning"))]
    entry("select-templates", select_templates::main, "Improves a list of templates"),
];
