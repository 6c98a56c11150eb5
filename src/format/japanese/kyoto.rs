//! Kyoto Text Corpus 4.0: numbered bunsetsu lines, and tokens of seven fields.

use super::knp_tokens::{push_escaped, spaced_fields, unescape};
use super::markup::{push_link_tag_and_newline, push_numbered_bunsetsu};
use super::write::TokenLines;
use crate::format::definition::{Context, DocumentComments, Format, Reader, Reads, Writer};
use crate::format::unparsed::write_above_eos;
use crate::sentence::tagset::dictionaries::is_pos;
use crate::sentence::{
    Bunsetsu, Layout, Morpheme, MorphemeText, Sentence, Span, Split, TagSet, lemma_or_surface,
};

pub static KYOTO: Format = Format {
    name: "kyoto",
    reader: Some(Reader::new("Kyoto Text Corpus 4.0", Reads::Tokens(&[&LAYOUT]))),
    writer: Some(Writer {
        bunsetsu: Some(write),
        copies_lines: |batch| batch.layout() == &LAYOUT,
        own_layouts: &[&LAYOUT],
        documents: DocumentComments::Plain,
        ..Writer::new("Kyoto Text Corpus 4.0", write_above_eos)
    }),
};

pub static LAYOUT: Layout = Layout {
    shape: "7 fields between spaces: surface, reading, lemma, POS, sub-POS, conjugation type and form",
    has_basic_phrases: true,
    unescape_surface: unescape,
    unescape_word: unescape,
    ..Layout::new("kyoto", "Kyoto Corpus", TagSet::Juman, Split::Morphemes(token_fields))
};

static LINES: TokenLines =
    TokenLines { layouts: &[&LAYOUT], convert: push_token, write_found: None };

/// Reads `surface reading lemma POS sub-POS type form`.
fn token_fields(text: &str, line: Span) -> Option<Morpheme> {
    let has_shape = |fields: &[Span; 7], rest: Span| rest.is_empty() && is_pos(fields[3].of(text));
    let (fields, rest) = spaced_fields(text, line, has_shape)?;
    let [surface, reading, lemma, pos, subpos, conjugation_type, conjugation_form] = fields;
    let lemma = lemma_or_surface(text, lemma, surface);
    Some(Morpheme {
        surface,
        reading,
        lemma,
        pos,
        subpos,
        conjugation_type,
        conjugation_form,
        semantics: rest,
    })
}

fn push_token(out: &mut Vec<u8>, token: &MorphemeText<'_>) {
    let lemma = if token.lemma == token.surface { "*" } else { &token.lemma };
    push_escaped(out, &token.surface);
    let tag = [token.pos, &token.subpos, token.conjugation_type, token.conjugation_form];
    for field in [&token.reading, lemma].into_iter().chain(tag) {
        out.push(b' ');
        push_escaped(out, field);
    }
}

fn write(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, _: &Context) {
    LINES.write_bunsetsu(out, sentence, |out, index| {
        push_numbered_bunsetsu(out, index, sentence.links()[index]);
        push_link_tag_and_newline(out, sentence.links()[index]);
    });
}
