//! MeCab's output with the JUMAN dictionary, and CaboCha's lattice, which adds bunsetsu lines.

use std::borrow::Cow;

use super::markup::{push_number, push_numbered_bunsetsu};
use super::split::{self, Positions};
use super::token::{Token, lemma_or_surface};
use super::{juman_grammar, write_bunsetsu};
use crate::sentence::{Fields, Sentence, Source, Span};

/// Reads `surface<TAB>POS,sub-POS,type,form,lemma,reading,semantics`.
#[inline]
pub fn token_fields(text: &str, line: Span) -> Option<Fields> {
    let tab = Positions::new(text, line, b'\t').next()?;
    let surface = Span::new(line.start as usize, tab);
    let features = Span::new(tab + 1, line.end as usize);
    let (mut fields, mut rest) = split::fields::<6>(text, features, b',')?;
    let starts_with_quote = |field: Span| text.as_bytes().get(field.start as usize) == Some(&b'"');
    let has_more_fields = rest.len() > 1 && Positions::new(text, rest, b',').next().is_some();
    if has_more_fields || starts_with_quote(fields[4]) || starts_with_quote(fields[5]) {
        (fields, rest) = quoted_fields(text, features)?;
    }
    let [pos, subpos, conjugation_type, conjugation_form, lemma, reading] = fields;
    let lemma = lemma_or_surface(text, lemma, surface);
    // Only a word that the dictionary lacks has as few fields in another dictionary.
    let is_foreign = lemma == surface && !juman_grammar::has_pos(pos.of(text), subpos.of(text));
    (!surface.is_empty() && !pos.is_empty() && !is_foreign).then_some(Fields {
        surface,
        reading,
        lemma,
        pos,
        subpos,
        conjugation_type,
        conjugation_form,
        rest,
    })
}

/// The length of the first field, which may be in quotes and then hold commas.
fn first_field_length(features: &str) -> usize {
    let unquoted = || features.find([',', '\t']).unwrap_or(features.len());
    let Some(mut inside) = features.strip_prefix('"') else { return unquoted() };
    while let Some((_, after)) = inside.split_once('"') {
        match after.as_bytes().first() {
            Some(b'"') => inside = &after[1..],
            None | Some(b',' | b'\t') => return features.len() - after.len(),
            Some(_) => break,
        }
    }
    unquoted()
}

/// The fields up to the end of the column, with their quotes.
fn csv_fields(text: &str, features: Span) -> Vec<Span> {
    let (mut start, end) = (features.start as usize, features.end as usize);
    let mut fields = Vec::new();
    loop {
        let field_end = start + first_field_length(&text[start..end]);
        fields.push(Span::new(start, field_end));
        if !text[field_end..end].starts_with(',') {
            return fields;
        }
        start = field_end + 1;
    }
}

#[cold]
fn quoted_fields(text: &str, features: Span) -> Option<([Span; 6], Span)> {
    let fields = csv_fields(text, features);
    if fields.len() > 7 {
        return None;
    }
    let rest_start = fields.get(6).map_or(features.end, |semantics| semantics.start);
    Some((*fields.first_chunk()?, Span { start: rest_start, end: features.end }))
}

/// The dictionary that a MeCab line comes from, if it is another than JUMAN's.
pub fn foreign_dictionary(line: &str) -> Option<&'static str> {
    let (surface, features) = line.split_once('\t')?;
    let fields = csv_fields(line, Span::new(surface.len() + 1, line.len()));
    let is_juman = || juman_grammar::has_pos(fields[0].of(line), fields[1].of(line));
    match fields.len() {
        9 => Some("IPADIC"),
        7 if !is_juman() => Some("IPADIC"),
        17 | 26 | 29 => Some("UniDic"),
        6 if !is_juman() => Some("UniDic"),
        1 if (6..=7).contains(&features.split('\t').count()) => Some("UniDic"),
        _ => None,
    }
}

pub fn unquote(field: &str) -> Cow<'_, str> {
    match field.strip_prefix('"').and_then(|field| field.strip_suffix('"')) {
        Some(inside) if !inside.is_empty() => inside.replace("\"\"", "\"").into(),
        _ => field.into(),
    }
}

/// The last field, without CaboCha's third column.
pub fn semantics(rest: &str) -> Option<Cow<'_, str>> {
    let field = &rest[..first_field_length(rest)];
    (!matches!(field, "" | "*" | "NIL")).then(|| unquote(field))
}

fn push_field(out: &mut Vec<u8>, field: &str) {
    if field.contains([',', '"']) {
        out.extend_from_slice(format!("\"{}\"", field.replace('"', "\"\"")).as_bytes());
    } else {
        out.extend_from_slice(field.as_bytes());
    }
}

fn push_token(out: &mut Vec<u8>, token: &Token<'_>) {
    out.extend_from_slice(token.surface.as_bytes());
    let fields = [
        token.pos,
        token.subpos,
        token.conjugation_type,
        token.conjugation_form,
        &token.lemma,
        &token.reading,
        token.semantics.as_deref().unwrap_or("*"),
    ];
    for (index, field) in fields.into_iter().enumerate() {
        out.push(if index == 0 { b'\t' } else { b',' });
        push_field(out, field);
    }
}

/// Writes a score with six decimals, several times faster than `format!`.
fn push_score(out: &mut Vec<u8>, score: f32) {
    let millionths = (f64::from(score.abs()) * 1e6 + 0.5) as u64;
    if score < 0.0 && millionths > 0 {
        out.push(b'-');
    }
    push_number(out, (millionths / 1_000_000) as usize);
    let mut fraction = (millionths % 1_000_000) as u32;
    let mut decimals = *b".000000\n";
    for digit in decimals[1..7].iter_mut().rev() {
        *digit += (fraction % 10) as u8;
        fraction /= 10;
    }
    out.extend_from_slice(&decimals);
}

pub fn write_lattice(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let (units, links) = (sentence.units(), sentence.links());
    write_bunsetsu(out, sentence, Source::Cabocha, push_token, |out, index| {
        push_numbered_bunsetsu(out, index, links[index]);
        out.push(b' ');
        push_number(out, units[index].head_word as usize);
        out.push(b'/');
        push_number(out, units[index].function_word as usize);
        out.push(b' ');
        push_score(out, links[index].score);
    });
}

pub fn write_mecab(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    for token in 0..sentence.tokens().len() {
        super::write_token(out, sentence, token, Source::Cabocha, push_token);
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
            (0.0, "0.000000\n"),
            (1.062087, "1.062087\n"),
            (-0.25, "-0.250000\n"),
            (-1e-9, "0.000000\n"),
            (12.5, "12.500000\n"),
            (0.999_999_9, "1.000000\n"),
        ] {
            let mut out = Vec::new();
            push_score(&mut out, score);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
