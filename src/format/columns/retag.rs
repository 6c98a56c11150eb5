//! The columns that `seq-tag` fills: UPOS and XPOS in CoNLL-U, the chunk tag in CoNLL-2000.

use super::conll_rows::LAYOUT;
use super::rearrange::has_column;
use crate::sentence::{Batch, Builder, Span, Stage, Taggable, Task, Token, is_chunk_tag};

/// Whether a tag can stand in its place without breaking its line.
pub fn is_writable_tag(task: Task, tag: &str) -> bool {
    let is_column = |column: &str| !column.is_empty() && !column.contains(['\t', '\n', '\r']);
    match task {
        Task::Chunk => is_chunk_tag(tag) && !tag.contains(|c: char| c.is_ascii_whitespace()),
        _ => tag.split_once('\t').is_some_and(|(upos, xpos)| is_column(upos) && is_column(xpos)),
    }
}

/// Gives each token the tag of `names` that `tags` has for it, so that the batch is as if it had been
/// read with these. It needs its tokens, and may lose them. `scratch` is any buffer.
pub fn retag<K: Taggable>(
    batch: &mut Batch<K>,
    tags: &[u32],
    names: &[String],
    scratch: &mut String,
) {
    let name = |tag: u32| names.get(tag as usize).map_or("_", String::as_str);
    if batch.source.has_lines() {
        rewrite_lines(batch, |token| name(tags[token]), scratch);
    } else {
        let (mut builder, mut kept) = (Builder::new(batch), vec![None; names.len() + 1]);
        for (token, &tag) in tags.iter().enumerate() {
            let span = *kept[names.len().min(tag as usize)]
                .get_or_insert_with(|| builder.add_value(name(tag)));
            K::set_tag(&mut builder.batch.tokens[token], name(tag), span);
        }
    }
    if !["UPOS", "XPOS"].iter().any(|name| has_column(batch.source, name)) {
        batch.source = &LAYOUT;
    }
    batch.analysis.forget_parse();
    (batch.stage, batch.model) = (Stage::Read, None);
}

fn rewrite_lines<'a, K: Taggable>(
    batch: &mut Batch<K>,
    tag_of: impl Fn(usize) -> &'a str,
    scratch: &mut String,
) {
    let old = std::mem::replace(&mut batch.text, std::mem::take(scratch));
    let (text, mut copied, mut index) = (&mut batch.text, 0, 0);
    text.clear();
    for extent in &mut batch.extents {
        while index < extent.tokens_end as usize {
            let (line, token) = (batch.spans[index], &batch.tokens[index]);
            let (start, mut tag) = (text.len() + line.start as usize - copied, token.tags());
            if let Some(pos) = K::visible_pos(token).filter(|_| tag.is_empty()) {
                // The new column is set off as the second one is.
                text.push_str(&old[copied..pos.end as usize]);
                text.push_str(&old[token.surface().end as usize..pos.start as usize]);
                tag = pos.at_end();
            } else {
                text.push_str(&old[copied..tag.start as usize]);
            }
            let is_mark = Some(token.surface().of(&old)) == batch.source.document_mark;
            text.push_str(if is_mark { tag.of(&old) } else { tag_of(index) });
            batch.spans[index] = Span::new(start, text.len() + (line.end - tag.end) as usize);
            (copied, index) = (tag.end as usize, index + 1);
        }
        text.push_str(&old[copied..extent.text_end as usize]);
        copied = extent.text_end as usize;
        extent.text_end = text.len() as u32;
    }
    *scratch = old;
    batch.tokens.clear();
}
