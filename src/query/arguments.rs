//! The links that a request finds under `E:`.

use std::borrow::Cow;

use super::nodes::Nodes;
use super::request::{ENHANCED, Value};
use super::roles::{OBJECT, SUBJECT};
use crate::sentence::Argument;

pub fn is_role(label: &Value) -> bool {
    matches!(label, Value::Text(own) if matches!(own.strip_prefix(ENHANCED), Some(SUBJECT | OBJECT)))
}

fn fits(label: &Value, prefix: &str, own: &str) -> bool {
    match label {
        Value::Text(text) => text.strip_prefix(prefix) == Some(own),
        Value::Pattern(pattern) => pattern.is_match(&[prefix, own].concat()),
    }
}

impl Nodes<'_> {
    /// The dependent of each link from a node that has one of some labels, with its label's prefix and the rest.
    pub fn links_from<'n>(
        &'n self,
        head: usize,
        labels: &'n [Value],
    ) -> impl Iterator<Item = (usize, [&'n str; 2])> {
        labels.iter().flat_map(move |label| {
            let arguments: &[Argument<'_>] = match label {
                _ if is_role(label) => self.roles(head),
                _ if label.is_enhanced() => self.arguments(head),
                _ => &[],
            };
            let arguments =
                arguments.iter().filter_map(|own| Some((own.unit()?, [ENHANCED, &*own.label])));
            let of_tree =
                (!label.is_enhanced()).then(|| self.dependents(head)).into_iter().flatten();
            let of_tree = of_tree.flat_map(|node| {
                self.labels(node).into_iter().flatten().map(move |own| (node, ["", own]))
            });
            arguments.chain(of_tree).filter(|(_, [prefix, own])| fits(label, prefix, own))
        })
    }

    /// The label of the first such link between two ends, of which one that is `None` is any node.
    pub fn link_between<'n>(
        &'n self,
        ends: [Option<usize>; 2],
        labels: &'n [Value],
    ) -> Option<[&'n str; 2]> {
        let heads = ends[0].map_or(0..self.len(), |head| head..head + 1);
        let mut links = heads.flat_map(|head| self.links_from(head, labels));
        Some(links.find(|own| ends[1].is_none_or(|dependent| own.0 == dependent))?.1)
    }

    pub fn label_between<'n>(
        &'n self,
        ends: [Option<usize>; 2],
        labels: &'n [Value],
    ) -> Option<Cow<'n, str>> {
        self.link_between(ends, labels).map(|own| own.concat().into())
    }
}
