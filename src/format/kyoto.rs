//! Kyoto Text Corpus 4.0: numbered bunsetsu lines, and tokens of seven fields.

use super::knp::{push_escaped, spaced_fields};
use super::markup::{push_link_tag_and_newline, push_numbered_bunsetsu};
use super::token::{Token, lemma_or_surface};
use super::{Format, juman_grammar, write_bunsetsu};
use crate::sentence::{Fields, Sentence, Span};

/// JUMAN's, or one of the few others that IPADIC and UniDic have.
fn is_pos(pos: &str) -> bool {
    const OTHERS: [&str; 8] =
        ["記号", "補助記号", "空白", "接頭詞", "代名詞", "形状詞", "フィラー", "その他"];
    juman_grammar::has_pos(pos, "*") || OTHERS.contains(&pos)
}

/// Reads `surface reading lemma POS sub-POS type form`.
pub fn token_fields(text: &str, line: Span) -> Option<Fields> {
    let has_shape = |fields: &[Span; 7], rest: Span| rest.is_empty() && is_pos(fields[3].of(text));
    let (fields, rest) = spaced_fields(text, line, has_shape)?;
    let [surface, reading, lemma, pos, subpos, conjugation_type, conjugation_form] = fields;
    let lemma = lemma_or_surface(text, lemma, surface);
    Some(Fields { surface, reading, lemma, pos, subpos, conjugation_type, conjugation_form, rest })
}

fn push_token(out: &mut Vec<u8>, token: &Token<'_>) {
    let lemma = if token.lemma == token.surface { "*" } else { &token.lemma };
    push_escaped(out, &token.surface);
    let tag = [token.pos, &token.subpos, token.conjugation_type, token.conjugation_form];
    for field in [&token.reading, lemma].into_iter().chain(tag) {
        out.push(b' ');
        push_escaped(out, field);
    }
}

pub fn write(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    write_bunsetsu(out, sentence, Format::Kyoto, push_token, |out, index| {
        push_numbered_bunsetsu(out, index, sentence.links()[index]);
        push_link_tag_and_newline(out, sentence.links()[index]);
    });
}
