//! The columns that `seq-tag` fills: UPOS and XPOS in CoNLL-U, the chunk tag in CoNLL-2000.

use crate::sentence::{Batch, Fields, Source, Span, Stage};

/// A token's tag in its batch's text: UPOS and XPOS with their tab, or the chunk tag, if any.
#[inline]
pub fn tag_span(source: Source, fields: &Fields) -> Span {
    match source {
        Source::Columns => fields.rest,
        _ => Span { start: fields.pos.start, end: fields.subpos.end },
    }
}

/// Whether a tag can stand in that place without breaking its line.
pub fn is_writable_tag(source: Source, tag: &str) -> bool {
    let is_column = |column: &str| !column.is_empty() && !column.contains(['\t', '\n', '\r']);
    match source {
        Source::Columns => {
            crate::sentence::is_chunk_tag(tag) && !tag.contains(|c: char| c.is_ascii_whitespace())
        }
        _ => tag.split_once('\t').is_some_and(|(upos, xpos)| is_column(upos) && is_column(xpos)),
    }
}

/// Rewrites each token's tag, so that the batch is as if it had been read with these. It needs its
/// fields, and loses them. `scratch` is any buffer.
pub fn retag<'a>(batch: &mut Batch, tag_of: impl Fn(usize) -> &'a str, scratch: &mut String) {
    let old = std::mem::replace(&mut batch.text, std::mem::take(scratch));
    let (text, mut copied, mut token) = (&mut batch.text, 0, 0);
    text.clear();
    for extent in &mut batch.extents {
        while token < extent.tokens_end as usize {
            let (line, fields) = (batch.tokens[token], &batch.fields[token]);
            let (start, mut tag) =
                (text.len() + line.start as usize - copied, tag_span(batch.source, fields));
            if tag.is_empty() && batch.source == Source::Columns {
                // The new column is set off as the second one is.
                text.push_str(&old[copied..fields.subpos.end as usize]);
                text.push_str(&old[fields.surface.end as usize..fields.subpos.start as usize]);
                tag = Span { start: fields.subpos.end, end: fields.subpos.end };
            } else {
                text.push_str(&old[copied..tag.start as usize]);
            }
            text.push_str(tag_of(token));
            batch.tokens[token] = Span::new(start, text.len() + (line.end - tag.end) as usize);
            (copied, token) = (tag.end as usize, token + 1);
        }
        text.push_str(&old[copied..extent.text_end as usize]);
        copied = extent.text_end as usize;
        (extent.text_end, extent.units_end) = (text.len() as u32, 0);
    }
    *scratch = old;
    batch.fields.clear();
    batch.units.clear();
    batch.links.clear();
    batch.atoms.clear();
    (batch.stage, batch.model) = (Stage::Read, None);
}
