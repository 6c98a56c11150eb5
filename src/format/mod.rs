//! Text formats: one file each, with what they share.

mod cabocha;
mod detect;
mod draw;
pub mod jsonl;
mod juman_grammar;
mod knp;
mod knp_writer;
mod kyoto;
mod markup;
mod read;
mod split;
mod token;

pub use detect::detect;
pub use markup::END_OF_SENTENCE;
pub use read::{read_text, restore_fields};
pub use token::surfaces;

use crate::error::Result;
use crate::sentence::{Fields, Sentence, Source, Span, Stage};
use token::Token;

/// The formats that are written a sentence at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Knp,
    Kyoto,
    Cabocha,
    Juman,
    Mecab,
    Text,
    Tree,
    Jsonl { atom_names: Option<&'static [&'static str]> },
}

impl Format {
    /// The source whose token lines this format can copy without splitting them.
    pub fn copies_tokens_of(self) -> Option<Source> {
        match self {
            Self::Knp | Self::Juman => Some(Source::Knp),
            Self::Kyoto => Some(Source::Kyoto),
            Self::Cabocha | Self::Mecab => Some(Source::Cabocha),
            Self::Text | Self::Tree | Self::Jsonl { .. } => None,
        }
    }
}

/// The format that a sentence came in, with bunsetsu if it now has them.
pub fn own_format(sentence: &Sentence<'_>) -> Format {
    let has_units = !sentence.units().is_empty() || sentence.tokens().is_empty();
    match (sentence.batch.source, has_units) {
        (Source::Knp, true) => Format::Knp,
        (Source::Knp, false) => Format::Juman,
        (Source::Cabocha, true) => Format::Cabocha,
        (Source::Cabocha, false) => Format::Mecab,
        (Source::Kyoto, _) => Format::Kyoto,
    }
}

#[inline]
fn token_fields(source: Source, text: &str, line: Span) -> Option<Fields> {
    match source {
        Source::Knp => knp::token_fields(text, line),
        Source::Kyoto => kyoto::token_fields(text, line),
        Source::Cabocha => cabocha::token_fields(text, line),
    }
}

/// Appends a sentence with its units and links. The batch needs its fields unless the format
/// copies its tokens.
pub fn write_sentence(out: &mut Vec<u8>, sentence: &Sentence<'_>, format: Format) -> Result<()> {
    let is_untouched = sentence.batch.stage == Stage::Read
        && sentence.links() == sentence.gold_links()
        && sentence.has_gold_units();
    let lacks_units = sentence.units().is_empty() && !sentence.tokens().is_empty();
    match format {
        _ if is_untouched && format == own_format(sentence) => {
            out.extend_from_slice(sentence.span().of(&sentence.batch.text).as_bytes());
        }
        Format::Knp | Format::Kyoto | Format::Cabocha | Format::Tree if lacks_units => {
            return Err(sentence.place().error(
                "this sentence has no bunsetsu, which the output format needs; \
                 pass it through `featurize`, or use --to mecab or --to juman",
            ));
        }
        Format::Knp => knp_writer::write_knp(out, sentence),
        Format::Juman => knp_writer::write_juman(out, sentence),
        Format::Kyoto => kyoto::write(out, sentence),
        Format::Cabocha => cabocha::write_lattice(out, sentence),
        Format::Mecab => cabocha::write_mecab(out, sentence),
        Format::Text => draw::write_text(out, sentence),
        Format::Tree => draw::write_tree(out, sentence),
        Format::Jsonl { atom_names } => jsonl::write(out, sentence, atom_names)?,
    }
    Ok(())
}

fn write_comments(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let above = sentence.gap_before(0);
    if !above.is_empty() {
        for comment in above.lines().filter(|line| line.starts_with('#')) {
            markup::push_line(out, comment);
        }
    }
}

/// Writes a token's line, less its newline: as it came if it is in the `target` format already.
#[inline]
fn write_token(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    index: usize,
    target: Source,
    convert: impl Fn(&mut Vec<u8>, &Token<'_>),
) {
    let batch = sentence.batch;
    if batch.source == target {
        out.extend_from_slice(&batch.text.as_bytes()[sentence.tokens()[index].range()]);
    } else {
        convert(out, &Token::new(batch, &sentence.fields()[index]));
    }
}

/// Writes a sentence whose only markup is one line above each bunsetsu.
fn write_bunsetsu(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    target: Source,
    convert: impl Fn(&mut Vec<u8>, &Token<'_>),
    bunsetsu_line: impl Fn(&mut Vec<u8>, usize),
) {
    write_comments(out, sentence);
    for unit in 0..sentence.units().len() {
        bunsetsu_line(out, unit);
        for token in sentence.tokens_of(unit) {
            write_token(out, sentence, token, target, &convert);
            out.push(b'\n');
        }
    }
    out.extend_from_slice(b"EOS\n");
}
