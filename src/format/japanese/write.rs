//! What the writers of Japanese share.

use crate::format::bytes::print::push_line;
use crate::sentence::{Bunsetsu, Morpheme, MorphemeText, Sentence, Source};

/// How a format writes a token's line.
pub struct TokenLines {
    /// The layouts whose lines it copies.
    pub layouts: &'static [Source],
    /// Writes a token of any other.
    pub convert: fn(&mut Vec<u8>, &MorphemeText<'_>),
    /// A faster way, if it has one, to write a token of running text from its batch's values.
    pub write_found: Option<fn(&mut Vec<u8>, &str, &Morpheme)>,
}

pub fn write_comments(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>) {
    let above = sentence.markup_before(0);
    if !above.is_empty() {
        for comment in above.lines().filter(|line| line.starts_with('#')) {
            push_line(out, comment);
        }
    }
}

impl TokenLines {
    /// Writes a token's line, less its newline.
    #[inline]
    pub fn write_token(&self, out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, index: usize) {
        let batch = sentence.batch;
        if let Some(write) = self.write_found.filter(|_| !batch.source.has_lines()) {
            write(out, &batch.strings, &sentence.tokens()[index]);
        } else if self.layouts.contains(&batch.source) {
            out.extend_from_slice(&batch.text.as_bytes()[sentence.spans()[index].range()]);
        } else {
            (self.convert)(out, &sentence.morpheme(index));
        }
    }

    /// Writes a sentence whose only markup is one line above each bunsetsu.
    #[inline]
    pub fn write_bunsetsu(
        &self,
        out: &mut Vec<u8>,
        sentence: &Sentence<'_, Bunsetsu>,
        bunsetsu_line: impl Fn(&mut Vec<u8>, usize),
    ) {
        write_comments(out, sentence);
        let (units, spans) = (sentence.units(), sentence.spans());
        let copies = self.layouts.contains(&sentence.batch.source);
        for unit in 0..units.len() {
            bunsetsu_line(out, unit);
            let tokens = crate::sentence::tokens_of(units, unit, spans.len());
            let lines = &spans[tokens.clone()];
            // Lines that follow one another are copied at once.
            if copies && lines.is_sorted_by(|a, b| a.end + 1 == b.start) {
                let all = lines[0].through(lines[lines.len() - 1]);
                out.extend_from_slice(&sentence.batch.text.as_bytes()[all.range()]);
                out.push(b'\n');
                continue;
            }
            for token in tokens {
                self.write_token(out, sentence, token);
                out.push(b'\n');
            }
        }
        out.extend_from_slice(b"EOS\n");
    }
}
