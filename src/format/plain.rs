//! Plain English text, one sentence a line, which is read by turning it into CoNLL-U.

use super::english::{division, tokens};
use super::markup::push_number;
use super::read::read_text;
use super::tidy::tidy;
use crate::error::{Error, Place, Result};
use crate::sentence::Batch;

fn push_row(out: &mut Vec<u8>, form: &str, is_spaced: bool) {
    out.push(b'\t');
    out.extend_from_slice(form.as_bytes());
    out.extend_from_slice(b"\t_\t_\t_\t_\t_\t_\t_\t");
    out.extend_from_slice(if is_spaced { b"_\n" } else { b"SpaceAfter=No\n" });
}

fn push_sentence(out: &mut Vec<u8>, text: &str, line: u64) {
    out.extend_from_slice(b"# sent_id = ");
    push_number(out, line as usize);
    out.extend_from_slice(b"\n# text =");
    for piece in text.split_whitespace() {
        out.push(b' ');
        out.extend_from_slice(piece.as_bytes());
    }
    out.push(b'\n');
    let mut id = 1;
    for (token, is_spaced) in tokens(text) {
        push_number(out, id);
        if let Some(at) = division(token) {
            out.push(b'-');
            push_number(out, id + 1);
            push_row(out, token, is_spaced);
            push_number(out, id);
            push_row(out, &token[..at], true);
            id += 1;
            push_number(out, id);
            push_row(out, &token[at..], true);
        } else {
            push_row(out, token, is_spaced);
        }
        id += 1;
    }
    out.push(b'\n');
}

/// Appends the sentence on line `number`, unless it is blank. `scratch` is any buffer.
pub fn read_plain_line(
    batch: &mut Batch,
    line: &[u8],
    number: u64,
    scratch: &mut Vec<u8>,
) -> Result<()> {
    let refusal = |cause: &str| Place::line(&batch.origin, number).error(cause);
    let (text, obstacle) = tidy(line);
    let text = obstacle.map_or(Ok(text.trim()), |cause| Err(refusal(cause)))?;
    if text.contains(|c: char| c.is_control() && c != '\t') {
        return Err(refusal(
            "this line holds a control character; is it plain text, with one sentence a line?",
        ));
    } else if text.is_empty() {
        return Ok(());
    }
    scratch.clear();
    push_sentence(scratch, text, number);
    read_text(batch, scratch, number).map_err(|error| match error {
        Error::Data { cause, .. } => Place::line(&batch.origin, number).error(cause),
        other => other,
    })
}
