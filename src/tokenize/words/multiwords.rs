//! Divides a token that is several words: as the treebank does, or if that lacks it, by its beginning and its ending.

use super::word_ends::token_hash;
use crate::feature::compiled::Affixations;
use crate::feature::{AffixAtoms, Salted};
use crate::model::{AffixRule, WordFinder};

const SHORTEST_STEM: usize = 2;

impl AffixRule {
    /// The rule that keeps the longest stretch of the token in one of its words.
    pub fn between(token: &str, words: &[String]) -> Option<Self> {
        let joined = words.join("\t");
        let cuts = Vec::from_iter(token.char_indices().map(|(cut, _)| cut).chain([token.len()]));
        let (start, stem) = (SHORTEST_STEM..cuts.len()).rev().find_map(|length| {
            let mut stems =
                cuts.windows(length + 1).map(|cuts| (cuts[0], &token[cuts[0]..cuts[length]]));
            stems.find(|(_, stem)| joined.contains(stem))
        })?;
        let (before, after) = joined.split_once(stem)?;
        let [start, ending, before, after] =
            [&token[..start], &token[start + stem.len()..], before, after].map(String::from);
        Some(Self { start, ending, before, after })
    }

    /// What is left of a token in lower case, if the rule fits it.
    pub fn stem<'a>(&self, token: &'a str) -> Option<&'a str> {
        let stem = token.strip_suffix(&self.ending)?.strip_prefix(&self.start)?;
        (stem.chars().count() >= SHORTEST_STEM).then_some(stem)
    }

    pub fn words(&self, stem: &str) -> Vec<String> {
        [&self.before, stem, &self.after].concat().split('\t').map(String::from).collect()
    }

    /// `is_known` takes the hash of the word that the stem is in.
    pub fn atoms(
        &self,
        stem: &str,
        is_capitalised: bool,
        is_known: impl Fn(u32) -> bool,
    ) -> AffixAtoms {
        let (first, last) = (self.before.rsplit('\t').next(), self.after.split('\t').next());
        let host = [first.unwrap_or_default(), stem, last.unwrap_or_default()].concat();
        let parts = [&self.start, &self.ending, &self.before, &self.after].map(String::as_str);
        AffixAtoms::new(parts, &host, is_known(token_hash(&host, false)), is_capitalised)
    }
}

fn guess(
    finder: &WordFinder,
    lower: &str,
    token: &str,
    salted: &mut Salted,
) -> Option<Vec<String>> {
    let is_new =
        || finder.known.flags(token_hash(token, finder.folds_typography)) & WordFinder::TOKEN == 0;
    let affixes = finder.affixes.as_ref().filter(|_| is_new())?;
    let scored = affixes.rules.iter().filter_map(|rule| {
        let stem = rule.stem(lower)?;
        let atoms = rule.atoms(stem, token.starts_with(char::is_uppercase), |word| {
            finder.known.flags(word) & WordFinder::WORD != 0
        });
        affixes.weights.templates().salt(atoms.as_slice(), salted);
        Some((affixes.weights.score::<Affixations>(salted), rule, stem))
    });
    let (score, rule, stem) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score > 0.0).then(|| rule.words(stem))
}

/// The words that a treebank has for a token, if it has several.
pub fn words_of(finder: &WordFinder, token: &str, salted: &mut Salted) -> Option<Vec<String>> {
    let lower = (!finder.multiwords.is_empty()).then(|| token.to_lowercase().replace('’', "'"))?;
    let by_ending = || {
        lower.char_indices().rev().take(6).filter(|&(cut, _)| cut > 0).find_map(|(cut, _)| {
            let words = finder.multiwords.get(&format!(" {}", &lower[cut..]))?;
            Some([&[lower[..cut].into()], &words[..]].concat())
        })
    };
    let mut words = finder
        .multiwords
        .get(&lower)
        .cloned()
        .or_else(by_ending)
        .or_else(|| guess(finder, &lower, token, salted))?;
    if words.concat() == lower && lower.chars().count() == token.chars().count() {
        let mut written = token.chars();
        words
            .iter_mut()
            .for_each(|word| *word = written.by_ref().take(word.chars().count()).collect());
    } else if token.starts_with(char::is_uppercase) {
        let mut chars = words[0].chars();
        words[0] = chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect();
    }
    Some(words)
}
