//! A sentence's tokens, spelled so that two analysers' habits do not tell them apart.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::characters::is_plain_letter;
use crate::sentence::{AnySentence, Token, each_kind};

#[derive(Clone, Default)]
pub struct Spelling {
    text: String,
    /// Where each token ends in `text`. White space is a token of no length.
    ends: Vec<usize>,
}

/// The Penn Treebank's escapes, and its way of typing a double quote or a dash.
const RESPELLINGS: [(&str, &str); 10] = [
    ("-lrb-", "("),
    ("-rrb-", ")"),
    ("-lsb-", "["),
    ("-rsb-", "]"),
    ("-lcb-", "{"),
    ("-rcb-", "}"),
    ("\\/", "/"),
    ("\\*", "*"),
    ("\"", "''"),
    ("—", "--"),
];

fn plain_mark(c: char) -> char {
    match c {
        '“' | '”' | '„' | '«' | '»' => '"',
        '‘' | '’' | '`' => '\'',
        '‐'..='–' | '−' => '-',
        '―' => '—',
        '〜' => '~',
        _ => c,
    }
}

/// Most Japanese needs no normalising, and NFKC is slow.
fn is_plain_japanese(c: char) -> bool {
    is_plain_letter(c) || matches!(c, '、' | '。' | '「'..='』')
}

impl Spelling {
    fn fill<S: AsRef<str>>(
        &mut self,
        tokens: impl Iterator<Item = S>,
        push: impl Fn(&mut String, &str),
    ) {
        self.text.clear();
        self.ends.clear();
        for token in tokens {
            push(&mut self.text, token.as_ref());
            self.ends.push(self.text.len());
        }
    }

    /// Refills it with the tokens exactly as their lines have them.
    pub fn copy(&mut self, sentence: &AnySentence<'_>) {
        each_kind!(AnySentence, sentence, sentence => {
            self.fill(sentence.tokens().iter().map(|token| sentence.value(token.surface())), String::push_str);
        });
    }

    pub fn of(sentence: &AnySentence<'_>) -> Self {
        Self::of_tokens(sentence.surfaces().iter())
    }

    /// Folds width, case, quotes, dashes and bracket names, and drops white space.
    pub fn of_tokens<S: AsRef<str>>(tokens: impl Iterator<Item = S>) -> Self {
        let mut spelling = Self::default();
        spelling.fill(tokens, |text, token| {
            if token.chars().all(is_plain_japanese) {
                return text.push_str(token);
            }
            let folded = token.nfkc().flat_map(char::to_lowercase).map(plain_mark);
            let mut word: String = folded.filter(|c| !c.is_whitespace()).collect();
            for (typed, meant) in RESPELLINGS {
                if word.contains(typed) {
                    word = word.replace(typed, meant);
                }
            }
            text.push_str(&word);
        });
        spelling
    }

    /// This sentence and the next as one.
    pub fn followed_by(&self, next: &Self) -> Self {
        let later_ends = next.ends.iter().map(|end| self.text.len() + end);
        Self {
            text: self.text.clone() + &next.text,
            ends: self.ends.iter().copied().chain(later_ends).collect(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn token_count(&self) -> usize {
        self.ends.len()
    }

    /// Where a token starts in the text; one past the last, where the text ends.
    pub fn start(&self, token: usize) -> usize {
        token.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    pub fn stretch(&self, tokens: Range<usize>) -> &str {
        &self.text[self.start(tokens.start)..self.start(tokens.end)]
    }

    pub fn token(&self, token: usize) -> &str {
        self.stretch(token..token + 1)
    }
}
