//! A request made ready: in which order its nodes are looked for, and what it needs of a parse.

use super::feature::{Feature, Units, is_case};
use super::request::{Clause, Name, Request, Test, Value};
use super::syntax;

/// Where the candidates for a node come from.
#[derive(Clone, Debug)]
pub enum Candidates {
    All,
    HeadOf(Name),
    DependentsOf(Name),
    Above(Name),
    Below(Name),
    /// Those that a link with one of these labels leads to.
    ArgumentsOf(Name, Vec<Value>),
}

/// Binds one node, and checks the clauses that need no later one.
#[derive(Clone, Debug)]
pub struct Step {
    pub node: Name,
    pub candidates: Candidates,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub struct Plan {
    /// The clauses about nodes that are bound already.
    pub first: Vec<Clause>,
    pub steps: Vec<Step>,
}

/// Labels and places are there to be read, where a bunsetsu's lemma has to be worked out.
fn cost(clause: &Clause) -> u8 {
    match clause {
        Clause::Node(_, lists) if lists.iter().flatten().any(|test| test.0 != Feature::Label) => 1,
        Clause::Agree { .. } => 1,
        _ => 0,
    }
}

impl Plan {
    fn new(clauses: &[Clause], bound: usize) -> Self {
        let count = clauses
            .iter()
            .flat_map(Clause::names)
            .flatten()
            .map(|name| name + 1)
            .max()
            .unwrap_or(0);
        let (mut is_bound, mut waiting) =
            (Vec::from_iter((0..count).map(|name| name < bound)), clauses.to_vec());
        waiting.sort_by_key(cost);
        let mut take_ready = |is_bound: &[bool]| {
            Vec::from_iter(waiting.extract_if(.., |clause| {
                clause.names().into_iter().flatten().all(|name| is_bound[name])
            }))
        };
        let (first, mut steps) = (take_ready(&is_bound), Vec::new());
        loop {
            let ways = |node: Name| {
                let linked = clauses.iter().filter_map(|clause| match *clause {
                    Clause::Link { head, dependent } if head == node && is_bound[dependent] => {
                        Some((3, Candidates::HeadOf(dependent)))
                    }
                    Clause::Link { head, dependent } if dependent == node && is_bound[head] => {
                        Some((2, Candidates::DependentsOf(head)))
                    }
                    Clause::Argument { head: Some(head), dependent, ref labels }
                        if dependent == Some(node) && is_bound[head] =>
                    {
                        Some((2, Candidates::ArgumentsOf(head, labels.clone())))
                    }
                    Clause::Dominates { ancestor, descendant }
                        if ancestor == node && is_bound[descendant] =>
                    {
                        Some((1, Candidates::Above(descendant)))
                    }
                    Clause::Dominates { ancestor, descendant }
                        if descendant == node && is_bound[ancestor] =>
                    {
                        Some((1, Candidates::Below(ancestor)))
                    }
                    _ => None,
                });
                let (closeness, candidates) =
                    linked.max_by_key(|way| way.0).unwrap_or((0, Candidates::All));
                let is_own = |clause: &&Clause| matches!(clause, Clause::Node(name, lists) if *name == node && !lists[0].is_empty());
                let selectivity =
                    clauses.iter().filter(is_own).map(|clause| 2 - cost(clause)).max();
                // An argument is found from its predicate, and not the other way round.
                let is_predicate = clauses
                    .iter()
                    .any(|own| matches!(own, Clause::Argument { head, .. } if *head == Some(node)));
                ((closeness, is_predicate, selectivity), node, candidates)
            };
            let Some((_, node, candidates)) =
                (0..count).rev().filter(|&node| !is_bound[node]).map(ways).max_by_key(|way| way.0)
            else {
                return Self { first, steps };
            };
            is_bound[node] = true;
            steps.push(Step { node, candidates, clauses: take_ready(&is_bound) });
        }
    }
}

/// What must be known of a sentence, besides its words.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub links: bool,
    pub cases: bool,
    pub arguments: bool,
    pub entities: bool,
}

