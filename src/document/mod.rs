//! Corpora and documents as people have them. Each kind is a file here, which only says where the text is
//! and what to leave out of it.

mod aozora;
mod html;
mod json;
mod kind;
mod lines;
mod markdown;
mod markup;
mod omissions;
mod progress;
mod prose;
mod reader;
mod records;
mod references;
mod selection;
mod subtitles;
mod table;
mod wet;
mod wiki;
mod wrapped;

pub use aozora::{has_ruby, is_aozora};
pub use markdown::{is_markdown, may_be_markdown};
pub use omissions::Omissions;
pub use progress::Progress;
pub use prose::{Prose, blank_controls};
pub use reader::Reader;
pub use records::{Record, Records};
pub use selection::{FILE, FieldMarkup, Quotes, Selection};
pub use subtitles::is_subtitles;
pub use wiki::is_wiki;
pub use wrapped::{seems_wrapped, unwrapped};
