//! One thread's segmenter, which finds the sentences of a text and adds their words to a batch.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::rules::Rules;
use super::{english, multiwords, sentence_ends, word_ends};
use crate::characters::{is_direction_mark, is_hidden_in_words, separates_words};
use crate::feature::{Letter, Salted, TokenAtoms};
use crate::sentence::{Batch, Builder, Position, Span, WordToken, Words};

/// Who divides a text into tokens.
#[derive(Clone, Copy, PartialEq)]
pub enum Division {
    Ours,
    /// The user has put spaces between them.
    Horizontal,
    /// The user has given each a line.
    Vertical,
}

/// A sentence of the text that a worker was last given.
pub struct FoundSentence {
    pub tokens: Range<usize>,
    pub bytes: Range<usize>,
}

/// One thread's segmenter. It is given a text, finds its sentences, and then adds any of them to a batch.
pub struct SegmentWorker {
    rules: Rules,
    pub division: Division,
    tokens: Vec<Span>,
    /// The numbers of those that are the user's own words.
    whole: Vec<usize>,
    letters: Vec<Letter>,
    atoms: Vec<TokenAtoms>,
    salted: Salted,
    cuts: Vec<usize>,
}

/// Those that a token takes in from beside it, since UD's scorer wants every character but spaces in some token.
fn is_kept(c: char, keeps_all: bool) -> bool {
    is_direction_mark(c)
        || keeps_all && (is_hidden_in_words(c) || matches!(c, '\u{200b}' | '\u{feff}'))
}

fn take_in_invisibles(text: &str, tokens: &mut [Span], keeps_all: bool) {
    let mut done = 0;
    for index in 0..tokens.len() {
        let next = tokens.get(index + 1).map_or(text.len(), |next| next.start as usize);
        let before =
            text[done..tokens[index].start as usize].trim_end_matches(|c| is_kept(c, keeps_all));
        let after =
            text[tokens[index].end as usize..next].trim_start_matches(|c| is_kept(c, keeps_all));
        tokens[index] = Span::new(done + before.len(), next - after.len());
        done = next - after.len();
    }
}

/// A token as a word has it: composed, without ligatures, with only the invisible characters that are kept, and with one plain space for any.
fn form_of(written: &str, keeps_all: bool) -> Cow<'_, str> {
    if written.bytes().all(|byte| byte.is_ascii_graphic()) {
        return written.into();
    }
    let parts = written.split(|c| separates_words(c) && !is_kept(c, keeps_all));
    let spaced = Vec::from_iter(parts.filter(|part| !part.is_empty())).join(" ");
    let visible = spaced.replace(|c| is_hidden_in_words(c) && !keeps_all, "");
    let is_ligature = |c| matches!(c, 'ﬀ'..='ﬆ');
    if !keeps_all && visible.contains(is_ligature) {
        let letters =
            |c: char| if is_ligature(c) { [c].into_iter().nfkc().collect() } else { c.to_string() };
        return form_of(&String::from_iter(visible.chars().map(letters)), keeps_all)
            .into_owned()
            .into();
    }
    // Composing would also replace some rare Chinese characters.
    let has_accents =
        visible.contains(|c| matches!(c, '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}'));
    if has_accents { visible.nfc().collect() } else { visible.into() }
}

impl SegmentWorker {
    pub fn new(rules: Rules) -> Self {
        let (tokens, whole, letters, atoms, salted, cuts) = Default::default();
        Self { rules, division: Division::Ours, tokens, whole, letters, atoms, salted, cuts }
    }

    /// Finds the tokens of a text, for the other two methods.
    pub fn find_tokens(&mut self, text: &str) -> &[Span] {
        let is_visible =
            |token: &&str| token.contains(|c| !separates_words(c) && !is_hidden_in_words(c));
        let span = |token| Span::within(text, token);
        let Self { rules, division, tokens, whole, letters, salted, .. } = self;
        tokens.clear();
        match (*division, rules.word_finder()) {
            (Division::Horizontal, _) => {
                tokens.extend(text.split([' ', '\t', '\r', '\n']).filter(is_visible).map(span))
            }
            (Division::Vertical, _) => {
                tokens.extend(text.lines().filter(is_visible).map(str::trim).map(span))
            }
            (_, Some(finder)) => {
                word_ends::read_letters(text, finder.folds_typography, letters);
                word_ends::find(finder, letters, salted, tokens);
            }
            _ if rules.are_english() => tokens.extend(english::tokens(text).map(span)),
            _ => tokens.extend(
                text.split(separates_words)
                    .flat_map(str::split_word_bounds)
                    .filter(is_visible)
                    .map(span),
            ),
        }
        whole.clear();
        if *division == Division::Ours {
            rules.user_words.lay_over(text, tokens, whole);
            if !text.is_ascii() {
                take_in_invisibles(text, tokens, rules.keep_invisibles());
            }
        }
        tokens
    }

