//! What is printed of each match, such as `V.lemma,O.subtree,meta.id`.

use std::borrow::Cow;

use super::feature::Feature;
use super::matcher::Match;
use super::nodes::Nodes;
use super::plan::{Needs, Query};
use super::request::{Name, NamedLink, Request};
use super::scanner::{Mistake, Result, Scanner};
use crate::error::quoted_list;

#[derive(Clone, Debug)]
enum Column {
    Meta(String),
    /// The node that it names in each of the requests that `or` joins.
    Node(Vec<Option<Name>>, Feature),
    /// The same of a link, whose label is wanted.
    Link(Vec<Option<NamedLink>>),
}

#[derive(Clone, Debug)]
pub struct Columns {
    pub titles: Vec<String>,
    columns: Vec<Column>,
}

fn column(scanner: &mut Scanner<'_>, query: &Query) -> Result<Column> {
    let at = scanner.next_at();
    let Some(name) = scanner.name() else {
        return scanner.mistake("a column is due here, such as `V.lemma` or `meta.id`");
    };
    let has_feature = scanner.take(".");
    if name == "meta" && has_feature {
        return scanner.field().map(Column::Meta);
    }
    let requests = || query.alternatives.iter().map(|own| &own.request);
    let link = |request: &Request| request.links.iter().find(|link| link.name == name).cloned();
    let nodes = Vec::from_iter(requests().map(|request| {
        request
            .nodes
            .iter()
            .position(|node| node == name)
            .or(link(request).map(|own| own.dependent))
    }));
    if nodes.iter().all(Option::is_none) {
        let known = quoted_list(
            requests()
                .take(1)
                .flat_map(|request| &request.nodes)
                .map(String::as_str)
                .chain(["meta"]),
        );
        return Err(Mistake {
            at,
            hint: format!("the pattern has no node `{name}`; there are {known}"),
        });
    }
    let (is_link, at) = (requests().any(|request| link(request).is_some()), scanner.next_at());
    let feature = match has_feature.then(|| scanner.name().unwrap_or_default()) {
        None | Some("label") if is_link => return Ok(Column::Link(requests().map(link).collect())),
        Some(_) if is_link => Err("a link has only its `label`".into()),
        name => Feature::named(name.unwrap_or("form")),
    };
    Ok(Column::Node(nodes, feature.map_err(|hint| Mistake { at, hint })?))
}

impl Columns {
    /// The error shows the mistake, with a caret under it.
    pub fn new(text: &str, query: &Query) -> std::result::Result<Self, String> {
        let (mut scanner, mut all) =
            (Scanner::new(text), Self { titles: Vec::new(), columns: Vec::new() });
        let mut read = || loop {
            let start = scanner.next_at();
            all.columns.push(column(&mut scanner, query)?);
            all.titles.push(text[start..scanner.at].trim().into());
            if scanner.rest().is_empty() {
                return Ok(());
            }
            scanner.expect(",")?;
        };
        read().map_err(|mistake: Mistake| mistake.shown_in(text)).map(|()| all)
    }

    pub fn add_needs(&self, needs: &mut Needs) {
        for column in &self.columns {
            match column {
                Column::Node(_, feature) => needs.add(feature, None),
                Column::Link(links) if links.iter().flatten().any(|own| own.argument.is_none()) => {
                    needs.add(&Feature::Label, None)
                }
                Column::Link(_) | Column::Meta(_) => {}
            }
        }
    }

    pub fn are_all_meta(&self) -> bool {
        self.meta_names().count() == self.columns.len()
    }

    pub fn meta_names(&self) -> impl Iterator<Item = &str> {
        self.columns
            .iter()
            .filter_map(|column| if let Column::Meta(name) = column { Some(&**name) } else { None })
    }

    /// A value that is not there is empty.
    pub fn row<'n>(
        &'n self,
        nodes: &'n Nodes<'_>,
        found: &'n Match,
    ) -> impl Iterator<Item = Cow<'n, str>> {
        let value = |column: &'n Column| match column {
            Column::Meta(name) => nodes.meta(name),
            Column::Link(links) => {
                let NamedLink { dependent, argument, .. } = links[found.alternative].as_ref()?;
                let dependent = *found.nodes.get(*dependent)?;
                match argument {
                    Some((head, labels)) => nodes
                        .label_between([head.map(|own| found.nodes[own]), Some(dependent)], labels),
                    None => nodes.value(dependent, &Feature::Label),
                }
            }
            Column::Node(names, feature) => {
                nodes.value(*found.nodes.get(names[found.alternative]?)?, feature)
            }
        };
        self.columns.iter().map(move |column| value(column).unwrap_or_default())
    }
}
