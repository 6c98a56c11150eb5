//! Builds a sentence's graph of weighted, case-labelled arcs. The ordinary parse serves as the
//! paper's intermediate tree: it says which heads are possible, and is their context.

use super::phrase::Phrase;
use super::rules::{Candidate, Rules};
use crate::classifier::Classifier;
use crate::feature::{Family, Pairs};
use crate::model::Algorithm;
use crate::parse::alternatives::{self, Alternative};
use crate::parse::cases::CaseScorer;
use crate::parse::optimum::{Arc, Slot, Solution};
use crate::parse::{Ask, Judge};
use crate::sentence::{CaseLabel, Link, Proof};

/// An arc that trails its dependent's best by more than this is pruned.
const MARGIN: f64 = 6.0;
/// How far away rules can put a head that the model would never choose, and what it weighs.
const REACH: usize = 40;
const UNLIKELY: f32 = -15.0;

pub struct Sources<'a, 'm> {
    pub judge: &'a mut Judge<'m>,
    pub cases: &'a Classifier,
    /// The sentence, with no link decided.
    pub pairs: &'a mut Pairs,
    pub tree: &'a [Link],
    /// The links that the user fixed, if any.
    pub fixed: &'a [Link],
    pub rules: Option<(&'a Rules, Vec<Phrase>)>,
}

#[derive(Default)]
pub struct Graph {
    pub arcs: Vec<Arc>,
    /// What each arc is as a link.
    pub links: Vec<Link>,
    /// The same of the arcs that were pruned, where rules may yet make them needed.
    pruned: Vec<(Arc, Link)>,
    scorer: CaseScorer,
    families: Vec<Family>,
    heads: Vec<(Alternative, Family)>,
}

impl Graph {
    pub fn build(&mut self, sources: Sources<'_, '_>) {
        let Sources { judge, cases, pairs, tree, fixed, rules } = sources;
        self.arcs.clear();
        self.links.clear();
        self.pruned.clear();
        self.families.clear();
        self.families.extend((0..tree.len()).map(Family::alone));
        self.heads.clear();
        // All heads are weighed first, for labels always see the dependent's children.
        let (mut found, mut ends) = (Vec::new(), Vec::new());
        alternatives::show_children(judge, pairs, tree);
        for (i, link) in tree.iter().enumerate().rev() {
            let Some(head) = link.head() else { continue };
            let is_fixed = fixed.get(i).is_some_and(|link| link.head().is_some());
            found.clear();
            if !is_fixed {
                alternatives::weigh(
                    judge,
                    pairs,
                    alternatives::chain(&self.families, i),
                    i,
                    &mut found,
                    |judge, j, family| {
                        alternatives::Verdict::of(judge, pairs, (i, j), family, true)
                    },
                );
                alternatives::normalise(&mut found);
            }
            // The parse's own head is as good as any, so that only a constraint or a rule moves it.
            let best = found.iter().map(|other| other.log_probability).fold(UNLIKELY, f32::max);
            found.retain(|other| other.link.head() != Some(head));
            found.insert(0, Alternative { link: *link, log_probability: best });
            let has_others = rules.is_some() && !is_fixed;
            for j in (i + 1..tree.len()).take(if has_others { REACH } else { 0 }) {
                if found.iter().all(|other| other.link.head() != Some(j)) {
                    let mut pair = judge.pair_given(pairs, i, j, &self.families[j]);
                    let score = pair.score(Ask::Never);
                    found.push(Alternative { link: pair.link(score), log_probability: UNLIKELY });
                }
            }
            let is_hopeless = |other: &Alternative| {
                !has_others && f64::from(best - other.log_probability) > MARGIN
            };
            for other in found.drain(..).filter(|other| !is_hopeless(other)) {
                let family = self.families[other.link.head().unwrap_or(head)];
                self.heads.push((other, family));
            }
            ends.push((i, self.heads.len()));
            alternatives::grow(pairs, &mut self.families, i, head);
        }
        if judge.algorithm() == Algorithm::Relative {
            pairs.attach_all(tree);
        }

        let mut start = 0;
        for (i, end) in ends {
            self.add_arcs(i, start..end, cases, pairs, rules.as_ref());
            start = end;
        }
    }

