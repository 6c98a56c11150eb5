//! What the writers of Japanese share.

use super::markup::EXTENSION;
use crate::format::bytes::print::push_line;
use crate::sentence::{Bunsetsu, Layout, Morpheme, MorphemeText, Sentence};

/// How a format writes a token's line.
pub struct TokenLines {
    /// The layouts whose lines it copies.
    pub layouts: &'static [&'static Layout],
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

/// Writes the lines of extended CaboCha that stood before a token, or before `EOS`.
#[inline]
fn write_extensions(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, token: usize) {
    let gap = sentence.markup_before(token);
    if gap.len() > "\nEOS\n".len() && !sentence.batch.layout.has_basic_phrases {
        gap.lines()
            .filter(|line| line.starts_with(EXTENSION))
            .for_each(|line| push_line(out, line));
    }
}

impl TokenLines {
    /// Writes a token's line, less its newline.
    #[inline]
    pub fn write_token(&self, out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, index: usize) {
        let batch = sentence.batch;
        if let Some(write) = self.write_found.filter(|_| !batch.layout.has_lines()) {
            write(out, &batch.strings, &sentence.tokens()[index]);
        } else if self.layouts.contains(&batch.layout) {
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
        let copies = self.layouts.contains(&sentence.batch.layout);
        for unit in 0..units.len() {
            let tokens = crate::sentence::tokens_of(units, unit, spans.len());
            if copies && unit > 0 {
                write_extensions(out, sentence, tokens.start);
            }
            bunsetsu_line(out, unit);
            let lines = &spans[tokens.clone()];
            // Lines that follow one another are copied at once.
            if copies && lines.is_sorted_by(|a, b| a.end + 1 == b.start) {
                let all = lines[0].through(lines[lines.len() - 1]);
                out.extend_from_slice(&sentence.batch.text.as_bytes()[all.range()]);
                out.push(b'\n');
                continue;
            }
            for token in tokens.clone() {
                if token > tokens.start {
                    write_extensions(out, sentence, token);
                }
                self.write_token(out, sentence, token);
                out.push(b'\n');
            }
        }
        if !spans.is_empty() {
            write_extensions(out, sentence, spans.len());
        }
        out.extend_from_slice(b"EOS\n");
    }
}
