//! Reads one line of any Japanese format: a token, or the markup around the tokens.

use super::knb;
use super::markup::{END_OF_SENTENCE, EXTENSION, phrase_line};
use crate::error::excerpt;
use crate::format::detect::{explain_bad_line, is_comment};
use crate::sentence::{Builder, Bunsetsu, Kind, Span, Unit};

/// Says whether the line ends its sentence.
#[inline]
pub fn read_line(
    builder: &mut Builder<'_, Bunsetsu>,
    text: &str,
    span: Span,
) -> Result<bool, String> {
    if text.as_bytes()[span.start as usize].is_ascii() {
        let line = span.of(text).trim_ascii_end();
        if line == END_OF_SENTENCE {
            check_last_unit_has_tokens(builder)?;
            if builder.batch.layout.has_basic_phrases {
                mend_knb_links(builder, &text[..span.start as usize]);
            }
            return Ok(true);
        } else if Some(line) == builder.batch.layout.document_mark {
            return check_between_sentences(builder, line).map(|()| true);
        } else if read_markup(builder, line)? {
            return Ok(false);
        }
    }
    match Bunsetsu::split(builder.batch.layout.split, text, span) {
        Some(token) => builder.add_token(span, token)?,
        None => check_comment(builder, span.of(text))?,
    }
    Ok(false)
}

/// Reads the line if it is markup, and says whether it was.
fn read_markup(builder: &mut Builder<'_, Bunsetsu>, line: &str) -> Result<bool, String> {
    let (layout, tokens) = (builder.batch.layout, builder.token_count());
    let expected = builder.batch.analysis.gold.pending().len();
    if let Some(bunsetsu) = phrase_line(line, '*') {
        check_last_unit_has_tokens(builder)?;
        if expected == 0 && tokens > 0 {
            return Err("the sentence's first bunsetsu starts after its first token; \
                        is an EOS or a `*` line missing above?"
                .into());
        }
        if let Some(index) = bunsetsu.index.filter(|&index| index != expected) {
            return Err(format!(
                "bunsetsu {index} stands where {expected} was due; \
                 is an EOS or a `*` line missing above?"
            ));
        }
        let gold = &mut builder.batch.analysis.gold;
        gold.units.push(Unit::starting_at(tokens));
        gold.links.push(bunsetsu.link);
    } else if layout.has_basic_phrases && phrase_line(line, '+').is_some() {
        if expected == 0 {
            return Err("a basic phrase (`+`) stands outside any bunsetsu (`*`)".into());
        }
    } else {
        return Ok(tokens > 0 && (layout.is_alternative)(line));
    }
    Ok(true)
}

/// In KNP's own output a `+` line follows each `*` line, so the line above the first token rules most out.
fn mend_knb_links(builder: &mut Builder<'_, Bunsetsu>, text: &str) {
    let (tokens, batch) = (builder.token_count(), &mut *builder.batch);
    let Some(first) = batch.spans.get(batch.spans.len() - tokens) else { return };
    let above = &text.as_bytes()[..first.start.saturating_sub(1) as usize];
    let lines = &text[memchr::memrchr(b'\n', above).map_or(0, |newline| newline + 1)..];
    if lines.starts_with('*') && lines.contains("\n+") {
        let gold = &mut batch.analysis.gold;
        let first_link = gold.links.len() - gold.pending().len();
        knb::mend_links(lines, &mut gold.links[first_link..]);
    }
}

fn check_last_unit_has_tokens(builder: &Builder<'_, Bunsetsu>) -> Result<(), String> {
    match builder.batch.analysis.gold.pending().last() {
        Some(unit) if unit.start as usize == builder.token_count() => {
            Err("the bunsetsu before this line has no tokens".into())
        }
        _ => Ok(()),
    }
}

/// A line that is neither markup nor a token can only be a comment.
#[cold]
fn check_comment(builder: &Builder<'_, Bunsetsu>, line: &str) -> Result<(), String> {
    if !is_comment(line) {
        Err(explain_bad_line(builder.batch.layout, line, builder.token_count() == 0))
    } else if line.starts_with(EXTENSION) {
        Ok(())
    } else {
        check_between_sentences(builder, line)
    }
}

fn check_between_sentences(builder: &Builder<'_, Bunsetsu>, line: &str) -> Result<(), String> {
    if builder.token_count() > 0 || !builder.batch.analysis.gold.pending().is_empty() {
        let what = if line.starts_with('#') { "the comment " } else { "" };
        return Err(format!(
            "{what}{} stands inside a sentence; is an EOS missing above?",
            excerpt(line)
        ));
    }
    Ok(())
}
