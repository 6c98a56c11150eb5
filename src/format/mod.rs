//! Text formats: one file each, with what they share.

mod columns;
mod conll;
mod detect;
mod diagram;
mod dot;
mod draw;
mod draw_words;
mod english;
pub mod html;
pub mod jsonl;
mod juman_grammar;
mod knp;
mod knp_writer;
mod kyoto;
mod lattice;
mod markup;
mod mecab;
mod plain;
mod read;
mod rel;
mod split;
mod tags;
mod tidy;
mod token;
mod universal;
pub mod unparsed;
mod write;

pub use columns::starts_as_columns;
pub use conll::{bunsetsu_starts, given_word_links, multiword_tokens, write_conll};
pub use detect::{
    Detection, detect, has_foreign_tags, is_japanese_markup, starts_as_conll, starts_as_japanese,
};
pub use markup::END_OF_SENTENCE;
pub use plain::read_plain_line;
pub use read::{read_text, restore_fields};
pub use rel::labelled_gold_links;
pub use tags::{is_writable_tag, retag, tag_span};
pub use tidy::tidy;
pub use token::{Token, plain_text, surfaces, unit_texts};
pub use universal::word_links;
pub use write::{AtomNames, Format, own_format, write_sentence};

use crate::sentence::{Fields, Source, Span};
use write::{write_bunsetsu, write_comments, write_token};

#[inline(always)]
fn token_fields(source: Source, text: &str, line: Span) -> Option<Fields> {
    match source {
        Source::Knp => knp::token_fields(text, line),
        Source::Kyoto => kyoto::token_fields(text, line),
        Source::Cabocha => mecab::juman_fields(text, line),
        Source::Ipadic => mecab::ipadic_fields(text, line),
        Source::Unidic => mecab::unidic_fields(text, line),
        Source::UnidicColumns => mecab::unidic_column_fields(text, line),
        Source::Conll => conll::token_fields(text, line),
        Source::Columns => columns::token_fields(text, line),
    }
}
