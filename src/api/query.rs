//! Requests, and what they find in a tree.

use std::borrow::Cow;

use super::{Error, Tree};
use crate::error::quoted_list;
use crate::query::{self, Columns, Needs, Nodes, PRESETS, Preset};
use crate::sentence::AnyBatch;
use crate::stage::Wants;

/// A request in the syntax that `dep-grep` takes. Any number of threads may share one.
///
/// If it needs cases, arguments or entities that a tree lacks, its parser's models find them, and change no link.
/// A parser that is asked for them at once is faster.
///
/// ```
/// let tree = &kakari::Parser::built_in().parse("母は駅前でパンを買った。")?[0];
/// let query = kakari::Query::new("pattern { V -[ヲ]-> O; V [lemma=買う] }")?;
/// assert_eq!(query.matches(tree)?[0].get("O"), Some(2));
/// assert_eq!(query.rows(tree, "O.lemma,V.form")?, [["パン", "買った。"]]);
/// # Ok::<(), kakari::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query {
    pub(super) query: query::Query,
    columns: Option<String>,
}

/// One way in which a tree has what a request asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The name of each node of the pattern, with the index of its unit.
    pub units: Vec<(String, usize)>,
}

impl Match {
    /// The index of the unit that has a name.
    pub fn get(&self, name: &str) -> Option<usize> {
        self.units.iter().find(|unit| unit.0 == name).map(|unit| unit.1)
    }
}

fn prepared(tree: &Tree, needs: Needs) -> Result<Cow<'_, AnyBatch>, Error> {
    match needs.cases || needs.entities || needs.arguments && !tree.batch.has_arguments() {
        true => tree.with(&Wants { is_lenient: true, ..Wants::for_search(needs) }).map(Cow::Owned),
        false => Ok(Cow::Borrowed(&tree.batch)),
    }
}

impl Query {
    /// The error of a mistake shows it with a caret, and has the kind [`Usage`](super::ErrorKind::Usage).
    pub fn new(request: &str) -> Result<Self, Error> {
        let query = query::Query::new(request).map_err(Error::usage)?;
        Ok(Self { query, columns: Preset::columns_in(request).map(String::from) })
    }

    /// One of `dep-grep`'s presets: `events`, `requests`, `pairs`, `triples`, `noun-phrases` or `opinions`.
    ///
    /// ```
    /// let tree = &kakari::Parser::built_in().parse("部屋は広くありません。")?[0];
    /// let query = kakari::Query::preset("opinions")?;
    /// assert_eq!(query.rows(tree, query.columns().unwrap())?, [["部屋", "広い", "yes"]]);
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn preset(name: &str) -> Result<Self, Error> {
        let unknown = || {
            Error::usage(format!(
                "no preset is named `{name}`; there are {}",
                quoted_list(PRESETS.iter().map(|own| own.name))
            ))
        };
        Self::new(PRESETS.iter().find(|preset| preset.name == name).ok_or_else(unknown)?.request)
    }

    /// The columns that the request names in a comment `% print: …`, as each preset does.
    pub fn columns(&self) -> Option<&str> {
        self.columns.as_deref()
    }

    pub(super) fn find(&self, nodes: &Nodes<'_>) -> Result<Vec<query::Match>, Error> {
        self.query
            .matches(nodes, false)
            .map_err(|cause| Error::new(nodes.sentence.place().error(cause)))
    }

    /// In the order of their units. It fails only if the sentence takes too many steps.
    pub fn matches(&self, tree: &Tree) -> Result<Vec<Match>, Error> {
        let batch = prepared(tree, self.query.needs)?;
        let named = |found: query::Match| Match {
            units: self.query.names(found.alternative).iter().cloned().zip(found.nodes).collect(),
        };
        Ok(self.find(&Nodes::new(batch.sentence(0)))?.into_iter().map(named).collect())
    }

    /// The values of each match, in columns as `--print` takes them. A value that is not there is empty.
    pub fn rows(&self, tree: &Tree, columns: &str) -> Result<Vec<Vec<String>>, Error> {
        let (columns, mut needs) =
            (Columns::new(columns, &self.query).map_err(Error::usage)?, self.query.needs);
        columns.add_needs(&mut needs);
        let batch = prepared(tree, needs)?;
        let nodes = Nodes::new(batch.sentence(0));
        Ok(self
            .find(&nodes)?
            .iter()
            .map(|found| columns.row(&nodes, found).map(String::from).collect())
            .collect())
    }
}
