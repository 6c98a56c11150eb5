//! Learns which tokens are several words. Memory grows with the corpus's vocabulary, not with its length.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::written::{Written, folded};
use crate::classifier::{Features, Learner};
use crate::feature::Decision;
use crate::feature::compiled::{Affixations, Compiled};
use crate::model::{AffixRule, Affixes};
use crate::tokenize::words::word_ends::token_hash;

/// Longer tokens teach no rule.
const LONGEST_TOKEN: usize = 100;
const EPOCHS: usize = 8;

#[derive(Default)]
pub struct Multiwords {
    /// How often each token has come, in lower case, and how often with a capital.
    tokens: BTreeMap<String, (u32, u32)>,
    /// How often each token has been each row of words.
    divisions: BTreeMap<(String, Vec<String>), u32>,
}

impl Multiwords {
    pub fn count(&mut self, sentence: &Written) {
        for token in sentence.tokens.iter().map(|token| token.of(&sentence.text)) {
            let (all, capitalised) = self.tokens.entry(folded(token)).or_default();
            (*all, *capitalised) =
                (*all + 1, *capitalised + u32::from(token.starts_with(char::is_uppercase)));
        }
        for multiword in &sentence.multiwords {
            *self.divisions.entry(multiword.clone()).or_default() += 1;
        }
    }

    /// Each token that is mostly several words.
    fn usual(&self) -> BTreeMap<String, Vec<String>> {
        let is_usual =
            |((token, _), count): &(&(String, _), &u32)| 2 * **count > self.tokens[token].0;
        self.divisions.iter().filter(is_usual).map(|(division, _)| division.clone()).collect()
    }

    /// Those, and each last word that ends many tokens and is set off by a mark.
    pub fn table(&self) -> BTreeMap<String, Vec<String>> {
        const LEAST_HOSTS: usize = 5;
        let (mut table, mut hosts) = (self.usual(), BTreeMap::<&str, usize>::new());
        for (token, words) in self.divisions.keys() {
            if let [_, last] = &words[..]
                && words.concat() == *token
                && !last.chars().all(char::is_alphanumeric)
            {
                *hosts.entry(last).or_default() += 1;
            }
        }
        let endings = hosts.into_iter().filter(|&(_, count)| count >= LEAST_HOSTS);
        table.extend(endings.map(|(ending, _)| (format!(" {ending}"), vec![ending.into()])));
        table
    }

    /// The hash of each word, with the number of different tokens that have it.
    pub fn words(&self) -> FxHashMap<u32, u32> {
        let (usual, mut counts) = (self.usual(), FxHashMap::default());
        for token in self.tokens.keys() {
            for word in usual.get(token).map_or(std::slice::from_ref(token), Vec::as_slice) {
                *counts.entry(token_hash(word, true)).or_default() += 1;
            }
        }
        counts
    }

    /// Learns from each different token as if it were new. `None` unless some rule serves several.
    pub fn affixes(&self) -> Option<Affixes> {
        let (usual, words, mut served) = (self.usual(), self.words(), BTreeMap::<_, u32>::new());
        let short = usual.iter().filter(|(token, _)| token.len() <= LONGEST_TOKEN);
        for rule in short.filter_map(|(token, words)| AffixRule::between(token, words)) {
            *served.entry(rule).or_default() += 1;
        }
        let is_general =
            |(rule, count): (AffixRule, u32)| (count > 1 && rule.is_sound()).then_some(rule);
        let rules = Vec::from_iter(served.into_iter().filter_map(is_general));
        let mut examples = Vec::new();
        for (token, &(all, capitalised)) in &self.tokens {
            let gold = usual.get(token).map_or(std::slice::from_ref(token), Vec::as_slice);
            let own = BTreeSet::from_iter(gold.iter().map(|word| token_hash(word, true)));
            let is_known = |word| {
                words.get(&word).is_some_and(|&count| count > u32::from(own.contains(&word)))
            };
            examples.extend(rules.iter().filter_map(|rule| {
                let stem = rule.stem(token)?;
                Some((rule.atoms(stem, 2 * capitalised > all, is_known), rule.words(stem) == gold))
            }));
        }
        let mut learner =
            Learner::new(Decision::Affixation.default_templates(), Affixations::ROW_BITS, 1.0);
        let (mut features, mut rng) = (Features::default(), fastrand::Rng::with_seed(0));
        for _ in 0..EPOCHS {
            rng.shuffle(&mut examples);
            for (atoms, answer) in &examples {
                learner.extract(atoms.as_slice(), 0, &mut features);
                learner.classify(&features, learner.score(&features), *answer);
                learner.tick();
            }
        }
        (!rules.is_empty()).then(|| Affixes { rules, weights: learner.classifier() })
    }
}
