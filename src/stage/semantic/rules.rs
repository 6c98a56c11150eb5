//! A user's own knowledge for `sem-parse`: case frames, weights and forbidden arcs.

use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::phrase::{Phrase, folded};
use crate::error::{Error, Place, Result, excerpt};
use crate::io::{decoded, tidy};
use crate::sentence::{Bunsetsu, Case, CaseLabel, Sentence};

const MOST_BYTES: u64 = 64 << 20;

/// An arc as rules see it.
pub struct Candidate<'a> {
    pub dependent: &'a Phrase,
    pub head: &'a Phrase,
    pub distance: usize,
    pub label: Option<CaseLabel>,
}

type Field = for<'a> fn(&Candidate<'a>) -> &'a [String];

enum Condition {
    Text(Field, Vec<String>),
    Label(Vec<Option<CaseLabel>>),
    Distance(RangeInclusive<usize>),
}

impl Condition {
    fn parse(word: &str) -> std::result::Result<Self, String> {
        let (key, value) = word.split_once('=').unwrap_or((word, ""));
        let values = || value.split('|');
        let field: Field = match key {
            _ if values().any(str::is_empty) => {
                return Err(format!("{} is not KEY=VALUE", excerpt(word)));
            }
            "dependent" => |arc| &arc.dependent.words,
            "head" => |arc| &arc.head.words,
            "dependent-pos" => |arc| &arc.dependent.tags,
            "head-pos" => |arc| &arc.head.tags,
            "particle" => |arc| &arc.dependent.particles,
            "case" => {
                let label = |name| match name {
                    "none" => Ok(None),
                    _ => CaseLabel::named(name).map(Some).ok_or_else(|| unknown_case(name)),
                };
                return values().map(label).collect::<std::result::Result<_, _>>().map(Self::Label);
            }
            "distance" => {
                let (least, most) = value.split_once('-').unwrap_or((value, value));
                let most = if most.is_empty() { Ok(usize::MAX) } else { most.parse() };
                return match (least.parse(), most) {
                    (Ok(least), Ok(most)) if least <= most => Ok(Self::Distance(least..=most)),
                    _ => Err(format!("the distance {} is not like 3, 2-5 or 6-", excerpt(value))),
                };
            }
            _ => {
                return Err(format!(
                    "no condition is named {}; there are dependent, head, dependent-pos, head-pos, \
                     particle, case and distance",
                    excerpt(key)
                ));
            }
        };
        Ok(Self::Text(field, values().map(folded).collect()))
    }

    fn holds(&self, arc: &Candidate<'_>) -> bool {
        match self {
            Self::Text(field, values) => field(arc).iter().any(|text| values.contains(text)),
            Self::Label(labels) => labels.contains(&arc.label),
            Self::Distance(range) => range.contains(&arc.distance),
        }
    }
}

fn unknown_case(name: &str) -> String {
    format!("no case is named {}; there are {}", excerpt(name), Case::NAMES.join(" "))
}

#[derive(Default)]
pub struct Rules {
    /// The cases that a predicate may have.
    frames: std::collections::HashMap<String, Vec<Case>>,
    /// What is added to the arcs that meet all the conditions; minus infinity forbids them.
    weights: Vec<(f64, Vec<Condition>)>,
}

impl Rules {
    pub fn open(path: &Path) -> Result<Self> {
        let name: Arc<str> = path.display().to_string().into();
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| {
            decoded(Box::new(file), "", None)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)
        });
        if read.map_err(Error::io(format!("cannot read the rules {name}")))? as u64 > MOST_BYTES {
            return Err(Place::file(&name).refusal("rules may take 64 MB at most"));
        }
        Self::read(&bytes, &name)
    }

    pub fn read(bytes: &[u8], name: &Arc<str>) -> Result<Self> {
        let mut rules = Self::default();
        for (line, number) in bytes.split(|&byte| byte == b'\n').zip(1..) {
            let (line, obstacle) = tidy(line);
            obstacle
                .map_or_else(|| rules.add(&line), |cause| Err(cause.to_string()))
                .map_err(|cause| Place::line(name, number).error(cause))?;
        }
        Ok(rules)
    }

    fn add(&mut self, line: &str) -> std::result::Result<(), String> {
        let words: Vec<_> =
            line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
        let (weight, conditions) = match &words[..] {
            [] => return Ok(()),
            ["frame", predicate, cases @ ..] => {
                let frame = self.frames.entry(folded(predicate)).or_default();
                for name in cases {
                    frame.push(Case::named(name).ok_or_else(|| unknown_case(name))?);
                }
                return Ok(());
            }
            ["forbid", conditions @ ..] if !conditions.is_empty() => {
                (f64::NEG_INFINITY, conditions)
            }
            ["weight", weight, conditions @ ..] if !conditions.is_empty() => {
                let number = weight.parse().ok().filter(|number: &f64| number.abs() <= 1e6);
                let cause = || {
                    format!(
                        "the weight {} is not a number from -1000000 to 1000000",
                        excerpt(weight)
                    )
                };
                (number.ok_or_else(cause)?, conditions)
            }
            _ => {
                return Err(format!(
                    "{} is not a rule; write `frame PREDICATE CASE…`, `weight NUMBER CONDITION…` or \
                     `forbid CONDITION…`",
                    excerpt(line.trim())
                ));
            }
        };
        let conditions = conditions.iter().map(|word| Condition::parse(word));
        self.weights.push((weight, conditions.collect::<std::result::Result<_, _>>()?));
        Ok(())
    }

    /// What the rules add to an arc's weight: minus infinity if they forbid it.
    pub fn weight(&self, arc: &Candidate<'_>) -> f64 {
        if let Some(CaseLabel { case, is_relative }) = arc.label {
            let predicate = if is_relative { arc.dependent } else { arc.head };
            // The last word has the longest form, so 勉強する goes before する.
            let frame = predicate.words.iter().rev().find_map(|word| self.frames.get(word));
            if frame.is_some_and(|frame| !frame.contains(&case)) {
                return f64::NEG_INFINITY;
            }
        }
        let applies =
            |(_, conditions): &&(f64, Vec<Condition>)| conditions.iter().all(|c| c.holds(arc));
        self.weights.iter().filter(applies).map(|rule| rule.0).sum()
    }
}

/// What some rules say of the arguments of one sentence.
pub struct Verdicts<'r> {
    rules: &'r Rules,
    phrases: Vec<Phrase>,
}

impl<'r> Verdicts<'r> {
    pub fn new(rules: &'r Rules, sentence: &Sentence<'_, Bunsetsu>) -> Self {
        let phrases = (0..sentence.units().len()).map(|unit| Phrase::of(sentence, unit));
        Self { rules, phrases: phrases.collect() }
    }

    /// An argument counts as a link from the earlier unit to the later. An unspoken one has no words.
    pub fn weight(&self, predicate: usize, case: Case, unit: Option<usize>) -> f32 {
        let (unspoken, is_relative) = (Phrase::default(), unit > Some(predicate));
        let mut ends =
            [unit.map_or(&unspoken, |unit| &self.phrases[unit]), &self.phrases[predicate]];
        ends.rotate_left(usize::from(is_relative));
        let distance = unit.map_or(0, |unit| unit.abs_diff(predicate));
        let label = Some(CaseLabel { case, is_relative });
        self.rules.weight(&Candidate { dependent: ends[0], head: ends[1], distance, label }) as f32
    }
}