    /// The tokens and the bytes of each sentence of that text. White space stays with the sentence before it.
    pub fn find_sentences(&mut self, text: &str, are_several: bool) -> Vec<FoundSentence> {
        let (tokens, mut starts) = (&self.tokens, vec![0]);
        let follows_own_word = |gap: usize| self.whole.binary_search(&(gap - 1)).is_ok();
        match self.rules.segmenter() {
            _ if tokens.is_empty() => return Vec::new(),
            _ if !are_several => {}
            Some(segmenter) => {
                sentence_ends::read_tokens(text, tokens, &mut self.atoms);
                let is_printed_english = segmenter.knows_print && self.rules.are_english();
                let ruling = |start: usize, gap: usize| match follows_own_word(gap) {
                    true => Some(false),
                    false if is_printed_english => {
                        english::Ahead { text, tokens: &tokens[start..] }.ruling(gap - start)
                    }
                    false => None,
                };
                sentence_ends::find(segmenter, &self.atoms, ruling, &mut self.salted, &mut starts);
            }
            None => {
                let unbroken = text.replace(['\r', '\n'], " ");
                let ends = Vec::from_iter(
                    unbroken.split_sentence_bound_indices().map(|(start, _)| start as u32),
                );
                for (index, token) in tokens.iter().enumerate().skip(1) {
                    let is_full =
                        index - starts[starts.len() - 1] == sentence_ends::MOST_TOKENS as usize;
                    starts.extend(
                        (is_full
                            || ends.binary_search(&token.start).is_ok()
                                && !follows_own_word(index))
                        .then_some(index),
                    );
                }
            }
        }
        starts.push(tokens.len());
        let byte = |token: usize| {
            if token == 0 {
                0
            } else {
                tokens.get(token).map_or(text.len(), |token| token.start as usize)
            }
        };
        starts
            .windows(2)
            .map(|pair| FoundSentence {
                tokens: pair[0]..pair[1],
                bytes: byte(pair[0])..byte(pair[1]),
            })
            .collect()
    }

    /// Adds one of those sentences, given its own text. A failure leaves the batch as it was.
    pub fn add_sentence(
        &mut self,
        batch: &mut Batch<Words>,
        text: &str,
        found: &FoundSentence,
        position: Position,
    ) -> Result<(), String> {
        let (rules, from, tokens) = (&self.rules, found.bytes.start, found.tokens.clone());
        let mut builder = Builder::new(batch);
        let (start, tags) = (builder.add_text(text), builder.add_value("_\t_"));
        let (upos, xpos) =
            (Span { end: tags.start + 1, ..tags }, Span { start: tags.end - 1, ..tags });
        let blank = WordToken { lemma: upos, upos, xpos, feats: upos, ..WordToken::default() };
        let (keeps_all, last) = (rules.keep_invisibles(), tokens.end - 1);
        let added = tokens.into_iter().try_for_each(|index| {
            let (first, end) =
                (self.tokens[index].start as usize - from, self.tokens[index].end as usize - from);
            let is_ours =
                self.division == Division::Ours && self.whole.binary_search(&index).is_err();
            let is_english = is_ours && rules.are_english();
            let mark = if is_english && index == last {
                english::final_mark_length(&text[first..end])
            } else {
                0
            };
            [first..end - mark, end - mark..end]
                .into_iter()
                .filter(|part| !part.is_empty())
                .try_for_each(|part| {
                    let (span, token) = (
                        Span::new(start + part.start, start + part.end),
                        form_of(&text[part], keeps_all),
                    );
                    let whole = builder.add_value(&token);
                    let learned = rules
                        .word_finder()
                        .filter(|_| is_ours)
                        .and_then(|finder| multiwords::words_of(finder, &token, &mut self.salted));
                    self.cuts.clear();
                    if is_english {
                        english::divisions(
                            token.trim_end_matches(is_direction_mark),
                            &mut self.cuts,
                        );
                    }
                    let forms = match learned {
                        Some(words) => {
                            Vec::from_iter(words.iter().map(|word| builder.add_value(word)))
                        }
                        None if self.cuts.is_empty() => {
                            return builder.add_token(span, WordToken { form: whole, ..blank });
                        }
                        None => {
                            let bounds = [&[0], &self.cuts[..], &[token.len()]].concat();
                            let at = |cut: usize| whole.start as usize + cut;
                            bounds
                                .windows(2)
                                .map(|pair| Span::new(at(pair[0]), at(pair[1])))
                                .collect()
                        }
                    };
                    add_multiword(
                        &mut builder,
                        span,
                        &forms,
                        WordToken { multiword: whole, ..blank },
                    )
                })
        });
        match added {
            Ok(()) => builder.end_sentence(position.line, position.offset, start + text.len()),
            Err(_) => batch.truncate(batch.len()),
        }
        added
    }
}

/// Each word takes its own characters of the written token, as far as they are there, and the last takes the rest.
fn add_multiword(
    builder: &mut Builder<'_, Words>,
    mut written: Span,
    forms: &[Span],
    blank: WordToken,
) -> Result<(), String> {
    forms.iter().enumerate().try_for_each(|(index, &form)| {
        let is_spelled =
            written.of(&builder.batch.text).starts_with(form.of(&builder.batch.strings));
        let end = if is_spelled && index + 1 < forms.len() {
            written.start + form.len() as u32
        } else {
            written.end
        };
        let span = Span { start: std::mem::replace(&mut written.start, end), end };
        builder.add_token(span, WordToken { form, ..blank })
    })
}
