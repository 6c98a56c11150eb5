//! Noun phrases: a noun with the modifiers before it, and without its clauses. No two overlap.

use std::ops::Range;

use super::feature::Feature;
use super::nodes::Nodes;

/// Their words are parts of their head's phrase.
const INNER_LABELS: [&str; 9] = [
    "det",
    "det:predet",
    "amod",
    "nummod",
    "compound",
    "flat",
    "nmod:poss",
    "nmod:desc",
    "goeswith",
];

/// A bunsetsu that only points to other words, as こと and ため do, is no phrase.
const EMPTY_NOUNS: &str = "こと の ん もの ため よう ほう はず わけ とき ところ うち まま";

impl Nodes<'_> {
    /// The tokens of the noun phrase that a node heads, if it heads one.
    pub fn noun_phrase(&self, node: usize) -> Option<Range<usize>> {
        match &self.words {
            Some(words) if words.is_japanese() => self.phrase_of_japanese_word(words, node),
            Some(_) => self.phrase_of_word(node),
            None => self.phrase_of_bunsetsu(node),
        }
    }

    pub(super) fn is_empty_noun(lemma: &str) -> bool {
        EMPTY_NOUNS.split(' ').any(|noun| noun == lemma)
    }

    fn is_noun(&self, unit: usize) -> bool {
        self.term(unit).is_some_and(|term| {
            matches!(term.pos(), "名詞" | "代名詞") && !Self::is_empty_noun(&term.lemma())
        })
    }

    /// Whether a bunsetsu describes a noun by itself, as 駅前の, 新しい and この do.
    fn modifies_noun(&self, unit: usize) -> bool {
        let (Some(head), Some(term)) = (self.head(unit), self.term(unit)) else { return false };
        let is_adverb = |node| self.term(node).is_some_and(|own| own.pos() == "副詞");
        let has_no_clause = || self.dependents(unit).all(is_adverb);
        self.is_noun(head)
            && self.labels(unit)[1] == Some("D")
            && match (term.pos(), term.particle()) {
                ("名詞" | "代名詞" | "副詞", Some(particle)) => particle.ends_with('の'),
                ("連体詞", None) => true,
                ("形容詞", None) => {
                    has_no_clause()
                        && self.text(self.tokens(unit)).ends_with(['い', 'な', 'の', 'た'])
                }
                _ => false,
            }
    }

    /// The first bunsetsu of the run of modifiers before a noun.
    fn phrase_start(&self, noun: usize) -> usize {
        let mut start = noun;
        while let Some(before) = start.checked_sub(1)
            && let Some(head) = self.head(before).filter(|head| (start..=noun).contains(head))
            && (self.modifies_noun(before)
                || (head < noun && self.term(head).is_some_and(|term| term.pos() == "形容詞")))
        {
            start = before;
        }
        start
    }

    fn phrase_of_bunsetsu(&self, unit: usize) -> Option<Range<usize>> {
        self.is_noun(unit).then_some(())?;
        if self.modifies_noun(unit)
            && self.head(unit).is_some_and(|head| self.phrase_start(head) <= unit)
        {
            return None;
        }
        let first = self.term(self.phrase_start(unit))?.tokens().start;
        Some(first..self.term(unit)?.tokens().end)
    }

    fn phrase_of_word(&self, word: usize) -> Option<Range<usize>> {
        let label = |node: usize| self.labels(node)[0].unwrap_or_default();
        let is_inner =
            |node: usize| INNER_LABELS.contains(&label(node)) || label(node).starts_with("flat");
        let is_noun = |node| {
            let is_counted = || self.dependents(node).any(|own| label(own) == "nummod");
            self.value(node, &Feature::Upos).is_some_and(|upos| {
                matches!(&*upos, "NOUN" | "PROPN" | "PRON") || upos == "SYM" && is_counted()
            })
        };
        // A noun within a modifier, as in "a three-day trip", is a part of the larger phrase.
        let is_within = |node: usize| {
            is_inner(node)
                && self.head(node).is_some_and(|head| {
                    let is_amount = label(node) == "nummod" && node == head + 1;
                    is_noun(head) && (node < head || label(node).starts_with("flat") || is_amount)
                })
        };
        if !is_noun(word)
            || label(word) == "expl"
            || std::iter::once(word).chain(self.ancestors(word)).any(is_within)
        {
            return None;
        }
        // A modifier that another word parts from its noun is no part of the phrase.
        let parts = self.dependents(word).filter(|&node| is_within(node));
        let mut parts = Vec::from_iter(parts.flat_map(|node| self.subtree(node)));
        parts.sort_unstable();
        let is_part = |&node: &usize| parts.binary_search(&node).is_ok() || label(node) == "punct";
        let start = (0..word)
            .rev()
            .take_while(is_part)
            .filter(|node| parts.binary_search(node).is_ok())
            .last();
        let last = (word + 1..self.len())
            .take_while(is_part)
            .filter(|node| parts.binary_search(node).is_ok())
            .last();
        Some(start.unwrap_or(word)..last.unwrap_or(word) + 1)
    }
}
