//! An n-best list in a JSON line.

use serde::{Deserialize, Serialize};

use crate::format::columns::retag::is_writable_tag;
use crate::sentence::{
    AnyBatch, Bunsetsu, Link, LinkType, Listed, Sentence, TagLists, Taggable, Task, WordLink,
    Words, label_number,
};

/// Besides its score, an analysis has one value for each unit or token under each of its keys.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct JsonAnalysis {
    score: f32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    heads: Vec<Option<u32>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    types: Vec<LinkType>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    link_scores: Vec<f32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    upos: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    xpos: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    chunks: Vec<String>,
}

fn tree<T: Copy>(
    Listed { items, score }: Listed<'_, T>,
    read: impl Fn(T) -> (Option<usize>, f32),
) -> JsonAnalysis {
    let (heads, link_scores) = items
        .iter()
        .map(|&link| read(link))
        .map(|(head, score)| (head.map(|head| head as u32), score))
        .unzip();
    JsonAnalysis { score, heads, link_scores, ..JsonAnalysis::default() }
}

pub fn of_bunsetsu(sentence: &Sentence<'_, Bunsetsu>) -> Vec<JsonAnalysis> {
    let analysis = |listed: Listed<'_, Link>| JsonAnalysis {
        types: listed.items.iter().map(|link| link.kind()).collect(),
        ..tree(listed, |link| (link.head(), link.score))
    };
    sentence.list().map(analysis).collect()
}

pub fn of_words(sentence: &Sentence<'_, Words>) -> Vec<JsonAnalysis> {
    let analysis = |listed: Listed<'_, WordLink>| JsonAnalysis {
        labels: listed.items.iter().map(|&link| sentence.label(link).into()).collect(),
        ..tree(listed, |link| (link.head(), link.score))
    };
    sentence.list().map(analysis).chain(of_tags(sentence)).collect()
}

pub fn of_tags<K: Taggable>(sentence: &Sentence<'_, K>) -> Vec<JsonAnalysis> {
    let lists = sentence.batch.analysis.tag_lists();
    let analysis = |Listed { items, score }: Listed<'_, u32>| {
        let mut json = JsonAnalysis { score, ..JsonAnalysis::default() };
        let tags = items.iter().map(|&tag| lists.name(tag));
        if K::TASK == Task::Chunk {
            json.chunks = tags.map(String::from).collect();
        } else {
            let columns = tags.map(|tag| tag.split_once('\t').unwrap_or((tag, "_")));
            (json.upos, json.xpos) = columns.map(|(upos, xpos)| (upos.into(), xpos.into())).unzip();
        }
        json
    };
    lists.sequences.of(sentence.index).map(analysis).collect()
}

pub fn task_of(list: &[JsonAnalysis]) -> Option<Task> {
    list.first().map(|first| match () {
        () if !first.chunks.is_empty() => Task::Chunk,
        () if !first.upos.is_empty() => Task::Pos,
        () => Task::Parse,
    })
}

pub const MISMATCH: &str = "each analysis of `nbest` must have one value for each unit or token, and heads within the sentence";
const UNWRITABLE: &str = "`nbest` has a tag or a label that its column cannot hold";

impl JsonAnalysis {
    /// Each unit's place, head and score.
    fn links(&self) -> impl Iterator<Item = (usize, Option<usize>, f32)> {
        self.heads.iter().enumerate().map(|(unit, head)| {
            (
                unit,
                head.map(|head| head as usize),
                self.link_scores.get(unit).copied().unwrap_or(0.0),
            )
        })
    }

    fn add_tags(
        &self,
        task: Task,
        lists: &mut TagLists,
        sentence: usize,
    ) -> Result<(), &'static str> {
        let tags = self.upos.iter().zip(&self.xpos).map(|(upos, xpos)| format!("{upos}\t{xpos}"));
        let tags: Vec<_> = tags.chain(self.chunks.iter().cloned()).collect();
        if !tags.iter().all(|tag| is_writable_tag(task, tag)) {
            return Err(UNWRITABLE);
        }
        lists.sequences.push(
            sentence,
            self.score,
            tags.iter().map(|tag| label_number(&mut lists.names, tag)),
        );
        lists.sequences.has_lost_gold = true;
        Ok(())
    }
}

/// Gives the batch's last sentence its list.
pub fn read_list(batch: &mut AnyBatch, list: &[JsonAnalysis]) -> Result<(), &'static str> {
    let sentence = batch.len() - 1;
    for json in list {
        match (&mut *batch, task_of(list)) {
            (AnyBatch::Bunsetsu(batch), Some(Task::Parse)) => {
                let link = |(unit, head, score)| {
                    Link::new(
                        head,
                        json.types.get::<usize>(unit).copied().unwrap_or_default(),
                        score,
                    )
                };
                batch.analysis.lists.push(sentence, json.score, json.links().map(link));
                batch.analysis.lists.has_lost_gold = true;
            }
            (AnyBatch::Words(batch), Some(Task::Parse)) => {
                if json
                    .labels
                    .iter()
                    .any(|label| label.is_empty() || label.contains(char::is_control))
                {
                    return Err(UNWRITABLE);
                }
                let Words { labels, lists, .. } = &mut batch.analysis;
                let links = json.links().map(|(unit, head, score)| {
                    let label =
                        label_number(labels, json.labels.get(unit).map_or("_", String::as_str));
                    head.map_or(WordLink::root(label, score), |head| {
                        WordLink::to_word(head, label, score)
                    })
                });
                lists.push(sentence, json.score, links);
                lists.has_lost_gold = true;
            }
            (AnyBatch::Words(batch), Some(Task::Pos)) => {
                json.add_tags(Task::Pos, &mut batch.analysis.tag_lists, sentence)?
            }
            (AnyBatch::Tags(batch), Some(Task::Chunk)) => {
                json.add_tags(Task::Chunk, &mut batch.analysis.lists, sentence)?
            }
            _ => return Err(MISMATCH),
        }
    }
    Ok(())
}
