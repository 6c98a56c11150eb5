//! Decides which sentence of one side goes with which of the other, when the next two differ.

use std::collections::HashMap;

use super::spelling::Spelling;
use super::tokens::similarity;
use super::window::Window;

/// How many sentences ahead each side is searched.
pub const REACH: usize = 200;
/// The same, for sentences that are only alike, which cost far more to compare.
const LOOSE_REACH: usize = 6;
/// Two sentences less alike than this are different sentences.
const LEAST_SIMILARITY: f32 = 0.75;

/// What to do with the sentences at the front of the two sides.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Pair,
    /// These numbers of sentences, on the rule side and the token side, hold the same text divided
    /// differently.
    SplitDifferently(usize, usize),
    /// These numbers of sentences on each side have no partner.
    Unpartnered(usize, usize),
    Lost,
}

pub struct Fronts<'a> {
    pub rule: &'a Window,
    pub tokens: &'a Window,
}

fn spelling(window: &Window, index: usize) -> Option<&Spelling> {
    window.get(index).filter(|_| index < REACH).map(|held| held.spelling())
}

fn texts(window: &Window) -> impl Iterator<Item = &str> {
    (0..).map_while(|index| spelling(window, index)).map(Spelling::text)
}

impl Fronts<'_> {
    /// Both sides have a first sentence, with text, and the two texts differ.
    pub fn judge(&self) -> Verdict {
        let anchor = self.nearest_equal();
        if let Some((rules, tokens)) = self.same_text_divided() {
            return Verdict::SplitDifferently(rules, tokens);
        }
        // Before the next pair of equal sentences, a sentence may have a better partner than the
        // one opposite.
        let (rules, tokens) = anchor.unwrap_or((LOOSE_REACH, LOOSE_REACH));
        if rules == 0 || tokens == 0 {
            return Verdict::Unpartnered(rules, tokens);
        }
        let (rules, tokens) = (rules.min(LOOSE_REACH), tokens.min(LOOSE_REACH));
        let rivals = (1..tokens).map(|j| (0, j)).chain((1..rules).map(|i| (i, 0)));
        let mut best = (self.similarity(0, 0), Verdict::Pair);
        let splits = [(2, 1), (1, 2)].into_iter().filter(|&(i, j)| i <= rules && j <= tokens);
        let splits =
            splits.map(|(i, j)| (self.joined_similarity(i, j), Verdict::SplitDifferently(i, j)));
        for option in
            rivals.map(|(i, j)| (self.similarity(i, j), Verdict::Unpartnered(i, j))).chain(splits)
        {
            if option.0 > best.0 {
                best = option;
            }
        }
        let is_found_later =
            || (1..rules).any(|i| (1..tokens).any(|j| self.similarity(i, j) >= LEAST_SIMILARITY));
        match best {
            (similarity, verdict) if similarity >= LEAST_SIMILARITY => verdict,
            _ if anchor.is_some() || is_found_later() => Verdict::Unpartnered(1, 1),
            _ => Verdict::Lost,
        }
    }

    fn similarity(&self, rule: usize, tokens: usize) -> f32 {
        spelling(self.rule, rule)
            .zip(spelling(self.tokens, tokens))
            .map_or(0.0, |(a, b)| similarity(a, b))
    }

    /// Of the first one or two sentences of each side, taken as one.
    fn joined_similarity(&self, rules: usize, tokens: usize) -> f32 {
        let joined = |window, count| {
            (0..count).try_fold(Spelling::default(), |all, index| {
                Some(all.followed_by(spelling(window, index)?))
            })
        };
        joined(self.rule, rules)
            .zip(joined(self.tokens, tokens))
            .map_or(0.0, |(a, b)| similarity(&a, &b))
    }

    /// The nearest two sentences with the same text.
    fn nearest_equal(&self) -> Option<(usize, usize)> {
        let (mut seen_rules, mut seen_tokens) = (HashMap::new(), HashMap::new());
        let mut nearest: Option<(usize, usize)> = None;
        for index in 0..REACH {
            if nearest.is_some_and(|(i, j)| i + j <= index) {
                break;
            }
            let text = |window| {
                spelling(window, index).map(Spelling::text).filter(|text| !text.is_empty())
            };
            let (rule, tokens) = (text(self.rule), text(self.tokens));
            seen_rules.entry(rule).or_insert(index);
            seen_tokens.entry(tokens).or_insert(index);
            let found = [
                rule.and(seen_tokens.get(&rule)).map(|&j| (index, j)),
                tokens.and(seen_rules.get(&tokens)).map(|&i| (i, index)),
            ];
            nearest =
                nearest.into_iter().chain(found.into_iter().flatten()).min_by_key(|(i, j)| i + j);
        }
        nearest
    }

    /// How many sentences of each side it takes for their joined texts to be equal.
    fn same_text_divided(&self) -> Option<(usize, usize)> {
        let (mut rules, mut tokens) = (texts(self.rule), texts(self.tokens));
        let (mut rule, mut token, mut counts) = (rules.next()?, tokens.next()?, (1, 1));
        while rule != token {
            if let Some(rest) = token.strip_prefix(rule) {
                (rule, token, counts.0) = (rules.next()?, rest, counts.0 + 1);
            } else {
                (rule, token, counts.1) = (rule.strip_prefix(token)?, tokens.next()?, counts.1 + 1);
            }
        }
        Some(counts)
    }
}
