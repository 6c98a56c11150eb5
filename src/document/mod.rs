//! Corpora and documents as people have them. Each kind is a file here, which only says where the text is
//! and what to leave out of it.

mod aozora;
mod json;
mod kind;
mod lines;
mod markdown;
mod prose;
mod reader;
mod records;
mod subtitles;
mod table;
mod tags;
mod wiki;

pub use aozora::{has_ruby, is_aozora};
pub use markdown::{is_markdown, may_be_markdown};
pub use prose::blank_controls;
pub use reader::Reader;
pub use records::{Progress, Record, Selection};
pub use subtitles::is_subtitles;
pub use wiki::is_wiki;
