//! A sentence as nodes and labelled arcs, which DOT and HTML draw.

use std::collections::HashSet;

use crate::format::columns::conll::named_links;
use crate::format::entities::text_of_entity;
use crate::format::japanese::markup::doubt;
use crate::sentence::{
    Argument, Bunsetsu, Chunk, Head, Kind, LinkType, Sentence, Stage, Tags, Words, chunks,
};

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

#[derive(Default)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
}

impl Diagram {
    fn of_texts(texts: impl IntoIterator<Item: Into<String>>) -> Self {
        let node = |text: _| Node { text: Into::into(text), note: String::new() };
        Self { nodes: texts.into_iter().map(node).collect(), arcs: Vec::new() }
    }

    /// Notes each entity under the node in which it starts.
    fn with_entities<K: Kind>(
        mut self,
        sentence: &Sentence<'_, K>,
        node_of: impl Fn(usize) -> usize,
    ) -> Self {
        for Chunk { words, kind } in sentence.entities().into_iter().flatten() {
            let note = &mut self.nodes[node_of(words.start)].note;
            *note = format!("{note} {kind}:{}", text_of_entity(K::any(*sentence), words))
                .trim_start()
                .into();
        }
        self
    }

    /// The same nodes, with the arguments that no link of the tree joins to their predicate.
    pub fn of_added(mut self, arguments: &[Argument<'_>]) -> Self {
        let ends = |a: usize, b: usize| (a.min(b), a.max(b));
        let linked =
            HashSet::<_>::from_iter(self.arcs.drain(..).map(|arc| ends(arc.dependent, arc.head)));
        for own in arguments.iter().filter(|own| own.is_of_predicate()) {
            let (head, label) = (own.predicate, own.label.to_string());
            if let Some(dependent) = own.unit().filter(|&unit| !linked.contains(&ends(unit, head)))
            {
                self.add(Arc { dependent, head, label, score: None });
            }
        }
        self
    }

    fn add(&mut self, arc: Arc) {
        // A corpus may hold a head that is no node.
        if arc.head < self.nodes.len() && arc.head != arc.dependent {
            self.arcs.push(arc);
        }
    }
}

pub trait Drawable: Kind {
    /// The sentence's batch needs its tokens.
    fn diagram(sentence: &Sentence<'_, Self>) -> Diagram;
}

impl Drawable for Bunsetsu {
    fn diagram(sentence: &Sentence<'_, Self>) -> Diagram {
        let links = sentence.links();
        if links.is_empty() {
            return Diagram::of_texts(sentence.surfaces()).with_entities(sentence, |token| token);
        }
        let mut diagram = Diagram::of_texts(sentence.unit_texts());
        for (unit, link) in links.iter().enumerate() {
            let kind = Some(link.kind()).filter(|&kind| kind != LinkType::Dependency);
            let parts = [
                kind.map(|kind| char::from(kind.letter()).into()),
                link.case().map(|label| label.to_string()),
            ];
            let label = parts.into_iter().flatten().collect::<Vec<String>>().join(" ");
            let score = (sentence.batch.stage >= Stage::Partial).then_some(link.score);
            match link.head() {
                Some(head) => diagram.add(Arc { dependent: unit, head, label, score }),
                None if unit + 1 < links.len() => diagram.nodes[unit].note = "?".into(),
                None => diagram.nodes[unit].note = doubt(*link).unwrap_or_default().into(),
            }
        }
        diagram.with_entities(sentence, |token| {
            sentence.units().partition_point(|unit| unit.start as usize <= token) - 1
        })
    }
}

impl Drawable for Words {
    fn diagram(sentence: &Sentence<'_, Self>) -> Diagram {
        let (mut diagram, links) = (Diagram::of_texts(sentence.surfaces()), sentence.links());
        for (word, link) in named_links(sentence).into_iter().enumerate() {
            let mark = if link.head == Head::Unknown && !links.is_empty() { " ?" } else { "" };
            diagram.nodes[word].note =
                format!("{}{mark}", sentence.value(sentence.tokens()[word].upos));
            if let Some(head) = link.word() {
                let parsed = links.get(word).filter(|_| sentence.batch.stage >= Stage::Partial);
                diagram.add(Arc {
                    dependent: word,
                    head,
                    label: link.label.into(),
                    score: parsed.map(|link| link.score),
                });
            }
        }
        diagram.with_entities(sentence, |word| word)
    }
}

impl Drawable for Tags {
    fn diagram(sentence: &Sentence<'_, Self>) -> Diagram {
        let mut diagram = Diagram::of_texts(sentence.surfaces());
        for chunk in chunks(sentence.tags(None)) {
            chunk.words.clone().for_each(|word| diagram.nodes[word].note = "…".into());
            diagram.nodes[chunk.words.start].note = chunk.kind.into();
        }
        diagram.with_entities(sentence, |word| word)
    }
}
