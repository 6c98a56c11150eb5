//! Plain text, one sentence a line: how English is read from it, and how a parse is written as it.

use unicode_normalization::char::compose;

use super::bytes::tidy::tidy;
use super::definition::{Format, Reader, Reads, Writer};
use super::drawing::line;
use super::unparsed;
use crate::error::{Place, Result};
use crate::language::english::{division, tokens};
use crate::sentence::{Batch, Builder, Span, WordToken, Words};

pub static TEXT: Format = Format {
    name: "text",
    reader: Some(Reader::new("Raw text, in Japanese or English", Reads::Text)),
    writer: Some(Writer {
        bunsetsu: Some(line::write_bunsetsu),
        words: Some(line::write_words),
        tags: Some(line::write_tags),
        needs_bunsetsu: false,
        ..Writer::new(
            "One sentence a line, each bunsetsu or word with its head",
            unparsed::write_cause,
        )
    }),
};

/// Where `form` stands in `line`, at `from` or after some white space. The line may have its accents decomposed.
fn locate(form: &str, line: &str, from: usize) -> (usize, usize) {
    let is_skipped = |c: char| c.is_whitespace() || (c == '\u{feff}' && !form.starts_with(c));
    let rest = line[from..].trim_start_matches(is_skipped);
    let (start, mut written) = (line.len() - rest.len(), rest.chars());
    if rest.starts_with(form) {
        return (start, start + form.len());
    }
    for composed in form.chars() {
        let mut letter = written.next();
        while let Some(base) = letter.filter(|&base| base != composed) {
            letter = written.next().and_then(|accent| compose(base, accent));
        }
    }
    (start, line.len() - written.as_str().len())
}

/// Adds the words of `tidied`, which is `line` as features see it.
fn add_sentence(
    builder: &mut Builder<'_, Words>,
    line: &str,
    tidied: &str,
    number: u64,
) -> std::result::Result<(), String> {
    let (start, tags) = (builder.add_text(line), builder.add_value("_\t_"));
    let (upos, xpos) = (Span { end: tags.start + 1, ..tags }, Span { start: tags.end - 1, ..tags });
    let mut position = 0;
    for (token, _) in tokens(tidied) {
        let whole = builder.add_value(token);
        let (cut, multiword) =
            division(token).map_or((token.len(), Span::default()), |at| (at, whole));
        for part in [0..cut, cut..token.len()].into_iter().filter(|part| !part.is_empty()) {
            let form =
                Span::new(whole.start as usize + part.start, whole.start as usize + part.end);
            let (from, to) = locate(&token[part], line, position);
            builder.add_token(
                Span::new(start + from, start + to),
                WordToken { form, lemma: upos, upos, xpos, feats: upos, multiword },
            )?;
            position = to;
        }
    }
    builder.end_sentence(number, 0, start + line.len());
    Ok(())
}

/// Appends the sentence on line `number`, unless it is blank.
pub fn read_english_line(batch: &mut Batch<Words>, line: &[u8], number: u64) -> Result<()> {
    let (tidied, obstacle) = tidy(line);
    let outcome = match (obstacle, tidied.trim()) {
        (Some(cause), _) => Err(cause.into()),
        (_, text) if text.contains(|c: char| c.is_control() && c != '\t') => {
            Err("this line holds a control character; is it plain text, with one sentence a line?"
                .into())
        }
        (_, "") => Ok(()),
        (_, text) => {
            add_sentence(&mut Builder::new(batch), &String::from_utf8_lossy(line), text, number)
        }
    };
    outcome.map_err(|cause: String| {
        batch.truncate(batch.len());
        Place::line(&batch.origin, number).error(cause)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::running_text::ENGLISH;

    #[test]
    fn words_have_their_places_in_the_text_as_it_came() {
        let mut batch = Batch::new(&"text".into(), &ENGLISH);
        for line in ["No.", "\u{feff} The cafe\u{301} isn't  open."] {
            read_english_line(&mut batch, line.as_bytes(), 1).unwrap();
        }
        let sentence = batch.sentence(1);
        assert_eq!(Vec::from_iter(sentence.surfaces()), ["The", "café", "is", "n't", "open", "."]);
        let written = Vec::from_iter(sentence.spans().iter().map(|span| span.of(&batch.text)));
        assert_eq!(written, ["The", "cafe\u{301}", "is", "n't", "open", "."]);
        assert_eq!(sentence.gap_before(4), "  ");
    }
}
