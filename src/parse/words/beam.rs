//! Arc-eager parsing with a beam, learned from the worst violation (Huang, Fayong and Guo 2012).
//! Hypotheses are compared after the same number of actions.

use super::WordLearners;
use super::arc_eager::{ACTIONS, Action, Configuration, Store};
use super::labels::Labeller;
use super::oracle::right_actions;
use crate::feature::{ConfigurationAtoms, Salted, WordViews};
use crate::model::WordParts;
use crate::sentence::WordLink;

#[derive(Clone, Copy)]
struct Hypothesis {
    configuration: Configuration,
    score: f32,
    /// The hypothesis before it and the action between, unless it is the first.
    origin: Option<(usize, Action)>,
    /// Whether every action so far was right. Only training knows.
    is_right: bool,
}

/// What the search asks of a model, trained or in training.
trait Scorer {
    fn action_scores(&mut self, atoms: &ConfigurationAtoms) -> [f32; 4];
    fn arc_label(&mut self, atoms: &ConfigurationAtoms, action: Action) -> u32;
}

struct Trained<'a> {
    parts: &'a WordParts,
    salted: &'a mut Salted,
    labeller: &'a mut Labeller,
}

impl Scorer for Trained<'_> {
    fn action_scores(&mut self, atoms: &ConfigurationAtoms) -> [f32; 4] {
        self.parts.actions.templates().salt(atoms.as_slice(), self.salted);
        self.parts.actions.four_scores(self.salted)
    }

    fn arc_label(&mut self, atoms: &ConfigurationAtoms, action: Action) -> u32 {
        self.parts.actions.templates().salt(atoms.as_slice(), self.salted);
        self.labeller.of_action(self.parts, self.salted, action)
    }
}

impl Scorer for WordLearners {
    fn action_scores(&mut self, atoms: &ConfigurationAtoms) -> [f32; 4] {
        let mut scores = [0.0; 4];
        self.actions.extract_windows(atoms.as_slice(), ACTIONS.len(), &mut self.features);
        self.actions.class_scores(&self.features, &mut scores);
        scores
    }

    fn arc_label(&mut self, atoms: &ConfigurationAtoms, action: Action) -> u32 {
        self.label_action(atoms, action, None)
    }
}

const SHARPNESS: f32 = 3.0;

/// Turns a greedy model's margins into log-probabilities, which can be added along a path.
fn normalise(scores: &mut [f32; 4], legal: impl Iterator<Item = Action>) {
    let total: f32 =
        legal.map(|action| (SHARPNESS * scores[action as usize]).min(80.0).exp()).sum();
    scores.iter_mut().for_each(|score| *score -= total.max(f32::MIN_POSITIVE).ln() / SHARPNESS);
}

/// A successor of a hypothesis, before it is built.
struct Candidate {
    score: f32,
    index: usize,
    /// `None` if the hypothesis has finished.
    action: Option<Action>,
    is_right: bool,
}

#[derive(Default)]
pub struct Beam {
    /// How often the weights have been asked.
    pub calls: u64,
    store: Store,
    hypotheses: Vec<Hypothesis>,
    /// Indices into `hypotheses`, the best first.
    beam: Vec<usize>,
    candidates: Vec<Candidate>,
    salted: Salted,
    labeller: Labeller,
    rival_links: Vec<WordLink>,
}

impl Beam {
    fn start(&mut self) {
        self.hypotheses.clear();
        self.hypotheses.push(Hypothesis {
            configuration: self.store.start(),
            score: 0.0,
            origin: None,
            is_right: true,
        });
        self.beam.clear();
        self.beam.push(0);
    }

    /// Takes one action in each hypothesis and keeps the best `width`. Given `gold`, it also keeps
    /// the best right one, last if it would have fallen off. `false` when all had finished.
    fn advance(
        &mut self,
        scorer: &mut impl Scorer,
        words: &WordViews,
        width: usize,
        is_local: bool,
        gold: Option<&[WordLink]>,
    ) -> bool {
        let Self { calls, store, hypotheses, beam, candidates, .. } = self;
        candidates.clear();
        for &index in beam.iter() {
            let Hypothesis { configuration, score, is_right, .. } = hypotheses[index];
            if configuration.is_final(words) {
                candidates.push(Candidate { score, index, action: None, is_right });
                continue;
            }
            *calls += 1;
            let mut scores = scorer.action_scores(&store.atoms(words, &configuration));
            if is_local {
                normalise(&mut scores, store.legal(&configuration));
            }
            let right = gold
                .filter(|_| is_right)
                .map_or([false; 4], |gold| right_actions(store, &configuration, gold));
            let candidate = |action: Action| Candidate {
                score: score + scores[action as usize],
                index,
                action: Some(action),
                is_right: right[action as usize],
            };
            candidates.extend(store.legal(&configuration).map(candidate));
        }
        if candidates.iter().all(|candidate| candidate.action.is_none()) {
            return false;
        }
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let fallen = candidates
            .iter()
            .position(|candidate| candidate.is_right)
            .filter(|&rank| rank >= width);
        beam.clear();
        for &Candidate { score, index, action, is_right } in
            candidates.iter().take(width).chain(fallen.map(|rank| &candidates[rank]))
        {
            let Some(action) = action else {
                beam.push(index);
                continue;
            };
            let before = hypotheses[index].configuration;
            let label = if action.makes_arc() {
                scorer.arc_label(&store.atoms(words, &before), action)
            } else {
                0
            };
            beam.push(hypotheses.len());
            let configuration = store.apply(before, action, label);
            hypotheses.push(Hypothesis {
                configuration,
                score,
                origin: Some((index, action)),
                is_right,
            });
        }
        true
    }

