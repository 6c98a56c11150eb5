//! The noun phrases of UD Japanese.

use std::ops::Range;

use super::nodes::Nodes;
use crate::term::WordTree;

/// In words. It keeps the search for phrases from taking the cube of a sentence's length.
const LONGEST_PHRASE: usize = 40;

/// Whether a word is in the noun phrase of its head, if that is in one.
fn modifies(words: &WordTree<'_>, word: usize) -> bool {
    let is_light =
        |own| words.is_function_word(own) || matches!(words.label(own), "advmod" | "compound");
    match words.label(word) {
        "compound" | "nummod" | "det" | "amod" | "advmod" => true,
        "nmod" => words.tail(word).last().is_none_or(|last| words.form(last) == "の"),
        "acl" => words.upos(word) == "ADJ" && words.dependents(word).all(is_light),
        // The marks within a number.
        "punct" => words.upos(word + 1) == "NUM" && words.upos(word.wrapping_sub(1)) == "NUM",
        _ => words.is_function_word(word),
    }
}

impl Nodes<'_> {
    fn japanese_phrase_start(&self, words: &WordTree<'_>, noun: usize) -> usize {
        let is_within = |&word: &usize| {
            let mut chain = std::iter::once(word).chain(self.ancestors(word));
            let end = chain.find(|&own| own >= noun || !modifies(words, own));
            // An adverb describes an adjective in the phrase, or else the predicate that the noun is.
            end == Some(noun) && !(self.head(word) == Some(noun) && words.label(word) == "advmod")
        };
        (0..noun).rev().take(LONGEST_PHRASE).take_while(is_within).last().unwrap_or(noun)
    }

    pub(super) fn phrase_of_japanese_word(
        &self,
        words: &WordTree<'_>,
        word: usize,
    ) -> Option<Range<usize>> {
        let is_noun = |own| {
            matches!(words.upos(own), "NOUN" | "PROPN" | "PRON" | "NUM")
                && !words.is_function_word(own)
        };
        let holds_it = |head: usize| {
            is_noun(head) && (self.japanese_phrase_start(words, head)..head).contains(&word)
        };
        let mut near = self.ancestors(word).take_while(|&head| head <= word + LONGEST_PHRASE);
        let is_whole = !Self::is_empty_noun(words.lemma(word)) && words.label(word) != "compound";
        (is_noun(word) && is_whole && !near.any(holds_it))
            .then(|| self.japanese_phrase_start(words, word)..word + 1)
    }
}
