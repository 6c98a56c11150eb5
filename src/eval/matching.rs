//! Walks a system's sentences beside the gold ones. The two may divide their text differently:
//! each gold sentence is then held against the system's bunsetsu or words that start within its text.

use super::ahead::Stretch;
use super::page::ErrorPage;
use super::scores::{Scores, check_scorable, mismatch};
use super::side::{Entry, Side};
use crate::error::{Error, Place, Result};
use crate::pipeline::Input;
use crate::sentence::AnySentence;

pub struct System {
    side: Side,
    name: &'static str,
    pub scores: Scores,
    /// Of the best analysis of each n-best list.
    pub oracle: Scores,
    /// What it has read beyond the gold sentences so far, with the place and the text of its last sentence.
    ahead: Option<(Stretch, Place, String)>,
}

fn ended(name: &str, before: Place) -> Error {
    before.refusal(format!("{name} ends before this sentence; both must hold the same ones"))
}

impl System {
    pub fn new(input: Input, name: &'static str) -> Self {
        let (scores, oracle, ahead) = Default::default();
        Self { side: Side::new(input, false), name, scores, oracle, ahead }
    }

    /// Scores the system's sentences that cover the next gold sentence, and draws that on the page
    /// if it is wrong.
    pub fn score(&mut self, gold: &Entry<'_>, page: Option<&mut ErrorPage>) -> Result<()> {
        let wrong_before = self.scores.wrong_sentences();
        let draw = |scores: &Scores, gold, system: Option<&AnySentence<'_>>| match page {
            Some(page) if scores.wrong_sentences() > wrong_before => page.add(gold, system),
            _ => Ok(()),
        };
        let gold = match gold {
            Entry::Parsed(gold) if gold.is_empty() => return Ok(()),
            Entry::Parsed(gold) => gold,
            Entry::Unparsed(place) => {
                return self
                    .side
                    .next_with_text()?
                    .map(drop)
                    .ok_or_else(|| ended(self.name, place.clone()));
            }
        };
        let gold_tree = Stretch::of(gold);
        let (mut ahead, mut place, mut text) = match self.ahead.take() {
            Some(ahead) => ahead,
            None => {
                let next =
                    self.side.next_with_text()?.ok_or_else(|| ended(self.name, gold.place()))?;
                let Entry::Parsed(system) = next else {
                    return self
                        .scores
                        .add_missed(gold)
                        .and_then(|()| draw(&self.scores, gold, None));
                };
                let is_alike = std::mem::discriminant(gold) == std::mem::discriminant(&system);
                let differs = |own: &Stretch| {
                    is_alike && Some(own.text()) != gold_tree.as_ref().map(Stretch::text)
                };
                let Some(ahead) = Stretch::of(&system).filter(differs) else {
                    self.scores.add(gold, &system, None)?;
                    if !system.listed_scores().is_empty() {
                        self.oracle.add_best_analysis(gold, &system)?;
                    }
                    return draw(&self.scores, gold, Some(&system));
                };
                check_scorable(&system, None)?;
                (ahead, system.place(), system.joined_surfaces())
            }
        };
        check_scorable(gold, None)?;
        let gold_text = gold_tree.as_ref().map_or("", Stretch::text);
        while gold_text.len() > ahead.text().len()
            && gold_text.starts_with(ahead.text())
            && let Some(Entry::Parsed(next)) = self.side.next_with_text()?
            && ahead.append(&next)
        {
            check_scorable(&next, None)?;
            (place, text) = (next.place(), next.joined_surfaces());
        }
        if !gold_tree.is_some_and(|tree| ahead.score_start(&tree, &mut self.scores)) {
            return Err(mismatch(gold, place, &text));
        }
        self.ahead = (!ahead.text().is_empty()).then_some((ahead, place, text));
        draw(&self.scores, gold, self.side.current().as_ref())
    }

    /// Checks that it has no more text than the gold file had.
    pub fn finish(&mut self) -> Result<()> {
        let unmatched = self.ahead.take().map(|(_, place, _)| place);
        match unmatched.map_or_else(
            || self.side.next_with_text().map(|next| next.map(|entry| entry.place())),
            |place| Ok(Some(place)),
        )? {
            Some(place) => Err(ended("the gold file", place)),
            None => Ok(()),
        }
    }
}
