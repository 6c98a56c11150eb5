//! The comparing pass of bilateral parsing (Yamamoto and Masuyama 2011, figures 8 and 5).
//! Run on a sentence with no link decided, it is the relative model.

use std::iter::successors;

use super::{Ask, Judge, LinkLearners, UNASKED_SCORE, arbiter, kept};
use crate::classifier::Screen;
use crate::feature::Pairs;
use crate::sentence::Link;

/// Figure 8: gives each open unit, from the right, its best head. `pairs` knows the links so far.
pub fn complete(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link]) {
    for i in (0..links.len().saturating_sub(1)).rev() {
        if links[i].head().is_some() {
            continue;
        }
        let mut best = BestHeads::new(i);
        for j in
            contenders(judge.screen(), pairs, links, i).take(judge.most_contenders(links.len()))
        {
            best.offer(j, judge.pair(pairs, i, j).score(Ask::Never));
        }
        links[i] = best.link(judge, pairs);
        pairs.attach(i, links[i]);
    }
}

/// How many heads are weighed for each unit, in a search that has so many hypotheses. Only a sentence
/// of hundreds of bunsetsu can have more, and weighing them all would take time by its length squared.
pub fn reach(units: usize, hypotheses: usize) -> usize {
    const PAIRS: usize = 400_000;
    const ORDINARY_UNITS: usize = 40;
    if units <= ORDINARY_UNITS { units } else { (PAIRS / (units * hypotheses)).max(2) }
}

/// The heads that `i` can take without a crossing, nearest first: the next unit, its head, and so on.
/// Every unit to its right has its head already.
pub(super) fn candidates(links: &[Link], i: usize) -> impl Iterator<Item = usize> + Clone {
    let limit = kept::enclosing_head(links, i);
    successors(Some(i + 1), move |&j| links[j].head().filter(|_| Some(j) != limit))
        .take(reach(links.len(), 1))
}

/// The candidates that are worth a score: those that the screen lets through, or all if it lets none
/// through. The last unit but one has no choice, and so no contenders.
pub(super) fn contenders(
    screen: &Screen,
    pairs: &Pairs,
    links: &[Link],
    i: usize,
) -> impl Iterator<Item = usize> {
    let heads = candidates(links, i).filter(move |_| i + 2 < links.len());
    let is_refused = move |j| screen.verdict(pairs.key(i, j)) == Some(false);
    let are_all_refused = heads.clone().all(is_refused);
    heads.filter(move |&j| are_all_refused || !is_refused(j))
}

#[derive(Clone, Copy)]
struct ScoredHead {
    head: usize,
    score: f32,
}

/// The two best heads of a unit so far. The paper keeps one; the second is for the arbiter.
pub(super) struct BestHeads {
    dependent: usize,
    best: ScoredHead,
    second: ScoredHead,
}

impl BestHeads {
    pub fn new(dependent: usize) -> Self {
        let none = ScoredHead { head: dependent + 1, score: f32::NEG_INFINITY };
        Self { dependent, best: none, second: none }
    }

    pub fn offer(&mut self, head: usize, score: f32) {
        if score > self.best.score {
            self.second = std::mem::replace(&mut self.best, ScoredHead { head, score });
        } else if score > self.second.score {
            self.second = ScoredHead { head, score };
        }
    }

    /// The link to the best head. If two nearly tie, the arbiter is asked about the nearer.
    pub fn link(self, judge: &mut Judge<'_>, pairs: &Pairs) -> Link {
        let Self { dependent, best, second } = self;
        let chosen = if pairs.is_last(dependent + 1) {
            ScoredHead { score: UNASKED_SCORE, ..best }
        } else {
            let (near, far) =
                if best.head <= second.head { (best, second) } else { (second, best) };
            let lead = (near.score - far.score) * arbiter::MARGIN_OF_LEAD;
            let log_odds = || judge.pair(pairs, dependent, near.head).arbiter_log_odds();
            if arbiter::settle(lead, log_odds) >= 0.0 { near } else { far }
        };
        judge.pair(pairs, dependent, chosen.head).link(chosen.score)
    }
}

/// Figure 5: for each open unit, prefers its gold head to every other candidate.
pub fn learn(learners: &mut LinkLearners, pairs: &mut Pairs, gold: &[Link], links: &mut [Link]) {
    for i in (0..links.len()).rev() {
        let (None, Some(head)) = (links[i].head(), gold[i].head()) else { continue };
        let pair = pairs.atoms(i, head);
        learners.links.extract(pair.as_slice(), 0, &mut learners.right);
        for j in candidates(links, i).filter(|&j| j != head) {
            learners.links.extract(pairs.atoms(i, j).as_slice(), 0, &mut learners.other);
            learners.links.prefer(&learners.right, &learners.other);
        }
        learners.learn_type(&pair, gold[i].kind());
        // Figure 5 omits this, which would cut the later units' candidates short.
        links[i] = gold[i];
        pairs.attach(i, gold[i]);
    }
}
