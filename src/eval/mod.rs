//! Scores a system's trees against gold ones.

mod bunsetsu;
mod cases;
mod page;
mod report;
mod scores;
mod significance;
mod tags;
mod tally;
mod words;

pub use page::ErrorPage;
pub use report::Report;
pub use scores::Scores;

use crate::error::{Error, Result};
use crate::format::restore_fields;
use crate::message::progress;
use crate::sentence::{Batch, Sentence};
use crate::stage::{Featurizer, adopt_gold_cases};
use crate::stream::{Batches, Input, OnError};
use significance::Comparison;

/// One side of the comparison, a sentence at a time.
struct Side {
    batches: Batches,
    batch: Batch,
    next: usize,
    featurizer: Featurizer,
    /// Whether to take the links that the text came with, even if a parser has been at it since.
    wants_gold: bool,
}

impl Side {
    fn new(mut input: Input, wants_gold: bool) -> Self {
        // A bad sentence must hold its place, or the sides would fall out of step.
        if input.recovery.on_error == OnError::Skip {
            input.recovery.on_error = OnError::Pass;
        }
        let (batch, next, featurizer) = Default::default();
        Self { batches: Batches::with_unparsed(input), batch, next, featurizer, wants_gold }
    }

    fn next(&mut self) -> Result<Option<Sentence<'_>>> {
        while self.next == self.batch.len() {
            let Some(batch) = self.batches.next() else { return Ok(None) };
            (self.batch, self.next) = (batch?, 0);
            if self.wants_gold {
                self.featurizer.adopt_gold(&mut self.batch)?;
                adopt_gold_cases(&mut self.batch);
            } else {
                self.featurizer.adopt_gold_if_unparsed(&mut self.batch)?;
            }
            restore_fields(&mut self.batch)?;
        }
        self.next += 1;
        Ok(Some(self.batch.sentence(self.next - 1)))
    }
}

/// Scores a system's next sentence against the gold file's, or checks that both have ended.
fn score_next(
    scores: &mut Scores,
    gold: Option<Sentence<'_>>,
    system: Option<Sentence<'_>>,
    name: &str,
) -> Result<()> {
    let (sentence, ended) = match (gold, system) {
        (Some(gold), Some(_)) if gold.batch.fault.is_some() => return Ok(()),
        (Some(gold), Some(system)) => return scores.add(&gold, &system, None),
        (None, None) => return Ok(()),
        (Some(gold), None) => (gold, name),
        (None, Some(system)) => (system, "the gold file"),
    };
    Err(sentence
        .place()
        .refusal(format!("{ended} ends before this sentence; both must hold the same ones")))
}

/// Scores the analysis of the system's list that has the fewest mistakes.
fn score_best_analysis(
    oracle: &mut Scores,
    gold: &Sentence<'_>,
    system: &Sentence<'_>,
) -> Result<()> {
    let mut best = (u64::MAX, None);
    for analysis in system.analyses() {
        let mut scores = Scores::default();
        scores.add(gold, system, Some(analysis.links))?;
        let words = &scores.words;
        let tallies = [
            scores.bunsetsu.arcs,
            scores.phrases.chunks,
            words.upos,
            words.xpos,
            words.unlabelled,
            words.labelled,
        ];
        let mistakes =
            tallies.iter().map(|tally| tally.gold + tally.system - 2 * tally.right).sum();
        if mistakes < best.0 {
            best = (mistakes, Some(analysis.links));
        }
    }
    oracle.add(gold, system, best.1)
}

/// Reads the inputs in step. They must hold the same sentences in the same order.
pub fn evaluate(
    gold: Input,
    system: Input,
    other: Option<Input>,
    mut page: Option<&mut ErrorPage>,
) -> Result<Report> {
    if page.is_none() {
        progress::start();
    }
    let (mut gold, mut system) = (Side::new(gold, true), Side::new(system, false));
    let mut other = other.map(|other| (Side::new(other, false), Comparison::default()));
    let (mut scores, mut oracle) = <(Scores, Scores)>::default();
    loop {
        let gold = gold.next()?;
        let (system, wrong_before) = (system.next()?, scores.wrong_sentences());
        progress::advance(1);
        score_next(&mut scores, gold, system, "the system's output")?;
        if let Some((gold, system)) =
            gold.zip(system).filter(|(_, system)| system.batch.lists.task.is_some())
        {
            score_best_analysis(&mut oracle, &gold, &system)?;
        }
        if let (Some(page), Some(gold), Some(system)) = (&mut page, &gold, &system)
            && scores.wrong_sentences() > wrong_before
        {
            page.add(gold, system)?;
        }
        if let Some((other, comparison)) = &mut other {
            score_next(&mut comparison.other, gold, other.next()?, "the --against file")?;
            let other_hits = std::mem::take(&mut comparison.other.last_hits);
            comparison.note(&std::mem::take(&mut scores.last_hits), &other_hits);
        }
        if gold.is_none() {
            break;
        }
    }
    if scores.sentence_count() == 0 {
        return Err(Error::Unusable("the gold file has no sentences to score against".into()));
    }
    let oracle = Some(oracle).filter(|oracle| oracle.sentence_count() == scores.sentence_count());
    Ok(Report { scores, oracle, comparison: other.map(|other| other.1) })
}
