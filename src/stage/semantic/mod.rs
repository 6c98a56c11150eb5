//! `sem-parse` as it acts on a batch: a graph for each parsed sentence, and the best tree in it.

mod builder;
mod phrase;
pub mod ready_graph;
mod rules;

use std::sync::Arc;

pub use rules::{Rules, Verdicts};

use super::stats::Stats;
use crate::error::Result;
use crate::feature::{Pairs, UnitAtoms};
use crate::format::restore_tokens;
use crate::model::BunsetsuParts;
use crate::parse::Judge;
use crate::parse::optimum::{Search, greedy_labels};
use crate::sentence::{Batch, Bunsetsu, Link, Proof};
use builder::{Graph, Sources};
use phrase::Phrase;

/// The search compares every pair of arcs. A longer sentence keeps its ordinary parse, and is only labelled.
const MOST_UNITS_SEARCHED: usize = 500;

#[derive(Clone)]
pub struct Semantics {
    pub search: Search,
    pub rules: Option<Arc<Rules>>,
    pub keeps_links: bool,
}

impl Semantics {
    pub const USUAL: Self = Self { search: Search::USUAL, rules: None, keeps_links: false };
}

#[derive(Default)]
pub struct SemanticWorker {
    pairs: Pairs,
    graph: Graph,
}

impl SemanticWorker {
    /// The batch has the ordinary parse.
    pub fn label(
        &mut self,
        parts: &BunsetsuParts,
        settings: &Semantics,
        batch: &mut Batch<Bunsetsu>,
        stats: &mut Stats,
    ) -> Result<()> {
        let (Self { pairs, graph }, Some(cases)) = (self, &parts.cases) else { return Ok(()) };
        if settings.rules.is_some() {
            restore_tokens(batch)?;
        }
        let mut judge = Judge::new(parts);
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let (units, tree) = (sentence.unit_range(), sentence.links());
            if units.is_empty() {
                continue;
            }
            pairs.load(UnitAtoms::of(&sentence));
            let phrases = || (0..tree.len()).map(|unit| Phrase::of(&sentence, unit)).collect();
            let rules = settings.rules.as_deref().map(|rules| (rules, phrases()));
            let is_long = tree.len() > MOST_UNITS_SEARCHED;
            let fixed = if is_long {
                tree
            } else if settings.keeps_links {
                sentence.gold_links()
            } else {
                &[]
            };
            // Most sentences need no other heads.
            let mut unrivalled = None;
            if rules.is_none() && !is_long {
                graph.build(Sources {
                    judge: &mut judge,
                    cases,
                    pairs,
                    tree,
                    fixed: tree,
                    rules: None,
                });
                unrivalled = graph.unrivalled(tree.len());
            }
            if unrivalled.is_none() {
                pairs.load(UnitAtoms::of(&sentence));
                graph.build(Sources { judge: &mut judge, cases, pairs, tree, fixed, rules });
            }
            let mut solution = match unrivalled {
                Some(solution) => solution,
                None if is_long => greedy_labels(tree.len(), &graph.arcs),
                None => settings.search.solve(tree.len(), &graph.arcs),
            };
            if solution.proof == Proof::Infeasible && graph.unprune() {
                solution = settings.search.solve(tree.len(), &graph.arcs);
            }
            stats.note_search(solution.proof, solution.subproblems);

            let links = &mut batch.analysis.trees.links[units];
            match solution.tree {
                Some((arcs, _)) => {
                    links.iter_mut().zip(arcs).for_each(|(link, arc)| *link = graph.links[arc])
                }
                // Without rules the ordinary parse is feasible, and so the best tree so far.
                None if settings.rules.is_none() || is_long => {
                    links.iter_mut().for_each(|link| *link = link.with_case(None))
                }
                None => links.fill(Link::OPEN),
            }
            links[links.len() - 1] = Link::OPEN.with_proof(Some(solution.proof));
        }
        stats.calls += judge.calls;
        Ok(())
    }
}