impl Needs {
    /// `test` is `None` where the value itself is wanted.
    pub fn add(&mut self, feature: &Feature, test: Option<&Test>) {
        let may_be_case = |value: &Value| !matches!(value, Value::Text(text) if !is_case(text));
        self.links |= matches!(
            feature,
            Feature::Label
                | Feature::Phrase
                | Feature::Subtree
                | Feature::Negated
                | Feature::Trait(_)
                | Feature::Term
                | Feature::Particle
        );
        self.entities |= *feature == Feature::Entity;
        self.cases |= *feature == Feature::Label
            && test.is_none_or(|test| matches!(test, Test::Among(values) | Test::NotAmong(values) if values.iter().any(may_be_case)));
    }

    fn add_clause(&mut self, clause: &Clause) {
        match clause {
            Clause::Node(_, lists) => {
                lists.iter().flatten().for_each(|(feature, test)| self.add(feature, Some(test)))
            }
            Clause::HasDependent(_, test) => self.add(&Feature::Label, Some(test)),
            Clause::Argument { labels, .. } => {
                let plain = labels.iter().filter(|own| !own.is_enhanced()).cloned();
                self.add(&Feature::Label, Some(&Test::Among(plain.collect())));
                self.arguments = true;
            }
            Clause::Agree { left, right, .. } => {
                [left, right].into_iter().for_each(|own| self.add(&own.1, None))
            }
            Clause::Link { .. } | Clause::HasHead(_) | Clause::Dominates { .. } => {
                self.links = true
            }
            Clause::Distance { .. } | Clause::Meta(..) => {}
        }
    }
}

/// One request, of those that `or` joins.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub request: Request,
    pub pattern: Plan,
    /// Each with whether it must match.
    pub filters: Vec<(Plan, bool)>,
}

impl Alternative {
    /// What shows that it is not meant for such units, if anything does.
    pub fn sign_against(&self, units: Units) -> Option<&str> {
        let signs = &self.request.signs;
        signs.first().filter(|_| signs.iter().all(|sign| sign.0 != units)).map(|sign| &*sign.1)
    }
}

#[derive(Clone, Debug)]
pub struct Query {
    pub(super) alternatives: Vec<Alternative>,
    pub needs: Needs,
    pub warning: Option<&'static str>,
}

impl Query {
    /// The error shows the mistake, with a caret under it.
    pub fn new(text: &str) -> Result<Self, String> {
        let ((requests, warning), mut needs) =
            (syntax::read(text).map_err(|mistake| mistake.shown_in(text))?, Needs::default());
        let prepare = |request: Request| {
            let filtering = request.filters.iter().flat_map(|filter| &filter.clauses);
            request.pattern.iter().chain(filtering).for_each(|clause| needs.add_clause(clause));
            let filters = request
                .filters
                .iter()
                .map(|filter| (Plan::new(&filter.clauses, request.nodes.len()), filter.is_wanted));
            Alternative {
                pattern: Plan::new(&request.pattern, 0),
                filters: filters.collect(),
                request,
            }
        };
        Ok(Self { alternatives: requests.into_iter().map(prepare).collect(), needs, warning })
    }

    /// Why it cannot be meant for trees of such units, if it cannot.
    pub fn mismatch(&self, units: Units) -> Option<String> {
        let signs: Vec<_> =
            self.alternatives.iter().map(|own| own.sign_against(units)).collect::<Option<_>>()?;
        Some(match units {
            Units::Bunsetsu => format!(
                "the request has `{}`, which only words have, but Japanese is searched as bunsetsu; those have \
                 `lemma`, `pos` and `particle`, and links such as `-[ヲ]->`",
                signs[0]
            ),
            Units::Words => format!(
                "the request has `{}`, which only Japanese bunsetsu have, but this is searched as words; those have \
                 `lemma` and `upos`, and links such as `-[obj]->`",
                signs[0]
            ),
        })
    }

    /// The fields of documents and the comments that it asks about.
    pub fn meta_names(&self) -> impl Iterator<Item = &str> {
        let requests = self.alternatives.iter().map(|own| &own.request);
        let clauses = requests.flat_map(|own| {
            own.pattern.iter().chain(own.filters.iter().flat_map(|filter| &filter.clauses))
        });
        clauses.filter_map(
            |clause| if let Clause::Meta(name, _) = clause { Some(&**name) } else { None },
        )
    }

    /// The names of a match's nodes, in their order.
    pub fn names(&self, alternative: usize) -> &[String] {
        &self.alternatives[alternative].request.nodes
    }
}
