//! A sentence as nodes and labelled arcs, which DOT and HTML draw.

use super::token::{surfaces, unit_texts};
use super::word_links;
use crate::sentence::{Head, LinkType, Sentence, Source, Stage, chunks};

/// A link that scores less than this is shown as doubtful.
const SURE_SCORE: f32 = 0.6;

pub struct Arc {
    pub dependent: usize,
    pub head: usize,
    pub label: String,
    /// `None` for a link that no model made.
    pub score: Option<f32>,
}

impl Arc {
    pub fn is_doubtful(&self) -> bool {
        self.score.is_some_and(|score| score < SURE_SCORE)
    }
}

pub struct Node {
    pub text: String,
    /// A tag, or `?` for a node whose link is open.
    pub note: String,
}

pub struct Diagram {
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
}

impl Diagram {
    /// The sentence's batch needs its fields.
    pub fn of(sentence: &Sentence<'_>) -> Self {
        let (batch, links) = (sentence.batch, sentence.links());
        let score = |unit: usize| {
            links.get(unit).filter(|_| batch.stage >= Stage::Partial).map(|link| link.score)
        };
        let texts = if links.is_empty() {
            surfaces(sentence).map(String::from).collect()
        } else {
            unit_texts(sentence)
        };
        let mut nodes: Vec<_> =
            texts.into_iter().map(|text| Node { text, note: String::new() }).collect();
        let mut arcs = Vec::new();
        match batch.source {
            Source::Columns => {
                for chunk in
                    chunks(sentence.fields().iter().map(|fields| fields.rest.of(&batch.text)))
                {
                    chunk.words.clone().for_each(|word| nodes[word].note = "…".into());
                    nodes[chunk.words.start].note = chunk.kind.into();
                }
            }
            Source::Conll => {
                for (word, link) in word_links(sentence).into_iter().enumerate() {
                    let is_open = link.head == Head::Unknown && !links.is_empty();
                    nodes[word].note = format!(
                        "{}{}",
                        sentence.fields()[word].pos.of(&batch.text),
                        if is_open { " ?" } else { "" }
                    );
                    arcs.extend(link.word().map(|head| Arc {
                        dependent: word,
                        head,
                        label: link.label.into(),
                        score: score(word),
                    }));
                }
            }
            _ => {
                for (unit, link) in links.iter().enumerate() {
                    let kind = Some(link.kind()).filter(|&kind| kind != LinkType::Dependency);
                    let parts = [
                        kind.map(|kind| char::from(kind.letter()).into()),
                        link.case().map(|label| label.to_string()),
                    ];
                    let label = parts.into_iter().flatten().collect::<Vec<String>>().join(" ");
                    match link.head() {
                        Some(head) => {
                            arcs.push(Arc { dependent: unit, head, label, score: score(unit) })
                        }
                        None if unit + 1 < links.len() => nodes[unit].note = "?".into(),
                        None => {
                            nodes[unit].note =
                                super::markup::doubt(*link).unwrap_or_default().into()
                        }
                    }
                }
            }
        }
        // A corpus may hold a head that is no node.
        arcs.retain(|arc| arc.head < nodes.len() && arc.head != arc.dependent);
        Self { nodes, arcs }
    }
}
