//! Plain text: the formats in which it is read, and how a parse is written as it.

use super::definition::{Format, Reader, Reads, Writer};
use super::drawing::line;
use super::unparsed;

pub static TEXT: Format = Format {
    name: "text",
    reader: Some(Reader::new("Raw text, in Japanese or English", Reads::Text)),
    writer: Some(Writer {
        bunsetsu: Some(line::write_bunsetsu),
        words: Some(line::write_words),
        tags: Some(line::write_tags),
        needs_bunsetsu: false,
        ..Writer::new(
            "One sentence a line, each bunsetsu or word with its head",
            unparsed::write_cause,
        )
    }),
};

pub static HORIZONTAL: Format = Format {
    name: "horizontal",
    reader: Some(Reader::new(
        "Your own words, between spaces, with one sentence a line",
        Reads::Horizontal,
    )),
    writer: None,
};

pub static VERTICAL: Format = Format {
    name: "vertical",
    reader: Some(Reader::new(
        "Your own words, one a line, with a blank line after each sentence",
        Reads::Vertical,
    )),
    writer: None,
};
