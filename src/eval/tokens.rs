//! Scores Japanese tokens. A token is its span of characters, white space aside, counted through the
//! whole input, so the two sides may be split into sentences differently.

use std::collections::VecDeque;
use std::fmt;

use serde_json::Value;

use super::report::{tally_json, write_heading, write_row};
use super::side::{Entry, Side};
use super::tally::Tally;
use crate::error::{Error, Place, Result, excerpt};
use crate::pipeline::Input;
use crate::sentence::AnySentence;
use crate::tokenize::japanese::lexicon::folded;

/// What a token must also have right for each score, after its span.
const LEVELS: [&str; 5] =
    ["segmentation", "with POS", "with conjugation", "with lemma", "with reading"];

struct Token {
    surface: String,
    /// One for each level after the first.
    fields: [String; LEVELS.len() - 1],
    place: Place,
}

/// The tokens of one side that the other has not reached yet, and how much of the first it has.
#[derive(Default)]
struct Queue {
    tokens: VecDeque<Token>,
    passed: usize,
}

impl Queue {
    /// Gives how many tokens it added.
    fn add(&mut self, sentence: &AnySentence<'_>) -> Result<u64> {
        let AnySentence::Bunsetsu(sentence) = sentence else {
            return Err(sentence
                .place()
                .refusal("--tokens is for Japanese; words are scored without it"));
        };
        let before = self.tokens.len();
        for token in (0..sentence.len()).map(|index| sentence.morpheme(index)) {
            let surface = String::from_iter(folded(&token.surface).split_whitespace());
            let (pos, conjugation) = (
                [token.pos, &token.subpos].join(","),
                [token.conjugation_type, token.conjugation_form].join(","),
            );
            let fields = [pos, conjugation, folded(&token.lemma), folded(&token.reading)];
            self.tokens.extend((!surface.is_empty()).then(|| Token {
                surface,
                fields,
                place: sentence.place(),
            }));
        }
        Ok((self.tokens.len() - before) as u64)
    }

    fn pass(&mut self, bytes: usize) {
        self.passed += bytes;
        if self.tokens[0].surface.len() == self.passed {
            self.tokens.pop_front();
            self.passed = 0;
        }
    }
}

#[derive(Default)]
pub struct TokenScores {
    pub tallies: [Tally; LEVELS.len()],
    gold: Queue,
    system: Queue,
}

impl TokenScores {
    pub fn add_gold(&mut self, sentence: &AnySentence<'_>) -> Result<()> {
        let count = self.gold.add(sentence)?;
        self.tallies.iter_mut().for_each(|tally| tally.gold += count);
        self.compare()
    }

    pub fn add_system(&mut self, sentence: &AnySentence<'_>) -> Result<()> {
        let count = self.system.add(sentence)?;
        self.tallies.iter_mut().for_each(|tally| tally.system += count);
        self.compare()
    }

    fn compare(&mut self) -> Result<()> {
        while let (Some(gold), Some(system)) =
            (self.gold.tokens.front(), self.system.tokens.front())
        {
            let (gold_rest, system_rest) =
                (&gold.surface[self.gold.passed..], &system.surface[self.system.passed..]);
            if !gold_rest.starts_with(system_rest) && !system_rest.starts_with(gold_rest) {
                return Err(system.place.clone().refusal(format!(
                    "{} stands here where {} has {}; both must hold the same text",
                    excerpt(system_rest),
                    gold.place,
                    excerpt(gold_rest)
                )));
            }
            if (self.gold.passed, self.system.passed) == (0, 0) && gold_rest == system_rest {
                // The corpora give some words several readings between slashes.
                let agrees = |(gold, system): &(&String, &String)| {
                    gold == system || gold.split('/').any(|one| one == *system)
                };
                let levels = 1 + gold.fields.iter().zip(&system.fields).take_while(agrees).count();
                self.tallies[..levels].iter_mut().for_each(|tally| tally.right += 1);
            }
            let shared = gold_rest.len().min(system_rest.len());
            self.gold.pass(shared);
            self.system.pass(shared);
        }
        Ok(())
    }

    pub fn to_json(&self) -> Value {
        Value::Object(
            LEVELS
                .iter()
                .zip(self.tallies)
                .map(|(name, tally)| (name.to_lowercase().replace(' ', "_"), tally_json(tally)))
                .collect(),
        )
    }
}

impl fmt::Display for TokenScores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_heading(f)?;
        LEVELS.iter().zip(self.tallies).try_for_each(|(name, tally)| write_row(f, name, tally))
    }
}

pub fn evaluate_tokens(gold: Input, system: Input) -> Result<TokenScores> {
    let (mut gold, mut system, mut scores) =
        (Side::new(gold, true), Side::new(system, false), TokenScores::default());
    loop {
        let is_gold_behind = scores.gold.tokens.is_empty();
        let next = if is_gold_behind { gold.next()? } else { system.next()? };
        match next {
            Some(Entry::Parsed(sentence)) if is_gold_behind => scores.add_gold(&sentence)?,
            Some(Entry::Parsed(sentence)) => scores.add_system(&sentence)?,
            Some(Entry::Unparsed(place)) => {
                return Err(place.refusal("this sentence has no tokens to score"));
            }
            None => break,
        }
    }
    while let (true, Some(Entry::Parsed(sentence))) =
        (scores.system.tokens.is_empty(), system.next()?)
    {
        scores.add_system(&sentence)?;
    }
    match scores.gold.tokens.front().or(scores.system.tokens.front()) {
        Some(token) => Err(token
            .place
            .clone()
            .refusal("the other side ends before this sentence; both must hold the same text")),
        None if scores.tallies[0].gold == 0 => {
            Err(Error::Unusable("the gold file has no sentences to score against".into()))
        }
        None => Ok(scores),
    }
}
