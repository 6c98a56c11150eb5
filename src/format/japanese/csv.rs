//! The fields between commas that MeCab prints, which are in quotes if they hold one.

use std::borrow::Cow;

use crate::format::bytes::split::{self, Positions};
use crate::sentence::Span;

/// The first `N` fields and the rest. Only the last two are ever in quotes.
#[inline(always)]
pub fn first_fields<const N: usize>(text: &str, features: Span) -> Option<([Span; N], Span)> {
    let (fields, rest) = split::fields::<N>(text, features, b',')?;
    let is_quoted = |field: &Span| text.as_bytes().get(field.start as usize) == Some(&b'"');
    if !fields[N - 2..].iter().any(is_quoted) {
        return Some((fields, rest));
    }
    let fields = csv_fields(text, features);
    let rest_start = fields.get(N).map_or(features.end, |next| next.start);
    Some((*fields.first_chunk()?, Span { start: rest_start, end: features.end }))
}

/// A field without the third column that CaboCha may print after it.
pub fn without_column(text: &str, field: Span) -> Span {
    let end = Positions::new(text, field, b'\t').next();
    Span::new(field.start as usize, end.unwrap_or(field.end as usize))
}

/// The length of the first field, which may be in quotes and then hold what would end it.
fn field_length(fields: &str, ends: [char; 2]) -> usize {
    let unquoted = || fields.find(ends).unwrap_or(fields.len());
    let Some(mut inside) = fields.strip_prefix('"') else { return unquoted() };
    while let Some((_, after)) = inside.split_once('"') {
        match after.chars().next() {
            Some('"') => inside = &after[1..],
            Some(next) if !ends.contains(&next) => break,
            _ => return fields.len() - after.len(),
        }
    }
    unquoted()
}

pub fn first_field_length(features: &str) -> usize {
    field_length(features, [',', '\t'])
}

/// The values of a line of a dictionary. A quote that does not close is a word there.
pub fn csv_values(line: &str, separator: char) -> Vec<String> {
    let (mut values, mut rest) = (Vec::new(), Some(line));
    while let Some(text) = rest {
        let field = &text[..field_length(text, [separator; 2])];
        values.push(if field == "\"\"" { String::new() } else { unquote(field).into() });
        rest = text.get(field.len() + separator.len_utf8()..);
    }
    values
}

/// The fields up to the end of the column, with their quotes.
#[cold]
pub fn csv_fields(text: &str, features: Span) -> Vec<Span> {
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

pub fn unquote(field: &str) -> Cow<'_, str> {
    match field.strip_prefix('"').and_then(|field| field.strip_suffix('"')) {
        Some(inside) if !inside.is_empty() => inside.replace("\"\"", "\"").into(),
        _ => field.into(),
    }
}

#[inline]
pub fn push_field(out: &mut Vec<u8>, field: &str) {
    if field.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\t')) {
        let inside = field.replace('"', "\"\"").replace('\t', " ");
        out.extend_from_slice(format!("\"{inside}\"").as_bytes());
    } else {
        out.extend_from_slice(field.as_bytes());
    }
}
