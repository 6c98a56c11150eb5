//! A treebank's sentence as it was written.

use crate::characters::is_written_without_spaces;
use crate::format::multiword_tokens;
use crate::sentence::{Sentence, Span, Words};

#[derive(Default)]
pub struct Written {
    /// With the space after it, if there is one.
    pub text: String,
    pub tokens: Vec<Span>,
    /// Each token that is several words, and those words, in lower case.
    pub multiwords: Vec<(String, Vec<String>)>,
    pub opens_paragraph: bool,
}

pub fn folded(form: &str) -> String {
    form.to_lowercase().replace('’', "'")
}

impl Written {
    /// Whether another sentence could follow it on its line.
    pub fn ends_in_stop(&self) -> bool {
        let text = self.text.trim_end().trim_end_matches(['"', '\'', '”', '’', '»', ')', '」']);
        text.ends_with(['.', '!', '?', '…', '。', '！', '？', '।', '؟', '۔', '։', '።'])
    }

    /// The spaces are those of the `text` comment, or else of `SpaceAfter`. A sentence with neither, in a
    /// script that does without spaces, has none.
    pub fn of(sentence: &Sentence<'_, Words>) -> Self {
        let (lines, forms) = (sentence.text(), Vec::from_iter(sentence.surfaces()));
        let is_unspaced = !lines.contains("SpaceAfter=")
            && !lines.contains("# text =")
            && forms.iter().any(|form| form.contains(is_written_without_spaces));
        let mut comment =
            lines.lines().find_map(|line| line.strip_prefix("# text =")).map(str::trim_start);
        let (mut written, mut multiwords, mut word) =
            (Self::default(), multiword_tokens(sentence).into_iter().peekable(), 0);
        written.opens_paragraph =
            lines.lines().any(|line| line.starts_with("# newpar") || line.starts_with("# newdoc"));
        while word < forms.len() {
            while multiwords.next_if(|(words, _)| words.start < word).is_some() {}
            let multiword = multiwords.next_if(|(words, _)| {
                words.start == word && (word + 2..=forms.len()).contains(&words.end)
            });
            let own_row = sentence.spans()[word].of(&sentence.batch.text);
            let (token, row, end) = match &multiword {
                Some((words, token)) => (*token, sentence.gap_before(word).trim_end(), words.end),
                None => (&*forms[word], own_row, word + 1),
            };
            if multiword.is_some() {
                written.multiwords.push((
                    folded(token),
                    forms[word..end].iter().map(|form| folded(form)).collect(),
                ));
            }
            written.tokens.push(Span::new(written.text.len(), written.text.len() + token.len()));
            written.text.push_str(token);
            comment = comment.and_then(|rest| rest.trim_start().strip_prefix(token));
            let is_spaced = match comment {
                Some(rest) if !rest.is_empty() => rest.starts_with(char::is_whitespace),
                _ => {
                    !is_unspaced
                        && !row
                            .rsplit('\t')
                            .next()
                            .is_some_and(|misc| misc.contains("SpaceAfter=No"))
                }
            };
            written.text.extend(is_spaced.then_some(' '));
            word = end;
        }
        written
    }
}
