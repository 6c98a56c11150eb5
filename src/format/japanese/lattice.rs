//! CaboCha's lattice, and MeCab's output, which is a lattice without bunsetsu lines.

use super::markup::{push_link_tag_and_newline, push_numbered_bunsetsu};
use super::mecab_tokens::LAYOUTS;
use super::mecab_writer::{push_found_token, push_token};
use super::write::TokenLines;
use crate::format::bytes::print::push_number;
use crate::format::definition::{Context, DocumentComments, Format, Reader, Reads, Writer};
use crate::format::entities::mark_last_column;
use crate::format::unparsed::write_above_eos;
use crate::sentence::{Bunsetsu, Sentence};

pub static CABOCHA: Format = Format {
    name: "cabocha",
    reader: Some(Reader::new("The lattice of CaboCha, J.DepP or GiNZA", Reads::Tokens(&LAYOUTS))),
    writer: Some(Writer {
        bunsetsu: Some(write_lattice),
        copies_lines: |batch| LAYOUTS.contains(&batch.layout()),
        own_layouts: &LAYOUTS,
        entities: Some(mark_last_column),
        documents: DocumentComments::Plain,
        ..Writer::new("CaboCha's lattice", write_above_eos)
    }),
};

pub static MECAB: Format = Format {
    name: "mecab",
    reader: Some(Reader::new(
        "The tokens of MeCab, Sudachi, ginzame, ChaSen or Jagger",
        Reads::Tokens(&LAYOUTS),
    )),
    writer: Some(Writer {
        bunsetsu: Some(|out, sentence, _| write_mecab(out, sentence)),
        needs_bunsetsu: false,
        copies_lines: |batch| LAYOUTS.contains(&batch.layout()),
        own_layouts: &LAYOUTS,
        entities: Some(mark_last_column),
        documents: DocumentComments::Plain,
        ..Writer::new("Tokens alone, as MeCab prints them", write_above_eos)
    }),
};

pub(super) static LINES: TokenLines =
    TokenLines { layouts: &LAYOUTS, convert: push_token, write_found: Some(push_found_token) };

/// Writes a score with six decimals, several times faster than `format!`.
pub(super) fn push_score(out: &mut Vec<u8>, score: f32) {
    let millionths = (f64::from(score.abs()) * 1e6 + 0.5) as i64;
    if score < 0.0 && millionths > 0 {
        out.push(b'-');
    }
    push_number(out, (millionths / 1_000_000) as usize);
    let fraction = (millionths % 1_000_000) as u32;
    let digit = |unit: u32| b'0' + (fraction / unit % 10) as u8;
    out.extend_from_slice(&[
        b'.',
        digit(100_000),
        digit(10_000),
        digit(1000),
        digit(100),
        digit(10),
        digit(1),
    ]);
}

fn write_lattice(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, _: &Context) {
    let (units, links) = (sentence.units(), sentence.links());
    LINES.write_bunsetsu(out, sentence, |out, index| {
        push_numbered_bunsetsu(out, index, links[index]);
        out.push(b' ');
        push_number(out, units[index].head_word as usize);
        out.push(b'/');
        push_number(out, units[index].function_word as usize);
        out.push(b' ');
        push_score(out, links[index].score);
        push_link_tag_and_newline(out, links[index]);
    });
}

pub fn write_mecab(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>) {
    for token in 0..sentence.len() {
        LINES.write_token(out, sentence, token);
        out.push(b'\n');
    }
    out.extend_from_slice(b"EOS\n");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scores_have_six_decimals() {
        for (score, expected) in [
            (0.0, "0.000000"),
            (1.062087, "1.062087"),
            (-0.25, "-0.250000"),
            (-1e-9, "0.000000"),
            (12.5, "12.500000"),
            (0.999_999_9, "1.000000"),
        ] {
            let mut out = Vec::new();
            push_score(&mut out, score);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
