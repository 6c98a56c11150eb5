//! `rerank` as it acts on a batch.

use std::fmt::Write;

use super::{Featurizer, refuse};
use crate::error::Result;
use crate::format::{plain_text, restore_fields, retag};
use crate::model::Model;
use crate::rerank::{Scorer, Weights};
use crate::sentence::{Analysis, Batch, ModelId, Sentence, Task};

/// How many subtrees an explanation shows.
const REASONS: usize = 6;

#[derive(Clone, Copy)]
pub struct Reranking {
    /// In place of the model's.
    pub alpha: Option<f32>,
    pub explains: bool,
}

#[derive(Default)]
pub struct RerankWorker {
    weights: Option<((ModelId, Task), Weights)>,
    scorer: Scorer,
    featurizer: Featurizer,
    text: String,
}

/// Gives a batch of lists what their trees are made from.
pub fn prepare_lists(featurizer: &mut Featurizer, batch: &mut Batch) -> Result<()> {
    restore_fields(batch)?;
    if batch.source.is_japanese() { featurizer.restore_atoms(batch) } else { Ok(()) }
}

pub const NO_LISTS: &str = "this sentence has no n-best list; put `comp-parse --nbest 20` or `seq-tag --nbest 20` in front";

impl RerankWorker {
    /// Makes the best of each list its sentence's analysis, and gives the rank that each had.
    pub fn rerank(
        &mut self,
        model: &Model,
        batch: &mut Batch,
        settings: Reranking,
    ) -> Result<Vec<usize>> {
        let Some(task) = batch.lists.task else {
            return refuse(batch, NO_LISTS).map(|()| Vec::new());
        };
        let Some(reranker) = model.rerankers.iter().find(|reranker| reranker.task == task) else {
            let cause = format!(
                "the model has no reranker for {}; `train-stream --task rerank` makes one",
                task.describe()
            );
            return refuse(batch, &cause).map(|()| Vec::new());
        };
        prepare_lists(&mut self.featurizer, batch)?;
        self.weights.take_if(|(key, _)| *key != (model.id, task));
        let (_, weights) =
            self.weights.get_or_insert_with(|| ((model.id, task), Weights::unpack(reranker)));
        let alpha = settings.alpha.unwrap_or(reranker.alpha);

        let (mut ranks, mut chosen, mut notes) = (Vec::new(), Vec::new(), String::new());
        for sentence in batch.sentences() {
            let subtree_scores = self.scorer.subtree_scores(weights, task, &sentence);
            let interpolate = |(analysis, subtrees): (Analysis<'_>, f32)| {
                alpha * subtrees + (1.0 - alpha) * analysis.score
            };
            let scores: Vec<_> = sentence.analyses().zip(subtree_scores).map(interpolate).collect();
            let mut order = Vec::from_iter(0..scores.len());
            order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
            ranks.push(order[0]);
            chosen
                .extend(sentence.analyses().nth(order[0]).into_iter().flat_map(|best| best.links));
            if settings.explains {
                // The winner is held against the base model's choice, or if it is that, the runner-up.
                let rival = if order[0] == 0 { order.get(1).copied() } else { Some(0) };
                let reasons = rival.map(|rival| {
                    (rival, self.scorer.reasons(weights, task, &sentence, [order[0], rival]))
                });
                explain(&mut notes, &sentence, &scores, order[0], reasons, alpha);
            }
        }
        batch.lists.clear();
        if task == Task::Parse {
            batch.links = chosen;
        } else {
            let labels = std::mem::take(&mut batch.labels);
            retag(
                batch,
                |token| labels.get(chosen[token].label() as usize).map_or("_", String::as_str),
                &mut self.text,
            );
        }
        batch.explanation = settings.explains.then_some(notes);
        Ok(ranks)
    }
}

fn explain(
    out: &mut String,
    sentence: &Sentence<'_>,
    scores: &[f32],
    best: usize,
    reasons: Option<(usize, Vec<(f32, String)>)>,
    alpha: f32,
) {
    let _ = writeln!(out, "# line {}: {}", sentence.line(), plain_text(sentence));
    let Some((rival, reasons)) = reasons else { return *out += "the only analysis\n\n" };
    let base = |rank| sentence.analyses().nth(rank).map_or(0.0, |analysis| analysis.score);
    let (count, lead) = (scores.len(), scores[best] - scores[rival]);
    let _ =
        writeln!(out, "analysis {} of {count} leads analysis {} by {lead:.3}", best + 1, rival + 1);
    let _ = writeln!(out, "{:+8.3}  the base model", (1.0 - alpha) * (base(best) - base(rival)));
    for (lead, subtree) in reasons.iter().take(REASONS) {
        let _ = writeln!(out, "{:+8.3}  {subtree}", alpha * lead);
    }
    if let Some(others @ [_, ..]) = reasons.get(REASONS..) {
        let lead: f32 = others.iter().map(|reason| alpha * reason.0).sum();
        let _ = writeln!(out, "{lead:+8.3}  {} other subtrees", others.len());
    }
    out.push('\n');
}
