//! Walks a system's sentences beside the gold ones. Japanese may be split into sentences differently:
//! each gold sentence is then held against the system's bunsetsu that start within its text.

use super::bunsetsu::Tree;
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
    /// What it has read beyond the gold sentences so far, and the last sentence of that.
    ahead: Tree,
    last: Option<(Place, String)>,
}

fn ended(name: &str, before: Place) -> Error {
    before.refusal(format!("{name} ends before this sentence; both must hold the same ones"))
}

impl System {
    pub fn new(input: Input, name: &'static str) -> Self {
        let (scores, oracle, ahead, last) = Default::default();
        Self { side: Side::new(input, false), name, scores, oracle, ahead, last }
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
        let gold_tree =
            if let AnySentence::Bunsetsu(gold) = gold { Some(Tree::new(gold, None)) } else { None };
        if self.ahead.text.is_empty() {
            let system =
                match self.side.next_with_text()?.ok_or_else(|| ended(self.name, gold.place()))? {
                    Entry::Parsed(system) => system,
                    Entry::Unparsed(_) => {
                        return self
                            .scores
                            .add_missed(gold)
                            .and_then(|()| draw(&self.scores, gold, None));
                    }
                };
            match (&gold_tree, &system) {
                (Some(tree), AnySentence::Bunsetsu(sentence))
                    if Tree::new(sentence, None).text != tree.text =>
                {
                    check_scorable(&system, None)?;
                    (self.ahead, self.last) = (
                        Tree::new(sentence, None),
                        Some((system.place(), system.joined_surfaces())),
                    );
                }
                _ => {
                    self.scores.add(gold, &system, None)?;
                    if !system.listed_scores().is_empty() {
                        self.oracle.add_best_analysis(gold, &system)?;
                    }
                    return draw(&self.scores, gold, Some(&system));
                }
            }
        }
        check_scorable(gold, None)?;
        let tree = gold_tree.unwrap_or_default();
        while tree.text.len() > self.ahead.text.len() && tree.text.starts_with(&self.ahead.text) {
            let Some(Entry::Parsed(any @ AnySentence::Bunsetsu(next))) =
                self.side.next_with_text()?
            else {
                break;
            };
            check_scorable(&any, None)?;
            self.ahead.append(Tree::new(&next, None));
            self.last = Some((any.place(), any.joined_surfaces()));
        }
        if let Some((place, text)) = self.last.as_ref().filter(|_| {
            !self.ahead.text.starts_with(&tree.text) || !matches!(gold, AnySentence::Bunsetsu(_))
        }) {
            return Err(mismatch(gold, place.clone(), text));
        }
        self.scores.last_hits =
            self.scores.bunsetsu.count(&tree, &self.ahead.take_start(tree.text.len()));
        draw(&self.scores, gold, self.side.current().as_ref())
    }

    /// Checks that it has no more text than the gold file had.
    pub fn finish(&mut self) -> Result<()> {
        let unmatched =
            self.last.take().filter(|_| !self.ahead.text.is_empty()).map(|(place, _)| place);
        match unmatched.map_or_else(
            || self.side.next_with_text().map(|next| next.map(|entry| entry.place())),
            |place| Ok(Some(place)),
        )? {
            Some(place) => Err(ended("the gold file", place)),
            None => Ok(()),
        }
    }
}
