//! Chooses the writer for a sentence and a format, and holds what the Japanese writers share.

use super::{
    Token, columns, dot, draw, draw_words, html, jsonl, knp_writer, kyoto, lattice, markup,
};
use super::{given_word_links, unparsed, word_links, write_conll};
use crate::error::Result;
use crate::sentence::{Sentence, Source, Stage};

/// The names of the atoms of a bunsetsu and of a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AtomNames {
    pub bunsetsu: &'static [&'static str],
    pub word: &'static [&'static str],
}

/// The formats that are written a sentence at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Knp,
    Kyoto,
    Cabocha,
    Juman,
    Mecab,
    Conllu,
    Conllx,
    /// Whichever of the two a CoNLL sentence came in.
    Conll,
    Columns,
    Text,
    Tree {
        colours: bool,
    },
    Dot,
    Html,
    Jsonl {
        atom_names: Option<AtomNames>,
    },
}

impl Format {
    /// Whether this format copies the token lines of `source` without splitting them.
    #[inline]
    pub fn copies_tokens_of(self, source: Source) -> bool {
        match self {
            Self::Knp | Self::Juman => source == Source::Knp,
            Self::Kyoto => source == Source::Kyoto,
            Self::Cabocha | Self::Mecab => source.is_lattice(),
            Self::Conllu | Self::Conllx | Self::Conll => source == Source::Conll,
            Self::Columns => source == Source::Columns,
            Self::Text | Self::Tree { .. } | Self::Dot | Self::Html | Self::Jsonl { .. } => false,
        }
    }

    fn needs_bunsetsu(self) -> bool {
        !matches!(self, Self::Juman | Self::Mecab | Self::Text | Self::Jsonl { .. })
    }
}

/// The format that a sentence came in, with bunsetsu if it now has them.
pub fn own_format(sentence: &Sentence<'_>) -> Format {
    let has_units = !sentence.units().is_empty() || sentence.tokens().is_empty();
    match (sentence.batch.source, has_units) {
        (Source::Knp, true) => Format::Knp,
        (Source::Knp, false) => Format::Juman,
        (Source::Kyoto, _) => Format::Kyoto,
        (Source::Conll, _) => Format::Conll,
        (Source::Columns, _) => Format::Columns,
        (_, true) => Format::Cabocha,
        (_, false) => Format::Mecab,
    }
}

/// Appends a sentence with its units and links. The batch needs its fields unless the format
/// copies its tokens.
pub fn write_sentence(out: &mut Vec<u8>, sentence: &Sentence<'_>, format: Format) -> Result<()> {
    match (&sentence.batch.fault, format, sentence.batch.source) {
        (Some(cause), ..) => unparsed::write(out, sentence, cause, format),
        (_, Format::Dot, _) => dot::write(out, sentence),
        (_, Format::Html, _) => html::write(out, sentence),
        (_, _, Source::Columns) => write_columns(out, sentence, format)?,
        (_, _, Source::Conll) => write_words(out, sentence, format)?,
        _ => write_japanese(out, sentence, format)?,
    }
    Ok(())
}

fn write_japanese(out: &mut Vec<u8>, sentence: &Sentence<'_>, format: Format) -> Result<()> {
    let is_untouched = sentence.batch.stage == Stage::Read
        && sentence.links() == sentence.gold_links()
        && sentence.has_gold_units();
    let lacks_units = sentence.units().is_empty() && !sentence.tokens().is_empty();
    match format {
        _ if is_untouched && format == own_format(sentence) => {
            out.extend_from_slice(sentence.span().of(&sentence.batch.text).as_bytes());
        }
        _ if lacks_units && format.needs_bunsetsu() => {
            return Err(sentence.place().error(
                "this sentence has no bunsetsu, which the output format needs; \
                 pass it through `featurize`, or use --to mecab or --to juman",
            ));
        }
        Format::Knp => knp_writer::write_knp(out, sentence),
        Format::Juman => knp_writer::write_juman(out, sentence),
        Format::Kyoto => kyoto::write(out, sentence),
        Format::Cabocha => lattice::write_lattice(out, sentence),
        Format::Mecab => lattice::write_mecab(out, sentence),
        Format::Conllu | Format::Conllx | Format::Conll => {
            write_conll(out, sentence, Some(&word_links(sentence)), format)
        }
        Format::Text => draw::write_text(out, sentence),
        Format::Tree { colours } => draw::write_tree(out, sentence, colours),
        Format::Jsonl { atom_names } => {
            jsonl::write(out, sentence, atom_names.map(|names| names.bunsetsu))?
        }
        _ => return Err(sentence.place().refusal("Japanese cannot be written as conll2000")),
    }
    Ok(())
}

