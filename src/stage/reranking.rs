//! `rerank` as it acts on a batch.

use std::fmt::Write;

use super::faults::refuse_any;
use super::featurize::Featurizer;
use crate::error::Result;
use crate::format::{restore_any_tokens, retag};
use crate::model::{Model, Parser};
use crate::rerank::{Scorer, Weights};
use crate::sentence::{AnyBatch, AnySentence, Batch, ModelId, Taggable, Task};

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
pub fn prepare_lists(featurizer: &mut Featurizer, batch: &mut AnyBatch) -> Result<()> {
    restore_any_tokens(batch)?;
    if let AnyBatch::Bunsetsu(batch) = batch { featurizer.restore_atoms(batch) } else { Ok(()) }
}

#[derive(Default)]
pub struct Reranked {
    /// The rank that each sentence's winner had in its list.
    pub ranks: Vec<usize>,
    pub explanation: Option<String>,
}

pub const NO_LISTS: &str = "this sentence has no n-best list; put `comp-parse --nbest 20` or `seq-tag --nbest 20` in front";

impl RerankWorker {
    /// Makes the best of each list its sentence's analysis.
    pub fn rerank(
        &mut self,
        model: &Model,
        batch: &mut AnyBatch,
        settings: Reranking,
    ) -> Result<Reranked> {
        let Some(task) = batch.listed_task() else {
            return refuse_any(batch, NO_LISTS).map(|()| Reranked::default());
        };
        let Some(reranker) = model.rerankers.iter().find(|reranker| reranker.task == task) else {
            let cause = format!(
                "the model has no reranker for {}; `train-stream --task rerank` makes one",
                task.describe()
            );
            return refuse_any(batch, &cause).map(|()| Reranked::default());
        };
        if let Some(Parser::Bunsetsu(parts)) = &model.parser {
            self.featurizer.fold_lookalikes(parts.folds_lookalikes);
        }
        prepare_lists(&mut self.featurizer, batch)?;
        self.weights.take_if(|(key, _)| *key != (model.id, task));
        let (_, weights) =
            self.weights.get_or_insert_with(|| ((model.id, task), Weights::unpack(reranker)));
        let alpha = settings.alpha.unwrap_or(reranker.alpha);

        let (mut ranks, mut notes) = (Vec::new(), String::new());
        for sentence in batch.sentences() {
            let subtree_scores = self.scorer.subtree_scores(weights, task, &sentence);
            let interpolate =
                |(base, subtrees): (f32, f32)| alpha * subtrees + (1.0 - alpha) * base;
            let scores: Vec<_> =
                sentence.listed_scores().into_iter().zip(subtree_scores).map(interpolate).collect();
            let mut order = Vec::from_iter(0..scores.len());
            order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
            ranks.push(order[0]);
            if settings.explains {
                // The winner is held against the base model's choice, or if it is that, the runner-up.
                let rival = if order[0] == 0 { order.get(1).copied() } else { Some(0) };
                let reasons = rival.map(|rival| {
                    (rival, self.scorer.reasons(weights, task, &sentence, [order[0], rival]))
                });
                explain(&mut notes, &sentence, &scores, order[0], reasons, alpha);
            }
        }
        self.adopt(batch, task, &ranks);
        Ok(Reranked { ranks, explanation: settings.explains.then_some(notes) })
    }

    /// Gives each sentence the analysis with its rank, and drops the lists.
    fn adopt(&mut self, batch: &mut AnyBatch, task: Task, ranks: &[usize]) {
        let ranks = ranks.iter().copied();
        match batch {
            AnyBatch::Bunsetsu(Batch { analysis, .. }) => {
                analysis.trees.links = std::mem::take(&mut analysis.lists).chosen(ranks)
            }
            AnyBatch::Words(Batch { analysis, .. }) if task == Task::Parse => {
                analysis.links = std::mem::take(&mut analysis.lists).chosen(ranks)
            }
            AnyBatch::Words(batch) => self.adopt_tags(batch, ranks),
            AnyBatch::Tags(batch) => self.adopt_tags(batch, ranks),
        }
    }

    fn adopt_tags<K: Taggable>(
        &mut self,
        batch: &mut Batch<K>,
        ranks: impl Iterator<Item = usize>,
    ) {
        let lists = std::mem::take(batch.analysis.tag_lists_mut());
        retag(batch, &lists.sequences.chosen(ranks), &lists.names, &mut self.text);
    }
}

fn explain(
    out: &mut String,
    sentence: &AnySentence<'_>,
    scores: &[f32],
    best: usize,
    reasons: Option<(usize, Vec<(f32, String)>)>,
    alpha: f32,
) {
    let _ = writeln!(out, "# line {}: {}", sentence.line(), sentence.joined_surfaces());
    let Some((rival, reasons)) = reasons else { return *out += "the only analysis\n\n" };
    let base = sentence.listed_scores();
    let (count, lead) = (scores.len(), scores[best] - scores[rival]);
    let _ =
        writeln!(out, "analysis {} of {count} leads analysis {} by {lead:.3}", best + 1, rival + 1);
    let _ = writeln!(out, "{:+8.3}  the base model", (1.0 - alpha) * (base[best] - base[rival]));
    for (lead, subtree) in reasons.iter().take(REASONS) {
        let _ = writeln!(out, "{:+8.3}  {subtree}", alpha * lead);
    }
    if let Some(others @ [_, ..]) = reasons.get(REASONS..) {
        let lead: f32 = others.iter().map(|reason| alpha * reason.0).sum();
        let _ = writeln!(out, "{lead:+8.3}  {} other subtrees", others.len());
    }
    out.push('\n');
}
