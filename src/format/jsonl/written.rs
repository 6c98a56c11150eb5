//! Puts the tokens of a JSON line back in the raw text that they were found in.

use unicode_normalization::UnicodeNormalization;

use super::line::Written;
use crate::characters::surface_of;
use crate::sentence::{Batch, Builder, Bunsetsu, Sentence, Span, moved_jumps};

const MISMATCH: &str =
    "the tokens of `source` do not spell `written`; edit both alike, or remove `written`";

/// Where a surface stands in `text`, at `from` or after a line break. It may hold line breaks there,
/// and other white space or control characters in place of its spaces.
fn locate(surface: &str, text: &str, from: usize) -> Option<Span> {
    let is_break = |c: char| matches!(c, '\r' | '\n');
    let rest = text[from..].trim_start_matches(is_break);
    let start = text.len() - rest.len();
    if surface == " " && start > from && !rest.starts_with(char::is_whitespace) {
        return Some(Span::new(from, start));
    }
    // Reading a line composes its kana and accents, so the two are compared decomposed.
    let (mut expected, mut end) = (surface.nfd().peekable(), start);
    for (at, c) in rest.char_indices().filter(|&(_, c)| !is_break(c)) {
        if expected.peek().is_none() {
            break;
        }
        let matches = |part: char| {
            expected.next().is_some_and(|own| {
                own == part || (own == ' ' && (part.is_whitespace() || part.is_control()))
            })
        };
        std::iter::once(c).nfd().all(matches).then_some(())?;
        end = start + at + c.len_utf8();
    }
    expected.peek().is_none().then(|| Span::new(start, end))
}

/// Appends to a batch of raw text a sentence that was read from its lines.
pub fn append(
    batch: &mut Batch<Bunsetsu>,
    lined: &Sentence<'_, Bunsetsu>,
    written: &Written,
) -> Result<(), String> {
    let (mut builder, mut position) = (Builder::new(batch), 0);
    let start = builder.add_text(&written.text);
    for index in 0..lined.len() {
        let token = lined.morpheme(index);
        let span = locate(&token.surface, &written.text, position).ok_or(MISMATCH)?;
        let tagged = builder.add_tag(
            &[token.pos, &token.subpos, token.conjugation_type, token.conjugation_form].join(","),
        );
        let surface = surface_of(span.of(&written.text));
        let token = builder.with_words(tagged, [&surface, &token.lemma, &token.reading]);
        builder
            .add_token(Span::new(start + span.start as usize, start + span.end as usize), token)?;
        position = span.end as usize;
    }
    if !written.text[position..].trim().is_empty() {
        return Err(MISMATCH.into());
    }
    if !written.jumps.is_sorted_by_key(|jump| jump.at) {
        return Err("the `jumps` of `written` are out of order".into());
    }
    builder.batch.jumps.extend(moved_jumps(&written.jumps, 0..written.text.len(), start));
    let gold = &mut builder.batch.analysis.gold;
    gold.units.extend(lined.gold_units());
    gold.links.extend(lined.gold_links());
    builder.end_sentence(written.line, written.start, start + written.text.len());
    Ok(())
}
