//! Who did what: the arguments of a tree's predicates.

use super::Tree;
use crate::query::Needs;
use crate::sentence::Filler;
use crate::stage::Wants;

/// A unit that serves a predicate, wherever the tree hangs it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Argument {
    /// The index of its predicate among the tree's units.
    pub predicate: usize,
    /// A Japanese case such as `ガ`, or one of UD's enhanced labels such as `nsubj` and `obl:in`.
    pub label: String,
    /// The index of its own unit, or `None` if it is unspoken.
    pub unit: Option<usize>,
    /// Who an unspoken one is: `writer`, `reader`, `someone` or `earlier`.
    pub referent: Option<String>,
}

impl Tree {
    /// In the order of their predicates. Unless its parser was [asked for them](super::Builder::arguments),
    /// each call finds them anew.
    ///
    /// ```
    /// let tree = &kakari::Parser::built_in().parse("Ann sang and danced.")?[0];
    /// let ends = Vec::from_iter(tree.arguments().iter().map(|own| (own.predicate, own.unit)));
    /// assert_eq!(ends, [(1, Some(0)), (3, Some(0))]);
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn arguments(&self) -> Vec<Argument> {
        let needs = Needs { links: true, arguments: true, ..Needs::default() };
        let later = (!self.batch.has_arguments())
            .then(|| self.with(&Wants { is_lenient: true, ..Wants::for_search(needs) }));
        let batch = later.as_ref().and_then(|own| own.as_ref().ok()).unwrap_or(&self.batch);
        let all = batch.sentence(0).arguments().unwrap_or_default();
        let argument = |own: crate::sentence::Argument<'_>| Argument {
            predicate: own.predicate,
            unit: own.unit(),
            referent: if let Filler::Unspoken(own) = own.filler {
                Some(own.name().into())
            } else {
                None
            },
            label: own.label.into(),
        };
        all.into_iter().filter(|own| own.is_of_predicate()).map(argument).collect()
    }
}
