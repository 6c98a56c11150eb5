//! Finds every way to bind a request's names to the nodes of a tree, by backtracking.

use super::feature::Feature;
use super::nodes::Nodes;
use super::plan::{Candidates, Plan, Query, Step};
use super::request::{Clause, Test, Value};

/// The work for one sentence. A step tries a node, checks a clause, follows a link or reads 64 bytes of a value.
const MOST_STEPS: usize = 2_000_000;
const UNBOUND: usize = usize::MAX;

#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    /// In the order in which its request names them.
    pub nodes: Vec<usize>,
    /// Which of the requests that `or` joins it is of.
    pub alternative: usize,
}

struct Search<'n, 'a> {
    nodes: &'n Nodes<'a>,
    bound: Vec<usize>,
    steps: usize,
}

impl Search<'_, '_> {
    fn passes(&mut self, node: usize, feature: &Feature, test: &Test) -> bool {
        let listed =
            if let Test::Among(values) | Test::NotAmong(values) = test { values.len() } else { 0 };
        self.steps += 1 + listed / 64;
        if *feature == Feature::Label {
            return test.passes(self.nodes.labels(node).into_iter().flatten());
        }
        // Most bunsetsu lack the last token of a wanted particle, which is far quicker to see.
        if let (Feature::Particle, Test::Among(values)) = (feature, test)
            && values.iter().all(
                |value| matches!(value, Value::Text(text) if !self.nodes.has_end_of(node, text)),
            )
        {
            return false;
        }
        let value = self.nodes.value(node, feature);
        self.steps += value.as_ref().map_or(0, |value| value.len() / 64);
        test.passes(value.as_deref().into_iter())
    }

    fn holds(&mut self, clause: &Clause) -> bool {
        let nodes = self.nodes;
        self.steps += 1;
        match *clause {
            _ if self.steps > MOST_STEPS => false,
            Clause::Node(name, ref lists) => lists.iter().any(|tests| {
                tests.iter().all(|(feature, test)| self.passes(self.bound[name], feature, test))
            }),
            Clause::Link { head, dependent } => {
                nodes.head(self.bound[dependent]) == Some(self.bound[head])
            }
            Clause::Argument { head, dependent, ref labels } => {
                let ends = [head, dependent].map(|name| Some(self.bound[name?]));
                self.steps +=
                    labels.len() * ends[0].map_or(nodes.len(), |own| nodes.arguments(own).len());
                nodes.link_between(ends, labels).is_some()
            }
            Clause::HasHead(name) => nodes.head(self.bound[name]).is_some(),
            Clause::HasDependent(name, ref test) => nodes
                .dependents(self.bound[name])
                .any(|node| self.passes(node, &Feature::Label, test)),
            Clause::Dominates { ancestor, descendant } => {
                let (ancestor, steps) = (self.bound[ancestor], &mut self.steps);
                nodes
                    .ancestors(self.bound[descendant])
                    .inspect(|_| *steps += 1)
                    .any(|node| node == ancestor)
            }
            Clause::Distance { from, to, is_signed, comparison, number } => {
                let delta = self.bound[to] as i64 - self.bound[from] as i64;
                comparison.passes(if is_signed { delta } else { delta.abs() }, number)
            }
            Clause::Agree { ref left, ref right, are_equal } => {
                let [left, right] =
                    [left, right].map(|(name, feature)| nodes.value(self.bound[*name], feature));
                self.steps += [&left, &right]
                    .into_iter()
                    .flatten()
                    .map(|value| value.len() / 64)
                    .sum::<usize>();
                left.zip(right).is_some_and(|(left, right)| (left == right) == are_equal)
            }
            Clause::Meta(ref name, ref test) => {
                let value = nodes.meta(name);
                self.steps += value.as_ref().map_or(0, |value| value.len() / 64);
                test.passes(value.as_deref().into_iter())
            }
        }
    }

    /// Calls `found` for each way to take the steps, until it says to stop. Says whether it did.
    fn bind(&mut self, steps: &[Step], found: &mut dyn FnMut(&mut Self) -> bool) -> bool {
        let Some((step, later)) = steps.split_first() else { return found(self) };
        let nodes = self.nodes;
        let mut try_node = |search: &mut Self, node: usize| {
            search.steps += 1;
            if search.steps > MOST_STEPS || search.bound.contains(&node) {
                return search.steps > MOST_STEPS;
            }
            search.bound[step.node] = node;
            let stops =
                step.clauses.iter().all(|clause| search.holds(clause)) && search.bind(later, found);
            search.bound[step.node] = UNBOUND;
            stops
        };
        match step.candidates {
            Candidates::All => (0..nodes.len()).any(|node| try_node(self, node)),
            Candidates::HeadOf(name) => {
                nodes.head(self.bound[name]).is_some_and(|node| try_node(self, node))
            }
            Candidates::DependentsOf(name) => {
                nodes.dependents(self.bound[name]).any(|node| try_node(self, node))
            }
            Candidates::Above(name) => {
                nodes.ancestors(self.bound[name]).any(|node| try_node(self, node))
            }
            Candidates::Below(name) => {
                nodes.subtree(self.bound[name]).into_iter().any(|node| try_node(self, node))
            }
            Candidates::ArgumentsOf(name, ref labels) => {
                nodes.links_from(self.bound[name], labels).any(|own| try_node(self, own.0))
            }
        }
    }

    fn run(&mut self, plan: &Plan, found: &mut dyn FnMut(&mut Self) -> bool) -> bool {
        let names = plan.steps.iter().map(|step| step.node + 1).max().unwrap_or(0);
        self.bound.resize(self.bound.len().max(names), UNBOUND);
        plan.first.iter().all(|clause| self.holds(clause)) && self.bind(&plan.steps, found)
    }
}

impl Query {
    /// The matches in the order of their nodes, or just one if that `is_enough`.
    pub fn matches(&self, nodes: &Nodes<'_>, is_enough: bool) -> Result<Vec<Match>, String> {
        let (mut search, mut matches) = (Search { nodes, bound: Vec::new(), steps: 0 }, Vec::new());
        for (index, alternative) in self.alternatives.iter().enumerate() {
            if alternative.sign_against(nodes.units()).is_none()
                && (matches.is_empty() || !is_enough)
            {
                search.run(&alternative.pattern, &mut |search| {
                    let passes = alternative
                        .filters
                        .iter()
                        .all(|(plan, is_wanted)| search.run(plan, &mut |_| true) == *is_wanted);
                    let count = alternative.request.nodes.len();
                    matches.extend(passes.then(|| Match {
                        nodes: search.bound[..count].into(),
                        alternative: index,
                    }));
                    passes && is_enough
                });
            }
        }
        if search.steps > MOST_STEPS {
            return Err(format!(
                "the request takes more than {} million steps in this sentence; narrow it, by links between its nodes or by their features",
                MOST_STEPS / 1_000_000
            ));
        }
        matches.sort_unstable();
        // Two alternatives may find the same.
        matches.dedup_by(|later, first| {
            later.nodes == first.nodes
                && self.names(later.alternative) == self.names(first.alternative)
        });
        Ok(matches)
    }
}
