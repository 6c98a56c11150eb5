//! The same for a tree of words, and its enhanced graph.

mod english;
mod enhanced;
mod japanese;

use std::borrow::Cow;
use std::cell::OnceCell;

use super::traits::Traits;
use crate::sentence::{NamedLink, Relatives, Sentence, WordToken, Words};

pub struct WordTree<'a> {
    sentence: Sentence<'a, Words>,
    tokens: &'a [WordToken],
    links: Vec<NamedLink<'a>>,
    relatives: OnceCell<Relatives>,
}

impl<'a> WordTree<'a> {
    /// Its batch needs its tokens.
    pub fn new(sentence: Sentence<'a, Words>, links: Vec<NamedLink<'a>>) -> Self {
        Self { sentence, tokens: sentence.tokens(), links, relatives: OnceCell::new() }
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn is_japanese(&self) -> bool {
        self.sentence.batch.tag_set.is_japanese()
    }

    /// A corpus may hold a head that is no word.
    pub fn head(&self, word: usize) -> Option<usize> {
        self.links[word].word().filter(|&head| head < self.len() && head != word)
    }

    pub fn label(&self, word: usize) -> &'a str {
        self.links[word].label
    }

    /// Its label without the subtype.
    pub fn relation(&self, word: usize) -> &'a str {
        self.label(word).split(':').next().unwrap_or_default()
    }

    pub fn dependents(&self, word: usize) -> impl Iterator<Item = usize> + Clone {
        self.relatives.get_or_init(|| Relatives::new(self.len(), |own| self.head(own))).of(word)
    }

    /// Its dependents that have one of some relations.
    pub fn below(&self, word: usize, relations: &[&str]) -> impl Iterator<Item = usize> {
        self.dependents(word).filter(|&own| relations.contains(&self.relation(own)))
    }

    pub fn has(&self, word: usize, relations: &[&str]) -> bool {
        self.below(word, relations).next().is_some()
    }

    /// These four are empty beyond the last word.
    pub fn form(&self, word: usize) -> &'a str {
        self.tokens.get(word).map_or("", |own| self.sentence.value(own.form))
    }

    /// Its form, if it has none.
    pub fn lemma(&self, word: usize) -> &'a str {
        let own = self.tokens.get(word).map_or("", |own| self.sentence.value(own.lemma));
        if own == "_" { self.form(word) } else { own }
    }

    pub fn upos(&self, word: usize) -> &'a str {
        self.tokens.get(word).map_or("", |own| self.sentence.value(own.upos))
    }

    pub fn xpos(&self, word: usize) -> &'a str {
        self.tokens.get(word).map_or("", |own| self.sentence.value(own.xpos))
    }

    /// Takes one such as `Tense=Past`.
    pub fn has_feature(&self, word: usize, feature: &str) -> bool {
        self.sentence.value(self.tokens[word].feats).split('|').any(|own| own == feature)
    }

    pub fn traits(&self, word: usize) -> Traits {
        if self.is_japanese() { self.japanese_traits(word) } else { self.english_traits(word, 0) }
    }

    pub fn is_negated(&self, word: usize) -> bool {
        match self.is_japanese() {
            true => {
                self.is_negated_in_japanese(word) != self.japanese_traits(word).is_negated_above
            }
            false => self.is_negated_in_english(word, 0),
        }
    }

    /// Its whole name, compound or phrasal verb.
    pub fn term(&self, word: usize) -> Cow<'a, str> {
        if self.is_japanese() { self.japanese_term(word) } else { self.english_term(word) }
    }

    /// The words with which it is marked, as by a preposition.
    pub fn particle(&self, word: usize) -> Option<String> {
        let marks = self
            .below(word, &["case"])
            .flat_map(|own| [own].into_iter().chain(self.below(own, &["fixed"])));
        let forms = Vec::from_iter(marks.map(|own| self.form(own).to_lowercase()));
        (!forms.is_empty()).then(|| forms.join(if self.is_japanese() { "" } else { " " }))
    }

    /// Some words as they were written, but for one whose spelling is given.
    fn joined(&self, words: std::ops::Range<usize>, own: (usize, &'a str)) -> Cow<'a, str> {
        if words.len() == 1 {
            return own.1.into();
        }
        let mut text = String::new();
        for word in words.clone() {
            text.extend(
                (word > words.start && crate::format::is_spaced(&self.sentence, word - 1))
                    .then_some(' '),
            );
            text += if word == own.0 { own.1 } else { self.form(word) };
        }
        text.into()
    }
}
