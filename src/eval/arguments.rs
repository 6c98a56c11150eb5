//! Scores arguments. One is right if it has the gold label, and both its ends overlap the gold ones.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use serde_json::{Map, Value, json};

use super::report::{tally_json, write_heading, write_row};
use super::scores::mismatch;
use super::side::{Entry, Side};
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::format::named_links;
use crate::pipeline::Input;
use crate::sentence::{AnySentence, Argument};
use crate::stage::given_arguments;
use crate::term::WordTree;
use crate::tokenize::japanese::lexicon::folded;

#[derive(Default)]
pub struct ArgumentScores {
    pub all: Tally,
    /// Without subtypes.
    by_label: BTreeMap<String, Tally>,
}

/// Its text without white space, and each unit's bytes in that.
fn spans_of(sentence: &AnySentence<'_>) -> (String, Vec<Range<usize>>) {
    let units = match sentence {
        AnySentence::Bunsetsu(own) if !own.lacks_units() => own.unit_texts(),
        _ => sentence.surfaces().into_iter().map(String::from).collect(),
    };
    let (mut text, mut spans) = (String::new(), Vec::new());
    for unit in units {
        let start = text.len();
        text.extend(folded(&unit).split_whitespace());
        spans.push(start..text.len());
    }
    (text, spans)
}

/// A parser that only passes the gold tags through has found none.
fn arguments_of<'a>(sentence: &AnySentence<'a>, is_gold: bool) -> Vec<Argument<'a>> {
    sentence.arguments().unwrap_or_else(|| match sentence {
        AnySentence::Bunsetsu(own) if !is_gold && own.labelled_arguments().is_empty() => Vec::new(),
        AnySentence::Bunsetsu(own) => {
            given_arguments(sentence).unwrap_or_else(|| own.labelled_arguments())
        }
        AnySentence::Words(own) => given_arguments(sentence)
            .unwrap_or_else(|| WordTree::new(*own, named_links(own)).links_as_graph()),
        AnySentence::Tags(_) => Vec::new(),
    })
}

impl ArgumentScores {
    fn count(&mut self, label: &str, field: fn(&mut Tally) -> &mut u64) {
        let kind = label.split(':').next().unwrap_or(label);
        *field(&mut self.all) += 1;
        *field(self.by_label.entry(kind.into()).or_default()) += 1;
    }

    /// Unspoken arguments do not count.
    pub fn add(&mut self, gold: &AnySentence<'_>, system: Option<&AnySentence<'_>>) -> Result<()> {
        let (text, gold_spans) = spans_of(gold);
        let mut missed = Vec::from_iter(
            arguments_of(gold, true).into_iter().filter_map(|own| Some((own.unit()?, own))),
        );
        missed.iter().for_each(|(_, own)| self.count(&own.label, |tally| &mut tally.gold));
        let Some(system) = system else { return Ok(()) };
        let (other_text, spans) = spans_of(system);
        if text != other_text {
            return Err(mismatch(gold, system.place(), &system.joined_surfaces()));
        }
        let meets = |gold: usize, own: usize| {
            gold_spans[gold].start < spans[own].end && spans[own].start < gold_spans[gold].end
        };
        for (unit, own) in
            arguments_of(system, false).into_iter().filter_map(|own| Some((own.unit()?, own)))
        {
            self.count(&own.label, |tally| &mut tally.system);
            let is_same = |(filler, other): &(usize, Argument<'_>)| {
                meets(other.predicate, own.predicate)
                    && meets(*filler, unit)
                    && other.label == own.label
            };
            if let Some(at) = missed.iter().position(is_same) {
                missed.swap_remove(at);
                self.count(&own.label, |tally| &mut tally.right);
            }
        }
        Ok(())
    }

    pub fn to_json(&self) -> Value {
        let labels = self.by_label.iter().map(|(label, &tally)| (label.clone(), tally_json(tally)));
        json!({"arguments": tally_json(self.all), "by_label": Map::from_iter(labels)})
    }
}

impl fmt::Display for ArgumentScores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_heading(f)?;
        write_row(f, "arguments", self.all)?;
        self.by_label
            .iter()
            .try_for_each(|(label, &tally)| write_row(f, &format!("  {label}"), tally))
    }
}

pub fn evaluate_arguments(gold: Input, system: Input) -> Result<ArgumentScores> {
    let (mut gold, mut system) = (Side::new(gold, false), Side::new(system, false));
    let mut scores = ArgumentScores::default();
    loop {
        match (gold.next_with_text()?, system.next_with_text()?) {
            (Some(Entry::Parsed(gold)), Some(Entry::Parsed(system))) => {
                scores.add(&gold, Some(&system))?
            }
            (Some(Entry::Parsed(gold)), Some(Entry::Unparsed(_))) => scores.add(&gold, None)?,
            (Some(Entry::Unparsed(_)), Some(_)) => {}
            (Some(own), None) | (None, Some(own)) => {
                return Err(own
                    .place()
                    .refusal("the other side lacks this sentence; both must hold the same ones"));
            }
            (None, None) if scores.all.gold == 0 => {
                return Err(Error::Unusable(
                    "the gold file has no arguments to score against".into(),
                ));
            }
            (None, None) => return Ok(scores),
        }
    }
}
