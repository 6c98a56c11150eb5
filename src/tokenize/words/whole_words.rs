//! A user's own words, which stay whole whatever the rules or a model say.

use crate::characters::is_written_without_spaces;
use crate::sentence::Span;

/// In order. Each is also there with a capital, as it would start a sentence.
#[derive(Default)]
pub struct WholeWords(Vec<String>);

/// Whether two neighbours are in one word of a script that has spaces.
fn are_joined(before: Option<char>, after: Option<char>) -> bool {
    [before, after]
        .iter()
        .all(|c| c.is_some_and(|c| c.is_alphanumeric() && !is_written_without_spaces(c)))
}

impl WholeWords {
    pub fn new<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let capitalised = |word: &str| {
            let mut chars = word.chars();
            chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
        };
        let words = words.map(str::trim).filter(|word| !word.is_empty());
        // A no-break space looks like any other, in the list and in the text.
        let words = words.flat_map(|word| {
            let spaces = [" ", "\u{a0}"].into_iter().filter(|_| word.contains(char::is_whitespace));
            spaces.map(|to| word.replace(char::is_whitespace, to)).chain([word.to_owned()])
        });
        let mut words = Vec::from_iter(words.flat_map(|word| [capitalised(&word), word]));
        words.sort_unstable();
        words.dedup();
        Self(words)
    }

    /// The length of the longest that starts the text, and does not end within one of its words.
    fn longest(&self, text: &str) -> Option<usize> {
        let mut start = text;
        loop {
            let word = self.0[..self.0.partition_point(|word| word.as_str() <= start)].last()?;
            let shared = word.bytes().zip(start.bytes()).take_while(|(a, b)| a == b).count();
            if shared == word.len()
                && !are_joined(word.chars().next_back(), text[shared..].chars().next())
            {
                return Some(shared);
            }
            start = &start[..start.floor_char_boundary(shared.min(word.len() - 1))];
        }
    }

    /// Makes one token of each that the text has, and refills `whole` with the numbers of those tokens.
    pub fn lay_over(&self, text: &str, tokens: &mut Vec<Span>, whole: &mut Vec<usize>) {
        whole.clear();
        if self.0.is_empty() {
            return;
        }
        let (text, mut done) = (text.replace(['\n', '\t'], " "), 0);
        for token in std::mem::take(tokens) {
            let (mut at, end) = (done.max(token.start as usize), token.end as usize);
            let mut rest = at;
            while let Some(c) = text.get(at..end).and_then(|rest| rest.chars().next()) {
                // Within a token, only a script without spaces can start a word.
                let may_start = at == token.start as usize || is_written_without_spaces(c);
                match may_start.then(|| self.longest(&text[at..])).flatten() {
                    Some(length) => {
                        tokens.extend((rest < at).then(|| Span::new(rest, at)));
                        whole.push(tokens.len());
                        tokens.push(Span::new(at, at + length));
                        (at, rest, done) = (at + length, at + length, at + length);
                    }
                    None => at += c.len_utf8(),
                }
            }
            let rest = text.get(rest..end).map(str::trim_start).filter(|rest| !rest.is_empty());
            tokens.extend(rest.map(|rest| Span::within(&text, rest)));
        }
    }
}
