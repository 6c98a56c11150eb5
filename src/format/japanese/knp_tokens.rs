//! The token lines of KNP and Juman++.

use std::borrow::Cow;

use super::markup::END_OF_DOCUMENT;
use crate::format::bytes::numbers::is_number;
use crate::format::bytes::print::push_number;
use crate::format::bytes::split;
use crate::sentence::tagset::juman_grammar;
use crate::sentence::{Layout, Morpheme, MorphemeText, Span, Split, TagSet, lemma_or_surface};

pub static LAYOUT: Layout = Layout {
    shape: "11 fields between spaces: surface, reading, lemma, then POS, sub-POS, \
            conjugation type and form, each with its number",
    has_basic_phrases: true,
    document_mark: Some(END_OF_DOCUMENT),
    is_alternative: |line| alternative(line).is_some(),
    unescape_surface: unescape,
    unescape_word: unescape,
    unescape_semantics: |rest| semantics(rest).map(Cow::from),
    ..Layout::new("knp", "KNP or Juman++", TagSet::Juman, Split::Morphemes(token_fields))
};

/// Splits a line at its spaces into fields that pass `has_shape`. The first three may hold
/// spaces themselves, and `\` is also a word, so each way of writing a space is tried in turn.
#[inline]
pub fn spaced_fields<const N: usize>(
    text: &str,
    line: Span,
    has_shape: impl Fn(&[Span; N], Span) -> bool,
) -> Option<([Span; N], Span)> {
    let fits = |(fields, rest): &([Span; N], Span)| {
        fields.iter().all(|field| !field.is_empty()) && has_shape(fields, *rest)
    };
    let plain = split::fields(text, line, b' ').filter(fits);
    plain
        .or_else(|| fields_holding_spaces(text, line).filter(fits))
        .or_else(|| fields_of_repeated_word(text, line).filter(fits))
}

/// Juman++ leaves the spaces in an emoticon bare. Such a word is recognised because it is repeated
/// as its own reading and lemma.
#[cold]
fn fields_of_repeated_word<const N: usize>(text: &str, line: Span) -> Option<([Span; N], Span)> {
    const MOST_SPACES: usize = 20;
    let whole = line.of(text);
    let mut words = whole.match_indices(' ').take(MOST_SPACES).map(|(space, _)| &whole[..=space]);
    let length = words.find(|word| word.len() > 1 && whole.starts_with(&word.repeat(3)))?.len();
    let at = |index: usize| line.start as usize + index * length;
    let mut rest = Span::new(at(3), line.end as usize);
    let fields = std::array::from_fn(|index| {
        if index < 3 {
            return Span::new(at(index), at(index + 1) - 1);
        }
        let field = Span {
            end: rest.of(text).find(' ').map_or(rest.end, |space| rest.start + space as u32),
            ..rest
        };
        rest.start = rest.end.min(field.end + 1);
        field
    });
    Some((fields, rest))
}

/// Takes a space after a backslash, or at the start of a field, as part of the field.
#[cold]
fn fields_holding_spaces<const N: usize>(text: &str, line: Span) -> Option<([Span; N], Span)> {
    let (bytes, end) = (text.as_bytes(), line.end as usize);
    let mut start = line.start as usize;
    let mut fields = [Span::default(); N];
    for field in &mut fields {
        if start >= end {
            return None;
        }
        let is_separator = |&at: &usize| bytes[at] == b' ' && bytes[at - 1] != b'\\';
        let field_end = (start + 1..end).find(is_separator).unwrap_or(end);
        *field = Span::new(start, field_end);
        start = field_end + 1;
    }
    Some((fields, Span::new(start.min(end), end)))
}

/// Reads `surface reading lemma POS id sub-POS id type id form id`, then anything.
#[inline]
fn token_fields(text: &str, line: Span) -> Option<Morpheme> {
    let has_shape = |fields: &[Span; 11], _| {
        [4, 6, 8, 10].iter().all(|&at| is_number(&text.as_bytes()[fields[at].range()]))
    };
    let (fields, rest) = spaced_fields(text, line, has_shape)?;
    let [surface, reading, lemma, pos, _, subpos, _, conjugation_type, _, conjugation_form, _] =
        fields;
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

/// The token on a line `@ …`, which is another reading of the token above.
pub fn alternative(line: &str) -> Option<Morpheme> {
    line.starts_with("@ ").then(|| token_fields(line, Span::new(2, line.len())))?
}

pub fn unescape(field: &str) -> Cow<'_, str> {
    if field == "\\t" {
        "\t".into()
    } else if field.contains('\\') {
        field.replace("\\␣", " ").replace("\\ ", " ").into()
    } else {
        field.into()
    }
}

pub fn push_escaped(out: &mut Vec<u8>, field: &str) {
    match field {
        "" => out.push(b'*'),
        "\t" => out.extend_from_slice(b"\\t"),
        _ if field.contains(' ') => out.extend_from_slice(field.replace(' ', "\\␣").as_bytes()),
        _ => out.extend_from_slice(field.as_bytes()),
    }
}

/// The quoted string after the eleven fields.
fn semantics(rest: &str) -> Option<&str> {
    Some(rest.strip_prefix('"')?.split_once('"')?.0)
}

fn ids(pos: &str, subpos: &str, conjugation_type: &str, form: &str) -> [usize; 4] {
    let (pos, subpos) = juman_grammar::pos_ids(pos, subpos);
    let (conjugation_type, form) = juman_grammar::conjugation_ids(conjugation_type, form);
    [pos, subpos, conjugation_type, form]
}

pub fn push_token(out: &mut Vec<u8>, token: &MorphemeText<'_>) {
    for word in [&token.surface, &token.reading, &token.lemma] {
        push_escaped(out, word);
        out.push(b' ');
    }
    let names = [token.pos, &token.subpos, token.conjugation_type, token.conjugation_form];
    for (name, id) in names.into_iter().zip(ids(names[0], names[1], names[2], names[3])) {
        push_escaped(out, name);
        out.push(b' ');
        push_number(out, id);
        out.push(b' ');
    }
    match &token.semantics {
        Some(semantics) => out.extend(format!("\"{}\"", semantics.replace('"', "”")).bytes()),
        None => out.extend_from_slice(b"NIL"),
    }
}

/// The tag in which KNP keeps a line `@ …`: its readers take no such line.
pub fn alternative_tag(line: &str) -> Option<String> {
    let fields = alternative(line)?;
    let [pos, subpos, conjugation_type, form] = ids(
        fields.pos.of(line),
        fields.subpos.of(line),
        fields.conjugation_type.of(line),
        fields.conjugation_form.of(line),
    );
    let [surface, reading, lemma] =
        [fields.surface, fields.reading, fields.lemma].map(|s| s.of(line));
    let semantics =
        semantics(fields.semantics.of(line)).map_or("NIL".into(), |s| format!("\"{s}\""));
    Some(format!(
        "<ALT-{surface}-{reading}-{lemma}-{pos}-{subpos}-{conjugation_type}-{form}-{semantics}>"
    ))
}
