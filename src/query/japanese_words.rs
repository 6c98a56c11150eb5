//! What the words of UD Japanese come to. They are short, so a person counts several as one, and negation is a word
//! of its own.

use std::borrow::Cow;
use std::ops::Range;

use super::feature::Feature;
use super::nodes::Nodes;
use crate::sentence::AnySentence;

const FUNCTION_LABELS: [&str; 5] = ["case", "aux", "cop", "mark", "fixed"];

impl<'a> Nodes<'a> {
    pub(super) fn has_japanese_words(&self) -> bool {
        matches!(&self.sentence, AnySentence::Words(own) if own.batch.tag_set.is_japanese())
    }

    fn label(&self, word: usize) -> &str {
        self.labels(word)[0].unwrap_or_default()
    }

    fn is(&self, word: usize, feature: Feature, values: &[&str]) -> bool {
        word < self.len() && self.value(word, &feature).is_some_and(|own| values.contains(&&*own))
    }

    /// The particles and auxiliaries that follow a word.
    fn tail(&self, word: usize) -> Range<usize> {
        let is_own = |&next: &usize| {
            FUNCTION_LABELS.contains(&self.label(next))
                && self.head(next).is_some_and(|head| (word..next).contains(&head))
        };
        word + 1..word + 1 + (word + 1..self.len()).take_while(is_own).count()
    }

    fn is_negated_by_tail(&self, word: usize) -> bool {
        // かもしれない denies nothing.
        let tail =
            self.tail(word).take_while(|&next| !self.is(next, Feature::Form, &["しれ", "知れ"]));
        let negators =
            tail.filter(|&next| self.is(next, Feature::Lemma, &["ない", "無い", "ぬ", "ず"]));
        negators.count() % 2 == 1
    }

    /// In 広くない and 広くありません, UD makes the adjective depend on what negates it.
    pub(super) fn is_negated_in_japanese(&self, word: usize) -> bool {
        let next = self.tail(word).end;
        let is_supported = self.head(word) == Some(next)
            && self.is(word, Feature::Upos, &["ADJ"])
            && !self.is(next - 1, Feature::Form, &["て"]);
        match () {
            _ if is_supported && self.is(next, Feature::Lemma, &["ない", "無い"]) => {
                !self.is_negated_by_tail(next)
            }
            _ if is_supported && self.is(next, Feature::Lemma, &["ある", "有る"]) => {
                self.is_negated_by_tail(next)
            }
            _ => self.is_negated_by_tail(word),
        }
    }

    /// Its lemma within its compound, such as 駐車場 for 場, or 開発する for the verb 開発.
    pub(super) fn japanese_term(&self, word: usize) -> Option<Cow<'a, str>> {
        let is_part = |&part: &usize| {
            self.head(part).is_some_and(|head| (part..=word).contains(&head))
                && matches!(self.label(part), "compound" | "nummod")
        };
        let first = (0..word).rev().take_while(is_part).last().unwrap_or(word);
        let is_acting = self.is(word, Feature::Upos, &["VERB"])
            && self.value(word, &Feature::Xpos).is_some_and(|xpos| xpos.starts_with("名詞"));
        let mut term = self.text(first..word + 1);
        if let Some(stem) = term.strip_suffix(&*self.value(word, &Feature::Form)?) {
            term = format!("{stem}{}", self.value(word, &Feature::Lemma)?);
        }
        Some((term + if is_acting { "する" } else { "" }).into())
    }

    /// Whether a word is in the noun phrase of its head, if that is in one.
    fn modifies_in_japanese(&self, word: usize) -> bool {
        let is_simple = || {
            let is_light =
                |own| FUNCTION_LABELS.contains(&self.label(own)) || self.label(own) == "advmod";
            self.dependents(word).all(|own| is_light(own) || self.label(own) == "compound")
        };
        match self.label(word) {
            "compound" | "nummod" | "det" | "amod" | "advmod" => true,
            "nmod" => {
                self.tail(word).last().is_none_or(|last| self.is(last, Feature::Form, &["の"]))
            }
            "acl" => self.is(word, Feature::Upos, &["ADJ"]) && is_simple(),
            // The marks within a number.
            "punct" => {
                self.is(word + 1, Feature::Upos, &["NUM"])
                    && self.is(word.wrapping_sub(1), Feature::Upos, &["NUM"])
            }
            label => FUNCTION_LABELS.contains(&label),
        }
    }

    fn japanese_phrase_start(&self, noun: usize) -> usize {
        let is_within = |&word: &usize| {
            let mut chain = std::iter::once(word).chain(self.ancestors(word));
            let end = chain.find(|&own| own >= noun || !self.modifies_in_japanese(own));
            // An adverb describes an adjective in the phrase, or else the predicate that the noun is.
            end == Some(noun) && !(self.head(word) == Some(noun) && self.label(word) == "advmod")
        };
        (0..noun).rev().take(Self::LONGEST_PHRASE).take_while(is_within).last().unwrap_or(noun)
    }

    /// In words. It keeps the search for phrases from taking the cube of a sentence's length.
    const LONGEST_PHRASE: usize = 40;

    pub(super) fn phrase_of_japanese_word(&self, word: usize) -> Option<Range<usize>> {
        let is_noun = |own| {
            self.is(own, Feature::Upos, &["NOUN", "PROPN", "PRON", "NUM"])
                && !FUNCTION_LABELS.contains(&self.label(own))
        };
        let holds_it =
            |head: usize| is_noun(head) && (self.japanese_phrase_start(head)..head).contains(&word);
        let mut near = self.ancestors(word).take_while(|&head| head <= word + Self::LONGEST_PHRASE);
        let start = self.japanese_phrase_start(word);
        let is_empty =
            self.value(word, &Feature::Lemma).is_some_and(|lemma| Self::is_empty_noun(&lemma));
        (is_noun(word) && !is_empty && self.label(word) != "compound" && !near.any(holds_it))
            .then_some(start..word + 1)
    }
}
