//! What an entry's note says: its readings, the best first, and its lemma.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::letters::{Script, folded, hiragana};
use super::vocabulary::{Listed, Seen};
use crate::model::lexicon::{MOST_READINGS, OR};

/// What speaks for each reading of a word or a stem: its votes in the corpus, and then its lowest cost, negated.
#[derive(Default)]
pub struct Merits<'a>(BTreeMap<&'a str, (u32, Option<i32>)>);

impl<'a> Merits<'a> {
    /// A token has two votes if it has one reading, and otherwise one for each. `ending` is cut from them.
    pub fn add_seen(&mut self, seen: &'a Seen, ending: &str, weight: u32) {
        for (readings, counts) in &seen.readings {
            let votes =
                counts.total().saturating_mul(weight * (2 - u32::from(readings.contains('/'))));
            for reading in readings.split('/').filter_map(|reading| reading.strip_suffix(ending)) {
                let own = &mut self.0.entry(reading).or_default().0;
                *own = own.saturating_add(votes);
            }
        }
    }

    pub fn add_listed(&mut self, line: &'a Listed, ending: &str) {
        if let Some(reading) = line.reading.strip_suffix(ending) {
            let own = &mut self.0.entry(reading).or_default().1;
            *own = (*own).max(Some(line.cost.saturating_neg()));
        }
    }

    /// The readings, the best first. One with kanji is only its writer's way to give none.
    pub fn ranked(self) -> Vec<&'a str> {
        let is_reading = |reading: &str| !reading.trim().is_empty() && !has_kanji(reading);
        let mut ranked = Vec::from_iter(self.0.into_iter().filter(|(own, _)| is_reading(own)));
        ranked.sort_by_key(|&(_, merit)| Reverse(merit));
        ranked.into_iter().map(|(reading, _)| reading).take(MOST_READINGS).collect()
    }
}

pub fn has_kanji(word: &str) -> bool {
    word.chars().any(|c| Script::of(c).is_kanji())
}

pub fn note(surface: &str, readings: &[&str], lemma: Option<&str>) -> String {
    let readings = match *readings {
        [_, _, ..] if has_kanji(surface) => {
            String::from_iter(readings.iter().map(|own| format!("{OR}{own}")))
        }
        [reading, ..] if !hiragana(surface).eq(folded(reading).chars()) => reading.into(),
        _ => String::new(),
    };
    let lemma = lemma.filter(|lemma| folded(lemma) != surface).map(|lemma| format!("\t{lemma}"));
    readings + &lemma.unwrap_or_default()
}
