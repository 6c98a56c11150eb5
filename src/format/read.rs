//! Reads sentences of any layout of token lines into a batch.

use super::bytes::split::Positions;
use super::columns::{conll_rows, rearrange};
use super::detect::explain_bad_line;
use super::{frame, japanese, unparsed};
use crate::cpu::copy::push_text;
use crate::error::{Cause, Error, Place, Result};
use crate::io::tidy;
use crate::sentence::{AnyBatch, Batch, Builder, Kind, Span, Tags, Words, each_kind};

/// What is wrong with the line being read.
type Fault = String;

/// Appends the sentences of `bytes`, whose first line is `first_line` of the input.
/// After an error the batch holds every sentence before the bad one.
pub fn read_text(batch: &mut AnyBatch, bytes: &[u8], first_line: u64) -> Result<()> {
    match batch {
        AnyBatch::Bunsetsu(batch) => {
            read_lines(batch, bytes, first_line, japanese::read::read_line)
        }
        AnyBatch::Words(batch) => read_lines(batch, bytes, first_line, conll_rows::read_line),
        AnyBatch::Tags(batch) => read_lines(batch, bytes, first_line, read_columns),
    }
}

fn read_columns(
    builder: &mut Builder<'_, Tags>,
    text: &str,
    line: Span,
) -> std::result::Result<bool, Fault> {
    let layout = builder.batch.layout;
    let token = Tags::split(layout.split, text, line)
        .ok_or_else(|| explain_bad_line(layout, line.of(text), false))?;
    builder.add_token(line, token).map(|()| false)
}

/// `read_line` takes each line that is not blank, and says whether it ends its sentence.
fn read_lines<K: Kind>(
    batch: &mut Batch<K>,
    bytes: &[u8],
    first_line: u64,
    read_line: impl Fn(&mut Builder<'_, K>, &str, Span) -> std::result::Result<bool, Fault>,
) -> Result<()> {
    let (mut readable, mut obstacle) = tidy(bytes);
    if batch.layout.columns.is_some() {
        let (standard, bad_row) = rearrange::to_standard(batch.layout, &readable);
        (readable, obstacle) = (standard.into(), bad_row.map(Cause::from).or(obstacle));
    }
    let (mut text, ends_at_blank_line) =
        (std::mem::take(&mut batch.text), !batch.layout.is_japanese());
    let mut start = text.len();
    push_text(&mut text, &readable);
    if obstacle.is_none() && !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }

    let (mut builder, mut number, mut sentence_line) = (Builder::new(batch), first_line, None);
    let outcome = Positions::new(&text, Span::new(start, text.len()), b'\n').try_for_each(|end| {
        let line = &text.as_bytes()[start..end];
        let ends_sentence = if line.trim_ascii_end().is_empty() {
            // Comments may stand apart above their sentence.
            ends_at_blank_line && builder.token_count() > 0
        } else if line[0] == b'#' && line.trim_ascii_end().starts_with(unparsed::MARK.as_bytes()) {
            return Err("this sentence is marked as unparsed".into());
        } else {
            // Tabs at the end are empty columns, and stay.
            let length = line.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
            sentence_line.get_or_insert(number);
            read_line(&mut builder, &text, Span::new(start, start + length))?
        };
        if ends_sentence {
            builder.end_sentence(sentence_line.take().unwrap_or(number), 0, end + 1);
        }
        (number, start) = (number + 1, end + 1);
        Ok::<_, Fault>(())
    });
    if batch.layout.is_japanese()
        && obstacle == Some(Cause::Encoding)
        && japanese::cut_line::explains(bytes)
    {
        obstacle = Some(japanese::cut_line::CAUSE.into());
    }
    batch.text = text;
    batch.truncate(batch.len());
    let unfinished = sentence_line.map(|_| "the input ends inside a sentence");
    let fault = outcome.err().map(Cause::from).or(obstacle).or(unfinished.map(Cause::from));
    fault.map_or(Ok(()), |cause| Err(Place::line(&batch.origin, number).error(cause)))
}

fn damaged<K: Kind>(batch: &mut Batch<K>) -> Error {
    batch.truncate(0);
    Place::file(&batch.origin).refusal("the stream is damaged: a token cannot be read")
}

/// Splits the tokens' lines again, in a batch that came down the pipe without its tokens.
pub fn restore_tokens<K: Kind>(batch: &mut Batch<K>) -> Result<()> {
    for index in batch.tokens.len()..batch.spans.len() {
        let Some(token) = K::split(batch.layout.split, &batch.text, batch.spans[index]) else {
            return Err(damaged(batch));
        };
        batch.tokens.push(token);
    }
    Ok(())
}

/// The same, even in a stage that has left their text packed.
pub fn restore_words(batch: &mut Batch<Words>) -> Result<()> {
    if !batch.packed.is_empty() && frame::unpack_text(batch).is_none() {
        return Err(damaged(batch));
    }
    restore_tokens(batch)
}

pub fn restore_any_tokens(batch: &mut AnyBatch) -> Result<()> {
    each_kind!(AnyBatch, batch, batch => restore_tokens(batch))
}
