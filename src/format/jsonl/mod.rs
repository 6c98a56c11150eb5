//! JSON lines: what a stream holds, one sentence a line.

mod line;
mod lists;
mod read;
pub(super) mod write;
mod written;

pub use read::{ParsedLine, json_fault, read_unparsed};
pub use write::JSONL;
