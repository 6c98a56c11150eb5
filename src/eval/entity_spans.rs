//! Scores named entities. One is its kind and its span of characters, white space aside, counted through
//! the whole input, so the two sides may have other tokens and sentences.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::ops::Range;

use serde_json::{Map, Value, json};

use super::report::{tally_json, write_heading, write_row};
use super::side::{Entry, Side};
use super::tally::Tally;
use crate::error::{Error, Result, excerpt};
use crate::format::entities_of;
use crate::pipeline::{Columns, Input};
use crate::sentence::AnySentence;
use crate::tokenize::japanese::lexicon::folded;

const GOLD: usize = 0;
const SYSTEM: usize = 1;

#[derive(Default)]
pub struct EntityScores {
    pub all: Tally,
    by_kind: BTreeMap<String, Tally>,
    /// How many bytes of text each side has had.
    ends: [usize; 2],
    /// The text and the entities of the side that is ahead, which the other has not reached yet.
    text: String,
    waiting: VecDeque<(Range<usize>, String)>,
}

impl EntityScores {
    pub fn add_pair(&mut self, gold: &AnySentence<'_>, system: &AnySentence<'_>) -> Result<()> {
        self.add(GOLD, gold).and_then(|()| self.add(SYSTEM, system))
    }

    /// The side must not be ahead of the other.
    fn add(&mut self, side: usize, sentence: &AnySentence<'_>) -> Result<()> {
        let (mut text, mut starts) = (String::new(), vec![self.ends[side]]);
        for surface in sentence.surfaces() {
            text.extend(folded(&surface).split_whitespace());
            starts.push(self.ends[side] + text.len());
        }
        self.ends[side] += text.len();
        let rest = self.text.strip_prefix(&text).or_else(|| text.strip_prefix(&self.text));
        self.text = rest.map(String::from).ok_or_else(|| {
            sentence.place().refusal(format!(
                "{} stands here where the other side has {}; both must hold the same text",
                excerpt(&text),
                excerpt(&self.text)
            ))
        })?;
        for entity in entities_of(sentence) {
            let own =
                (starts[entity.words.start]..starts[entity.words.end], entity.kind.to_owned());
            while self.waiting.front().is_some_and(|other| {
                other.0.start < own.0.start && own.0.start < self.ends[1 - side]
            }) {
                self.waiting.pop_front();
            }
            let is_right = self.waiting.front() == Some(&own);
            for tally in [&mut self.all, self.by_kind.entry(own.1.clone()).or_default()] {
                *[&mut tally.gold, &mut tally.system][side] += 1;
                tally.right += u64::from(is_right);
            }
            self.waiting.extend((own.0.start >= self.ends[1 - side]).then_some(own));
        }
        Ok(())
    }

    pub fn to_json(&self) -> Value {
        let kinds = self.by_kind.iter().map(|(kind, &tally)| (kind.clone(), tally_json(tally)));
        json!({"entities": tally_json(self.all), "by_type": Map::from_iter(kinds)})
    }
}

impl fmt::Display for EntityScores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_heading(f)?;
        write_row(f, "entities", self.all)?;
        self.by_kind.iter().try_for_each(|(kind, &tally)| write_row(f, &format!("  {kind}"), tally))
    }
}

pub fn evaluate_entities(mut gold: Input, mut system: Input) -> Result<EntityScores> {
    (gold.settings.columns, system.settings.columns) = (Columns::Words, Columns::Words);
    let (mut sides, mut scores) =
        ([Side::new(gold, false), Side::new(system, false)], EntityScores::default());
    let mut last_place = None;
    loop {
        let side = if scores.ends[GOLD] <= scores.ends[SYSTEM] { GOLD } else { SYSTEM };
        match sides[side].next_with_text()? {
            Some(Entry::Parsed(sentence)) => {
                scores.add(side, &sentence)?;
                last_place = Some(sentence.place());
            }
            Some(Entry::Unparsed(place)) => {
                return Err(place.refusal("this sentence has no tokens to score"));
            }
            None => break,
        }
    }
    let unmatched = match scores.text.is_empty() {
        true => sides[SYSTEM].next_with_text()?.map(|entry| entry.place()),
        false => last_place,
    };
    match unmatched {
        Some(place) => {
            Err(place.refusal("one side ends at this sentence; both must hold the same text"))
        }
        None if scores.all.gold == 0 => {
            Err(Error::Unusable("the gold file has no entities to score against".into()))
        }
        None => Ok(scores),
    }
}