    /// A link's score is how far the best hypothesis leads the best one that lacks the link.
    fn write_links(&mut self, links: &mut [WordLink]) {
        const UNRIVALLED: f32 = 2.0;
        let best = self.hypotheses[self.beam[0]];
        self.store.write_links(&best.configuration, links);
        links
            .iter_mut()
            .filter(|link| link.head().is_some())
            .for_each(|link| link.score = UNRIVALLED);
        self.rival_links.resize(links.len(), WordLink::OPEN);
        for rival in self.beam[1..].iter().map(|&index| self.hypotheses[index]) {
            self.store.write_links(&rival.configuration, &mut self.rival_links);
            for (link, _) in
                links.iter_mut().zip(&self.rival_links).filter(|(a, b)| a.head() != b.head())
            {
                link.score = link.score.min(best.score - rival.score);
            }
        }
    }

    pub fn parse(
        &mut self,
        parts: &WordParts,
        words: &WordViews,
        width: usize,
        links: &mut [WordLink],
    ) {
        let (mut salted, mut labeller) =
            (std::mem::take(&mut self.salted), std::mem::take(&mut self.labeller));
        let mut scorer = Trained { parts, salted: &mut salted, labeller: &mut labeller };
        self.start();
        while self.advance(&mut scorer, words, width, parts.beam == 1, None) {}
        self.write_links(links);
        (self.salted, self.labeller) = (salted, labeller);
    }

    /// The links of each hypothesis that the last parse ended with, and its score, the best first.
    pub fn finalists(
        &self,
        parts: &WordParts,
        length: usize,
    ) -> impl Iterator<Item = (f32, Vec<WordLink>)> {
        let sharpness = if parts.beam == 1 { SHARPNESS } else { 1.0 };
        self.beam.iter().map(move |&index| {
            let (Hypothesis { configuration, score, .. }, mut links) =
                (self.hypotheses[index], vec![WordLink::OPEN; length]);
            self.store.write_links(&configuration, &mut links);
            (sharpness * score, links)
        })
    }

    /// The steps that led to a hypothesis, last first: each a hypothesis and the action from it.
    fn path(&self, index: usize) -> impl Iterator<Item = (usize, Action)> {
        std::iter::successors(self.hypotheses[index].origin, |&(before, _)| {
            self.hypotheses[before].origin
        })
    }

    /// Parses one sentence into `links`, and updates where the best wrong hypothesis most
    /// outscored the best right one.
    pub fn learn(
        &mut self,
        learners: &mut WordLearners,
        words: &WordViews,
        width: usize,
        gold: &[WordLink],
        links: &mut [WordLink],
    ) {
        self.start();
        let (mut worst, mut finished) = (None::<(f32, usize, usize)>, 0);
        while self.advance(learners, words, width, false, Some(gold)) {
            let best = |right: bool| {
                self.beam.iter().copied().find(|&index| self.hypotheses[index].is_right == right)
            };
            finished = best(true).expect("a right hypothesis is always kept");
            let Some(wrong) = best(false) else { continue };
            let loss = 1.0 + self.hypotheses[wrong].score - self.hypotheses[finished].score;
            if loss > worst.map_or(0.0, |worst| worst.0) {
                worst = Some((loss, finished, wrong));
            }
        }
        self.write_links(links);
        if let Some((_, right, wrong)) = worst {
            let [mut right, mut wrong] =
                [right, wrong].map(|index| self.path(index).collect::<Vec<_>>());
            while right.last().is_some() && right.last() == wrong.last() {
                right.pop();
                wrong.pop();
            }
            // A perceptron's step: PA-I's is too small for a whole path, and scores a point lower.
            let step = learners.actions.largest_step();
            for (path, step) in [(right, step), (wrong, -step)] {
                for (index, action) in path {
                    let atoms = self.store.atoms(words, &self.hypotheses[index].configuration);
                    learners.actions.extract_windows(
                        atoms.as_slice(),
                        ACTIONS.len(),
                        &mut learners.features,
                    );
                    learners.actions.raise(&learners.features, action as usize, step);
                }
            }
        }
        learners.actions.tick();
        for (index, action) in self.path(finished) {
            let at = &self.hypotheses[index].configuration;
            learners.label(&self.store, at, &self.store.atoms(words, at), action, gold);
        }
    }
}
