//! Each binary's flags, help and wiring. They are here and not in `bin/` so that their shared code
//! is compiled once.

pub mod align;
pub mod comp_parse;
pub mod dep_convert;
pub mod dep_eval;
pub mod featurize;
pub mod rerank;
#[cfg(feature = "tuning")]
pub mod select_templates;
pub mod sem_parse;
pub mod seq_tag;
pub mod sr_parse;
pub mod tokenize;
pub mod train_stream;

type Main = fn() -> std::process::ExitCode;

/// Each command that users get, by its name.
pub(super) const ALL: [(&str, Main); 11] = [
    ("align", align::main),
    ("comp-parse", comp_parse::main),
    ("dep-convert", dep_convert::main),
    ("dep-eval", dep_eval::main),
    ("featurize", featurize::main),
    ("rerank", rerank::main),
    ("sem-parse", sem_parse::main),
    ("seq-tag", seq_tag::main),
    ("sr-parse", sr_parse::main),
    ("tokenize", tokenize::main),
    ("train-stream", train_stream::main),
];
