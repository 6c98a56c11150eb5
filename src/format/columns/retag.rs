//! The columns that `seq-tag` fills: UPOS, XPOS, LEMMA and FEATS in CoNLL-U, the chunk tag in CoNLL-2000.

use super::conll_rows::LAYOUT;
use super::rearrange::has_column;
use crate::sentence::{Batch, Builder, Span, Stage, Taggable, Task, Token, Words, is_chunk_tag};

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
    if batch.layout.has_lines() {
        let mark = batch.layout.document_mark;
        rewrite_lines(batch, scratch, |index, token, old, new| {
            let mut replaced = token.tags();
            if let Some(pos) = K::visible_pos(token).filter(|_| replaced.is_empty()) {
                // The new column is set off as the second one is.
                new.push_str(&old[token.surface().end as usize..pos.start as usize]);
                replaced = pos.at_end();
            }
            new.push_str(if Some(token.surface().of(old)) == mark {
                replaced.of(old)
            } else {
                name(tags[index])
            });
            replaced
        });
    } else {
        let (mut builder, mut kept) = (Builder::new(batch), vec![None; names.len() + 1]);
        for (token, &tag) in tags.iter().enumerate() {
            let span = *kept[names.len().min(tag as usize)]
                .get_or_insert_with(|| builder.add_value(name(tag)));
            K::set_tag(&mut builder.batch.tokens[token], name(tag), span);
        }
    }
    if !["UPOS", "XPOS"].iter().any(|name| has_column(batch.layout, name)) {
        batch.layout = &LAYOUT;
    }
    batch.analysis.forget_parse();
    (batch.stage, batch.model) = (Stage::Read, None);
}

/// Gives each word the lemma and the FEATS that `fields` point to in `values`, likewise.
pub fn set_morphology(
    batch: &mut Batch<Words>,
    values: &str,
    fields: &[[Span; 2]],
    scratch: &mut String,
) {
    if batch.layout.has_lines() {
        rewrite_lines(batch, scratch, |index, word, old, new| {
            let [lemma, feats] = fields[index].map(|field| field.of(values));
            new.extend([lemma, "\t", word.tags().of(old), "\t", feats]);
            word.lemma.through(word.feats)
        });
    } else {
        let start = Builder::new(batch).add_value(values).start;
        for (word, fields) in batch.tokens.iter_mut().zip(fields) {
            [word.lemma, word.feats] =
                fields.map(|field| Span { start: start + field.start, end: start + field.end });
        }
    }
    if !["LEMMA", "FEATS"].iter().all(|name| has_column(batch.layout, name)) {
        batch.layout = &LAYOUT;
    }
    batch.analysis.forget_parse();
}

/// `replace` is given each token and the old text. It writes something new, and says what that stands for.
fn rewrite_lines<K: Taggable>(
    batch: &mut Batch<K>,
    scratch: &mut String,
    replace: impl Fn(usize, &K::Token, &str, &mut String) -> Span,
) {
    let old = std::mem::replace(&mut batch.text, std::mem::take(scratch));
    let (text, mut copied, mut index, mut new) = (&mut batch.text, 0, 0, String::new());
    text.clear();
    for extent in &mut batch.extents {
        while index < extent.tokens_end as usize {
            new.clear();
            let (line, replaced) =
                (batch.spans[index], replace(index, &batch.tokens[index], &old, &mut new));
            let start = text.len() + line.start as usize - copied;
            text.extend([&old[copied..replaced.start as usize], &new]);
            batch.spans[index] = Span::new(start, text.len() + (line.end - replaced.end) as usize);
            (copied, index) = (replaced.end as usize, index + 1);
        }
        text.push_str(&old[copied..extent.text_end as usize]);
        copied = extent.text_end as usize;
        extent.text_end = text.len() as u32;
    }
    *scratch = old;
    batch.tokens.clear();
}
