//! JSON lines: what a stream holds, one sentence a line.

mod arguments;
mod escape;
mod keys;
mod kinds;
mod line;
mod lists;
mod object;
mod read;
pub(super) mod write;
mod written;

pub use keys::{KEYS, keys_other_than};
pub use read::{ParsedLine, is_own_line, json_fault, read_unparsed};
pub use write::JSONL;