fn write_words(out: &mut Vec<u8>, sentence: &Sentence<'_>, format: Format) -> Result<()> {
    if format == Format::Conll && sentence.units().is_empty() {
        out.extend_from_slice(sentence.span().of(&sentence.batch.text).as_bytes());
        return Ok(());
    }
    let links = word_links(sentence);
    let is_untouched = sentence.batch.stage == Stage::Read && links == given_word_links(sentence);
    match format {
        Format::Conll if is_untouched => {
            out.extend_from_slice(sentence.span().of(&sentence.batch.text).as_bytes())
        }
        Format::Conll | Format::Conllu | Format::Conllx => {
            write_conll(out, sentence, (!is_untouched).then_some(&links), format);
        }
        Format::Text => draw_words::write_text(out, sentence, &links),
        Format::Tree { colours } => draw_words::write_tree(out, sentence, &links, colours),
        Format::Jsonl { atom_names } => {
            jsonl::write(out, sentence, atom_names.map(|names| names.word))?
        }
        _ => {
            return Err(sentence.place().refusal(
                "CoNLL can be written only as conllu, conllx, text, tree, dot, html, jsonl or stream",
            ));
        }
    }
    Ok(())
}

fn write_columns(out: &mut Vec<u8>, sentence: &Sentence<'_>, format: Format) -> Result<()> {
    match format {
        Format::Columns => {
            out.extend_from_slice(sentence.span().of(&sentence.batch.text).as_bytes())
        }
        Format::Conllu | Format::Conllx => {
            columns::write_as_conll(out, sentence, format == Format::Conllu)
        }
        Format::Text | Format::Tree { .. } => columns::write_text(out, sentence),
        Format::Jsonl { .. } => jsonl::write(out, sentence, None)?,
        _ => {
            return Err(sentence.place().refusal(
                "CoNLL-2000 can be written only as conll2000, conllu, conllx, text, dot, html, \
                 jsonl or stream",
            ));
        }
    }
    Ok(())
}

pub(super) fn write_comments(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let above = sentence.gap_before(0);
    if !above.is_empty() {
        for comment in above.lines().filter(|line| line.starts_with('#')) {
            markup::push_line(out, comment);
        }
    }
}

/// Writes a token's line, less its newline: as it came if it is in the `target` format already.
#[inline]
pub(super) fn write_token(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    index: usize,
    target: Format,
    convert: impl Fn(&mut Vec<u8>, &Token<'_>),
) {
    let batch = sentence.batch;
    if target.copies_tokens_of(batch.source) {
        out.extend_from_slice(&batch.text.as_bytes()[sentence.tokens()[index].range()]);
    } else {
        convert(out, &Token::new(batch, &sentence.fields()[index]));
    }
}

/// Writes a sentence whose only markup is one line above each bunsetsu.
pub(super) fn write_bunsetsu(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    target: Format,
    convert: impl Fn(&mut Vec<u8>, &Token<'_>),
    bunsetsu_line: impl Fn(&mut Vec<u8>, usize),
) {
    write_comments(out, sentence);
    for unit in 0..sentence.units().len() {
        bunsetsu_line(out, unit);
        let (tokens, lines) =
            (sentence.tokens_of(unit), &sentence.tokens()[sentence.tokens_of(unit)]);
        // Lines that follow one another are copied at once.
        if target.copies_tokens_of(sentence.batch.source)
            && lines.is_sorted_by(|a, b| a.end + 1 == b.start)
        {
            out.extend_from_slice(
                &sentence.batch.text.as_bytes()
                    [lines[0].start as usize..lines[lines.len() - 1].end as usize],
            );
            out.push(b'\n');
            continue;
        }
        for token in tokens {
            write_token(out, sentence, token, target, &convert);
            out.push(b'\n');
        }
    }
    out.extend_from_slice(b"EOS\n");
}