    /// Adds the labelled arcs of one dependent to some of `heads`, of which the first is its own.
    fn add_arcs(
        &mut self,
        i: usize,
        heads: std::ops::Range<usize>,
        cases: &Classifier,
        pairs: &Pairs,
        rules: Option<&(&Rules, Vec<Phrase>)>,
    ) {
        let first = self.pruned.len();
        for (Alternative { link, log_probability }, family) in &self.heads[heads] {
            let Some(j) = link.head() else { continue };
            let deficits = self.scorer.deficits(cases, &pairs.atoms_given(i, j, family));
            let is_of_use = |&(class, deficit): &(usize, f32)| {
                class == 0 || rules.is_some() || deficit < deficits[0]
            };
            for (class, deficit) in deficits.into_iter().enumerate().filter(is_of_use) {
                let label = CaseLabel::from_class(class);
                let bonus = rules.map_or(0.0, |(rules, phrases)| {
                    rules.weight(&Candidate {
                        dependent: &phrases[i],
                        head: &phrases[j],
                        distance: j - i,
                        label,
                    })
                });
                let weight = f64::from(*log_probability) - f64::from(deficit) + bonus;
                let slot = label.map(|label| Slot {
                    predicate: label.predicate_and_argument(i, j).0,
                    case: label.case.number(),
                });
                // No constraint ever prefers a label to none, so one that weighs less is of no use.
                let unlabelled = self.pruned.get(first..).and_then(|arcs| {
                    arcs.iter().rfind(|(arc, _)| arc.head == j && arc.slot.is_none())
                });
                if weight.is_finite() && unlabelled.is_none_or(|(arc, _)| weight > arc.weight) {
                    self.pruned
                        .push((Arc { dependent: i, head: j, slot, weight }, link.with_case(label)));
                }
            }
        }
        let own_head = self.pruned.get(first).map(|(arc, _)| arc.head);
        let best = self.pruned[first..].iter().map(|(arc, _)| arc.weight).fold(f64::MIN, f64::max);
        // The parse without labels is a feasible tree, so its arcs always stay.
        let stays =
            |(arc, _): &mut (Arc, Link)| best - arc.weight <= MARGIN || Some(arc.head) == own_head;
        for (arc, link) in self.pruned.extract_if(first.., stays) {
            self.arcs.push(arc);
            self.links.push(link);
        }
    }

    /// In a graph whose heads are all fixed, the links with their best labels, unless two of those fill one slot.
    /// No other head outweighs the parse's own, so no search could find a better tree.
    pub fn unrivalled(&self, units: usize) -> Option<Solution> {
        let is_best = |&arc: &usize| self.arcs[arc].weight == f64::from(UNLIKELY);
        let best = Vec::from_iter((0..self.arcs.len()).rev().filter(is_best));
        let clash = |a: &Arc, b: &Arc| a.dependent == b.dependent || a.conflicts_with(b);
        let has_rival = |at: usize| {
            best[..at].iter().any(|&other| clash(&self.arcs[other], &self.arcs[best[at]]))
        };
        (best.len() + 1 == units && !(0..best.len()).any(has_rival)).then_some(Solution {
            tree: Some((best, 0.0)),
            proof: Proof::Optimal,
            subproblems: 1,
        })
    }

    /// Puts the pruned arcs back, and says whether there were any.
    pub fn unprune(&mut self) -> bool {
        let has_any = !self.pruned.is_empty();
        for (arc, link) in self.pruned.drain(..) {
            self.arcs.push(arc);
            self.links.push(link);
        }
        has_any
    }
}
