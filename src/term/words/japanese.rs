//! What the words of UD Japanese come to. They are short, so a person counts several as one, and negation is a word
//! of its own.

use std::borrow::Cow;
use std::ops::Range;

use super::WordTree;
use crate::term::content::LIGHT_VERBS;
use crate::term::expressions::{MOST_HELPERS, Tail};
use crate::term::morphemes::is_among;
use crate::term::traits::Traits;

impl<'a> WordTree<'a> {
    pub fn is_function_word(&self, word: usize) -> bool {
        ["case", "aux", "cop", "mark", "fixed"].contains(&self.label(word))
    }

    /// The particles and auxiliaries that follow a word.
    pub fn tail(&self, word: usize) -> Range<usize> {
        let is_own = |&next: &usize| {
            self.is_function_word(next)
                && self.head(next).is_some_and(|head| (word..next).contains(&head))
        };
        word + 1..word + 1 + (word + 1..self.len()).take_while(is_own).count()
    }

    fn is_negated_by_tail(&self, word: usize) -> bool {
        // かもしれない denies nothing.
        let tail = self.tail(word).take_while(|&next| !is_among(self.form(next), "しれ 知れ"));
        tail.filter(|&next| is_among(self.lemma(next), "ない 無い ぬ ず")).count() % 2 == 1
    }

    /// In 広くない and 広くありません, UD makes the adjective depend on what negates it.
    pub(super) fn is_negated_in_japanese(&self, word: usize) -> bool {
        let next = self.tail(word).end;
        let is_supported = self.head(word) == Some(next)
            && self.upos(word) == "ADJ"
            && self.form(next - 1) != "て";
        match self.lemma(next) {
            "ない" | "無い" if is_supported => !self.is_negated_by_tail(next),
            "ある" | "有る" if is_supported => self.is_negated_by_tail(next),
            _ if self
                .dependents(word)
                .any(|own| self.tail(own).any(|mark| self.form(mark) == "しか")) =>
            {
                false
            }
            _ => self.is_negated_by_tail(word),
        }
    }

    fn is_acting_noun(&self, word: usize) -> bool {
        self.upos(word) == "VERB" && self.xpos(word).starts_with("名詞")
    }

    /// Its lemma within its compound, such as 駐車場 for 場, or 開発する for the verb 開発.
    pub(super) fn japanese_term(&self, word: usize) -> Cow<'a, str> {
        let is_part = |&part: &usize| {
            self.head(part).is_some_and(|head| (part..=word).contains(&head))
                && matches!(self.label(part), "compound" | "nummod")
        };
        let first = (0..word).rev().take_while(is_part).last().unwrap_or(word);
        self.joined(first..word + 1, (word, self.lemma(word)))
            + if self.is_acting_noun(word) { "する" } else { "" }
    }

    pub(super) fn japanese_traits(&self, word: usize) -> Traits {
        if self.is_function_word(word)
            || !(matches!(self.upos(word), "VERB" | "ADJ") || self.has(word, &["cop"]))
        {
            return Traits::default();
        }
        let first = word
            + usize::from(self.is_acting_noun(word) && is_among(self.lemma(word + 1), LIGHT_VERBS));
        let (mut tail, mut phrase) = (Tail::default(), word);
        for _ in 0..=MOST_HELPERS {
            let words = phrase.max(first)..self.tail(phrase).end;
            let stop = (self.upos(words.end) == "PUNCT").then_some(words.end);
            tail.text.extend(words.chain(stop).map(|own| self.form(own)));
            let Some(head) = self.head(phrase).filter(|&head| head > phrase) else { break };
            tail.phrases.push((tail.text.len(), head));
            phrase = head;
        }
        let is_inflected = ["動詞", "形容詞"].iter().any(|pos| self.xpos(first).starts_with(pos));
        tail.read(self.lemma(first), &self.japanese_term(word), is_inflected)
    }
}
