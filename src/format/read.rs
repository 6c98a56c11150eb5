//! Reads sentences of any text format into a batch.

use super::markup::{END_OF_SENTENCE, phrase_line};
use super::split::Positions;
use super::tidy::tidy;
use super::{conll, detect, knp, token_fields, unparsed};
use crate::copy::push_text;
use crate::error::{Place, Result, excerpt};
use crate::sentence::{Batch, Fields, MOST_TOKENS, Source, Span, Unit};

/// Appends the sentences of `bytes`, whose first line is `first_line` of the input.
/// After an error the batch holds every sentence before the bad one.
pub fn read_text(batch: &mut Batch, bytes: &[u8], first_line: u64) -> Result<()> {
    let (readable, obstacle) = tidy(bytes);
    let start = batch.text.len();
    push_text(&mut batch.text, &readable);
    if obstacle.is_none() && !batch.text.is_empty() && !batch.text.ends_with('\n') {
        batch.text.push('\n');
    }

    let text = std::mem::take(&mut batch.text);
    let mut reader = Reader::new(batch, first_line);
    let outcome = reader.read_lines(&text, start).and_then(|()| {
        let unfinished = reader.has_begun().then_some("the input ends inside a sentence");
        obstacle.or(unfinished).map_or(Ok(()), |cause| Err(cause.into()))
    });
    let line = reader.line;
    batch.text = text;
    batch.truncate(batch.len());
    outcome.map_err(|cause| Place::line(&batch.origin, line).error(cause))
}

/// What is wrong with the line being read.
type Fault = String;

struct Reader<'a> {
    batch: &'a mut Batch,
    line: u64,
    /// The first line of the sentence being read, once it has one.
    sentence_line: Option<u64>,
    first_token: usize,
    first_unit: usize,
}

impl<'a> Reader<'a> {
    fn new(batch: &'a mut Batch, line: u64) -> Self {
        let (first_token, first_unit) = (batch.tokens.len(), batch.gold_units.len());
        Self { batch, line, sentence_line: None, first_token, first_unit }
    }

    fn has_begun(&self) -> bool {
        self.sentence_line.is_some()
    }

    fn token_count(&self) -> usize {
        self.batch.tokens.len() - self.first_token
    }

    fn units(&self) -> &[Unit] {
        &self.batch.gold_units[self.first_unit..]
    }

    fn read_lines(&mut self, text: &str, mut start: usize) -> std::result::Result<(), Fault> {
        for end in Positions::new(text, Span::new(start, text.len()), b'\n') {
            let line = &text.as_bytes()[start..end];
            if line.trim_ascii_end().is_empty() {
                // Comments may stand apart above their sentence.
                if !self.batch.source.is_japanese() && self.token_count() > 0 {
                    self.end_sentence(end + 1);
                }
            } else {
                // Tabs at the end are empty columns, and stay.
                let length = line.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
                self.sentence_line.get_or_insert(self.line);
                self.read_line(text, Span::new(start, start + length), end + 1)?;
            }
            self.line += 1;
            start = end + 1;
        }
        Ok(())
    }

    #[inline]
    fn read_line(&mut self, text: &str, span: Span, next: usize) -> std::result::Result<(), Fault> {
        let first_byte = text.as_bytes()[span.start as usize];
        if first_byte == b'#' && span.of(text).starts_with(unparsed::MARK) {
            return Err("this sentence is marked as unparsed".into());
        } else if self.batch.source == Source::Conll {
            let word = conll::read_row(text, span, self.token_count())?;
            return word.map_or(Ok(()), |fields| self.push_token(span, fields));
        } else if first_byte.is_ascii()
            && self.batch.source != Source::Columns
            && self.read_markup(text, span, next)?
        {
            return Ok(());
        }
        match token_fields(self.batch.source, text, span) {
            Some(fields) => self.push_token(span, fields),
            None => self.read_comment(span.of(text)),
        }
    }

    #[inline(always)]
    fn push_token(&mut self, line: Span, fields: Fields) -> std::result::Result<(), Fault> {
        if self.token_count() == MOST_TOKENS {
            return Err(format!(
                "this sentence has more than {MOST_TOKENS} tokens; give one sentence a line"
            ));
        }
        self.batch.tokens.push(line);
        self.batch.fields.push(fields);
        Ok(())
    }

    /// Reads the line if it is markup, and says whether it was.
    fn read_markup(
        &mut self,
        text: &str,
        span: Span,
        next: usize,
    ) -> std::result::Result<bool, Fault> {
        let line = span.of(text).trim_ascii_end();
        let source = self.batch.source;
        if line == END_OF_SENTENCE {
            self.check_last_unit_has_tokens()?;
            self.end_sentence(next);
        } else if let Some(bunsetsu) = phrase_line(line, '*') {
            self.check_last_unit_has_tokens()?;
            let expected = self.units().len();
            if expected == 0 && self.token_count() > 0 {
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
            self.batch.gold_units.push(Unit::starting_at(self.token_count()));
            self.batch.gold_links.push(bunsetsu.link);
        } else if !source.is_lattice() && phrase_line(line, '+').is_some() {
            if self.units().is_empty() {
                return Err("a basic phrase (`+`) stands outside any bunsetsu (`*`)".into());
            }
        } else {
            let follows_a_token = self.token_count() > 0;
            return Ok(source == Source::Knp
                && follows_a_token
                && knp::alternative(line).is_some());
        }
        Ok(true)
    }

    fn end_sentence(&mut self, text_end: usize) {
        self.batch.end_sentence(self.sentence_line.take().unwrap_or(self.line), text_end);
        self.first_token = self.batch.tokens.len();
        self.first_unit = self.batch.gold_units.len();
    }

    fn check_last_unit_has_tokens(&self) -> std::result::Result<(), Fault> {
        match self.units().last() {
            Some(unit) if unit.start as usize == self.token_count() => {
                Err("the bunsetsu before this line has no tokens".into())
            }
            _ => Ok(()),
        }
    }

    /// A line that is neither markup nor a token can only be a comment above a sentence.
    #[cold]
    fn read_comment(&self, line: &str) -> std::result::Result<(), Fault> {
        if !detect::is_comment(line) || self.batch.source == Source::Columns {
            Err(detect::explain_bad_line(self.batch.source, line))
        } else if self.token_count() > 0 || !self.units().is_empty() {
            Err(format!(
                "the comment {} stands inside a sentence; is an EOS missing above?",
                excerpt(line)
            ))
        } else {
            Ok(())
        }
    }
}

/// Splits the tokens' lines again, in a batch that came down the pipe without their fields.
pub fn restore_fields(batch: &mut Batch) -> Result<()> {
    for index in batch.fields.len()..batch.tokens.len() {
        let Some(fields) = token_fields(batch.source, &batch.text, batch.tokens[index]) else {
            batch.truncate(0);
            return Err(
                Place::file(&batch.origin).refusal("the stream is damaged: a token cannot be read")
            );
        };
        batch.fields.push(fields);
    }
    Ok(())
}
