//! Scores a system's trees against gold ones.

mod bunsetsu;
mod cases;
mod page;
mod report;
mod scores;
mod side;
mod significance;
mod tags;
mod tally;
mod words;

pub use page::ErrorPage;
pub use report::Report;
pub use scores::Scores;

use crate::error::{Error, Result};
use crate::message::progress;
use crate::sentence::AnySentence;
use crate::stream::Input;
use side::{Entry, Side};
use significance::Comparison;

/// Scores a system's next sentence against the gold file's, or checks that both have ended.
fn score_next(
    scores: &mut Scores,
    gold: Option<&Entry<'_>>,
    system: Option<&Entry<'_>>,
    name: &str,
) -> Result<()> {
    let (entry, ended) = match (gold, system) {
        (Some(Entry::Parsed(gold)), Some(Entry::Parsed(system))) => {
            return scores.add(gold, system, None);
        }
        (Some(Entry::Parsed(gold)), Some(Entry::Unparsed(_))) => return scores.add_missed(gold),
        (Some(Entry::Unparsed(_)), Some(_)) | (None, None) => return Ok(()),
        (Some(gold), None) => (gold, name),
        (None, Some(system)) => (system, "the gold file"),
    };
    Err(entry
        .place()
        .refusal(format!("{ended} ends before this sentence; both must hold the same ones")))
}

/// Scores the analysis of the system's list that has the fewest mistakes.
fn score_best_analysis(
    oracle: &mut Scores,
    gold: &AnySentence<'_>,
    system: &AnySentence<'_>,
) -> Result<()> {
    let mut best = (u64::MAX, None);
    for rank in 0..system.listed_scores().len() {
        let mut scores = Scores::default();
        scores.add(gold, system, Some(rank))?;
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
            best = (mistakes, Some(rank));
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
        score_next(&mut scores, gold.as_ref(), system.as_ref(), "the system's output")?;
        if let Some(gold) = gold.as_ref().and_then(Entry::sentence) {
            let system = system.as_ref().and_then(Entry::sentence);
            if let Some(listed) = system.filter(|system| !system.listed_scores().is_empty()) {
                score_best_analysis(&mut oracle, gold, listed)?;
            }
            if let Some(page) = page.as_mut().filter(|_| scores.wrong_sentences() > wrong_before) {
                page.add(gold, system)?;
            }
        }
        if let Some((other, comparison)) = &mut other {
            score_next(
                &mut comparison.other,
                gold.as_ref(),
                other.next()?.as_ref(),
                "the --against file",
            )?;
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
