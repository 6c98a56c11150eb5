//! `train-stream --task rerank`: from n-best lists with their gold, to a reranker.

use super::mistakes::mistakes;
use crate::error::{Error, Result};
use crate::message::{print, progress};
use crate::model::{Model, Reranker};
use crate::rerank::learn::{Filters, Lessons, OutOfMemory};
use crate::sentence::{AnyBatch, Task};
use crate::stage::{Featurizer, NO_LISTS, RerankWorker, Reranking, prepare_lists};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct RerankSettings {
    pub min_frequency: Option<u32>,
    pub min_size: Option<u8>,
    pub max_size: Option<u8>,
    pub min_chi_square: Option<f64>,
    pub sigma: Option<f64>,
    pub max_subtrees: Option<usize>,
    pub max_memory: Option<u32>,
}

/// The task of a batch's lists, which have their gold. `None` if its sentences are empty.
fn task_of(batch: &AnyBatch) -> Result<Option<Task>> {
    let Some(first) = batch.first_with_tokens() else { return Ok(None) };
    match batch.listed() {
        Some((task, false)) => Ok(Some(task)),
        Some(_) => Err(first
            .place()
            .refusal("lists in JSON lines no longer have their gold; give them as a stream")),
        None => Err(first.place().refusal(NO_LISTS)),
    }
}

/// Adds the reranker to `model`, and gives the number of lists that it learned from.
pub fn train(
    model: &mut Model,
    batches: impl Iterator<Item = Result<AnyBatch>>,
    settings: RerankSettings,
) -> Result<u64> {
    let megabytes = settings.max_memory.unwrap_or(4000);
    let out_of_memory = |OutOfMemory| {
        Error::Unusable(format!(
            "the lists and their subtrees need more than {megabytes} MB; raise --max-memory or \
             --min-frequency, or lower --max-size or --nbest"
        ))
    };
    let (mut featurizer, mut state) = (Featurizer::default(), None);
    let (mut used, mut without_gold, mut without_choice) = (0, 0, 0);
    for batch in batches {
        let mut batch = batch?;
        let Some(task) = task_of(&batch)? else { continue };
        prepare_lists(&mut featurizer, &mut batch)?;
        let (known, lessons) =
            state.get_or_insert_with(|| (task, Lessons::new(task, megabytes as usize * 1_000_000)));
        if *known != task || !model.admit(batch.learned_tag_set()) {
            return Err(batch
                .sentence(0)
                .place()
                .refusal("one reranker cannot learn lists of several kinds"));
        }
        for sentence in batch.sentences() {
            progress::advance(1);
            *match mistakes(task, &sentence) {
                None => &mut without_gold,
                Some(mistakes) if lessons.add(&sentence, &mistakes).map_err(out_of_memory)? => {
                    &mut used
                }
                Some(_) => &mut without_choice,
            } += 1;
        }
    }
    print(format_args!(
        "lists: {used} used, {without_choice} with equally good analyses, {without_gold} without gold"
    ));
    let Some((task, lessons)) = state.filter(|_| used > 0) else {
        return Err(Error::Unusable(
            "no list has gold that prefers one of its analyses; scripts/jackknife makes such lists"
                .into(),
        ));
    };
    let most_nodes = settings.max_size.unwrap_or(match task {
        Task::Chunk => 5,
        _ if model.tag_sets.iter().all(|tag_set| tag_set.is_japanese()) => 3,
        _ => 4,
    });
    let filters = Filters {
        frequency: settings.min_frequency.unwrap_or(4),
        sizes: settings.min_size.unwrap_or(2.min(most_nodes)).into()..=most_nodes.into(),
        chi_square: settings.min_chi_square.unwrap_or(0.0),
    };
    let deviation = settings.sigma.unwrap_or(0.2).max(1e-6);
    let outcome = lessons
        .learn(&filters, deviation, settings.max_subtrees.unwrap_or(usize::MAX))
        .map_err(out_of_memory)?;
    let Reranker { subtrees, alpha, .. } = &outcome.reranker;
    let kept = subtrees.len() / Reranker::RECORD_BYTES;
    print(format_args!(
        "subtrees: {} passed the filters, {kept} are in the model; alpha is {alpha:.2}",
        outcome.mined
    ));
    model.rerankers.retain(|other| other.task != task);
    model.rerankers.push(outcome.reranker);
    Ok(used)
}

/// Counts the mistakes in held-out lists, before and after reranking.
pub fn score_dev(model: &Model, dev: Vec<AnyBatch>) -> Result<String> {
    let (mut worker, mut totals) = (RerankWorker::default(), [0.0; 3]);
    for mut batch in dev {
        let Some(task) = task_of(&batch)? else { continue };
        let counts: Vec<_> = batch.sentences().map(|sentence| mistakes(task, &sentence)).collect();
        let ranks =
            worker.rerank(model, &mut batch, Reranking { alpha: None, explains: false })?.ranks;
        for (counts, rank) in
            counts.into_iter().zip(ranks).filter_map(|(counts, rank)| Some((counts?, rank)))
        {
            let fewest = counts.iter().copied().fold(f32::MAX, f32::min);
            totals
                .iter_mut()
                .zip([counts[0], counts[rank], fewest])
                .for_each(|(total, more)| *total += f64::from(more));
        }
    }
    let [before, after, fewest] = totals;
    Ok(format!("dev mistakes: {before} before reranking, {after} after, {fewest} at best"))
}
