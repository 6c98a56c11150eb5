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
