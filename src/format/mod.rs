//! Text formats. Each is described by a [`Format`] in its own file, and has a row in [`FORMATS`].

mod bytes;
mod columns;
mod definition;
mod detect;
mod documents;
mod drawing;
mod entities;
mod foreign;
pub mod frame;
mod highlight;
mod japanese;
pub mod jsonl;
pub mod not_prose;
mod plain;
mod quote;
mod read;
mod rows;
pub mod running_text;
mod source_lines;
mod table;
pub mod universal;
pub mod unparsed;
mod write;

pub use columns::bunsetsu_labels::starts as starts_by_labels;
pub use columns::conll::{self, named_links};
pub use columns::conll_rows::{
    Dialect, bunsetsu_starts, given_links, is_spaced, misc_of, multiword_tokens,
};
pub use columns::conll2000::starts_as_columns;
pub use columns::deps::given_graph;
pub use columns::dialects::DECLARATION;
pub use columns::morphemes::write_morphemes;
pub use columns::retag::{is_writable_tag, retag, set_morphology};
pub use definition::{AtomNames, DocumentKind, Format, Reads, Style, Writer};
pub use detect::{
    Detection, detect, detect_tags, format_of_line, is_japanese_token, starts_as_japanese,
};
pub use documents::{document_in, document_of};
pub use drawing::html;
pub use entities::{add_entities, entities_of};
pub use japanese::csv::csv_values;
pub use japanese::cut_line;
pub use japanese::markup::END_OF_SENTENCE;
pub use japanese::rel::{labelled_gold_links, tagged_arguments};
pub use plain::TEXT;
pub use read::{read_text, restore_any_tokens, restore_tokens, restore_words};
pub use rows::Rows;
pub use source_lines::source_lines;
pub use table::{
    CONLL_LAYOUTS, DEFAULT_LAYOUT, FORMATS, JAPANESE_LAYOUTS, STREAM, layout_named, own_writer,
};
pub use write::{write_batch, write_unparsed};
