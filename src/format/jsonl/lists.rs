//! An n-best list in a JSON line.

use serde::{Deserialize, Serialize};

use crate::format::is_writable_tag;
use crate::sentence::{Analysis, Batch, Link, LinkType, Sentence, Source, Task, label_number};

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

pub fn write_list(sentence: &Sentence<'_>) -> Vec<JsonAnalysis> {
    let analysis = |Analysis { links, score }| {
        let mut json = JsonAnalysis { score, ..JsonAnalysis::default() };
        let labels = links.iter().map(|&link| sentence.label(link));
        match sentence.batch.lists.task {
            Some(Task::Chunk) => json.chunks = labels.map(String::from).collect(),
            Some(Task::Pos) => {
                let columns = labels.map(|tag| tag.split_once('\t').unwrap_or((tag, "_")));
                (json.upos, json.xpos) =
                    columns.map(|(upos, xpos)| (upos.into(), xpos.into())).unzip();
            }
            _ => {
                json.heads = links.iter().map(|link| link.head().map(|head| head as u32)).collect();
                json.link_scores = links.iter().map(|link| link.score).collect();
                match sentence.batch.source {
                    Source::Conll => json.labels = labels.map(String::from).collect(),
                    _ => json.types = links.iter().map(|link| link.kind()).collect(),
                }
            }
        }
        json
    };
    sentence.analyses().map(analysis).collect()
}

pub fn task_of(list: &[JsonAnalysis]) -> Option<Task> {
    list.first().map(|first| match () {
        () if !first.chunks.is_empty() => Task::Chunk,
        () if !first.upos.is_empty() => Task::Pos,
        () => Task::Parse,
    })
}

/// Gives the batch's last sentence its list.
pub fn read_list(batch: &mut Batch, list: &[JsonAnalysis]) -> Result<(), &'static str> {
    for json in list {
        let (source, labels) = (batch.source, &mut batch.labels);
        let tags = json.upos.iter().zip(&json.xpos).map(|(upos, xpos)| format!("{upos}\t{xpos}"));
        let tags: Vec<_> = tags.chain(json.chunks.iter().cloned()).collect();
        if !tags.iter().all(|tag| is_writable_tag(source, tag))
            || json.labels.iter().any(|label| label.is_empty() || label.contains(char::is_control))
        {
            return Err("`nbest` has a tag or a label that its column cannot hold");
        }
        let mut links: Vec<_> =
            tags.iter().map(|tag| Link::tag(label_number(labels, tag))).collect();
        for (unit, head) in json.heads.iter().enumerate() {
            let (head, score) = (
                head.map(|head| head as usize),
                json.link_scores.get(unit).copied().unwrap_or(0.0),
            );
            links.push(if source == Source::Conll {
                let label = label_number(labels, json.labels.get(unit).map_or("_", String::as_str));
                head.map_or(Link::root(label, score), |head| Link::to_word(head, label, score))
            } else {
                Link::new(head, json.types.get(unit).copied().unwrap_or_default(), score)
            });
        }
        batch.lists.push(batch.len() - 1, json.score, links);
    }
    batch.lists.has_lost_gold = true;
    Ok(())
}
