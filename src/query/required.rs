//! The words that a sentence must have to match a request.

use super::feature::Feature;
use super::plan::Query;
use super::request::{Clause, Request, Test, Value};
use crate::tokenize::shortlist::{Required, Wanted};

/// The values of which a node has one, if it passes some tests.
fn values_in(tests: &[(Feature, Test)]) -> Option<Vec<Wanted>> {
    tests.iter().find_map(|(feature, test)| {
        let Test::Among(values) = test else { return None };
        let wanted = |value: &Value| match (feature, value) {
            (Feature::Form, Value::Text(text)) => Some(Wanted::Form(text.clone())),
            (Feature::Lemma, Value::Text(text)) => Some(Wanted::Lemma(text.clone())),
            _ => None,
        };
        values.iter().map(wanted).collect()
    })
}

fn lists_of(request: &Request) -> Vec<Vec<Wanted>> {
    let filters = request.filters.iter().filter(|filter| filter.is_wanted);
    let list = |clause: &Clause| {
        let Clause::Node(_, choices) = clause else { return None };
        Some(choices.iter().map(|tests| values_in(tests)).collect::<Option<Vec<_>>>()?.concat())
    };
    request
        .pattern
        .iter()
        .chain(filters.flat_map(|filter| &filter.clauses))
        .filter_map(list)
        .collect()
}

impl Query {
    /// `None` if a match may have any words.
    pub fn required(&self) -> Option<Required> {
        let lists = self.alternatives.iter().map(|own| lists_of(&own.request));
        lists.map(|own| Some(own).filter(|own| !own.is_empty())).collect()
    }
}
