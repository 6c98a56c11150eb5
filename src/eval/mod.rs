//! Scores a system's trees against gold ones.

mod ahead;
mod arguments;
mod attachment;
mod bunsetsu;
mod cases;
mod entity_spans;
mod matching;
mod page;
mod report;
mod scores;
mod side;
mod significance;
mod tags;
mod tally;
mod tokens;

pub use arguments::{ArgumentScores, evaluate_arguments};
pub use entity_spans::{EntityScores, evaluate_entities};
pub use page::ErrorPage;
pub use report::Report;
pub use scores::Scores;
pub use tally::Tally;
pub use tokens::{TokenScores, evaluate_tokens};

use crate::error::{Error, Result};
use crate::message::progress;
use crate::pipeline::Input;
use matching::System;
use side::Side;
use significance::Comparison;

/// Reads the inputs in step. They must hold the same text in the same order.
pub fn evaluate(
    gold: Input,
    system: Input,
    other: Option<Input>,
    mut page: Option<&mut ErrorPage>,
) -> Result<Report> {
    if page.is_none() {
        progress::start();
    }
    let (mut gold, mut system) =
        (Side::new(gold, true), System::new(system, "the system's output"));
    let mut other =
        other.map(|other| (System::new(other, "the --against file"), Comparison::default()));
    while let Some(gold) = gold.next()? {
        progress::advance(1);
        system.score(&gold, page.as_deref_mut())?;
        if let Some((other, comparison)) = &mut other {
            other.score(&gold, None)?;
            comparison.note(
                &std::mem::take(&mut system.scores.last_hits),
                &std::mem::take(&mut other.scores.last_hits),
            );
        }
    }
    system.finish()?;
    other.iter_mut().try_for_each(|(other, _)| other.finish())?;
    let System { scores, oracle, .. } = system;
    if scores.sentence_count() == 0 {
        return Err(Error::Unusable("the gold file has no sentences to score against".into()));
    }
    let oracle = Some(oracle).filter(|oracle| oracle.sentence_count() == scores.sentence_count());
    let comparison = other.map(|(other, mut comparison)| {
        comparison.other = other.scores;
        comparison
    });
    Ok(Report { scores, oracle, comparison })
}
