//! Greedy arc-eager parsing, and its two ways of learning from a dynamic oracle.

use super::WordLearners;
use super::arc_eager::{ACTIONS, Action, Configuration, Store};
use super::labels::Labeller;
use super::oracle::right_actions;
use crate::classifier::{Keys, best_class, best_with_lead};
use crate::feature::{ConfigurationAtoms, Salted, WordViews};
use crate::model::WordParts;
use crate::sentence::WordLink;

/// The best legal action, and how far it leads the next.
fn choose(legal: impl Iterator<Item = Action>, scores: &[f32; 4]) -> (Action, f32) {
    best_with_lead(legal.map(|action| (action, scores[action as usize])))
        .expect("shift is always legal")
}

/// The lead of an action that a screen chooses.
const SCREENED_LEAD: f32 = 3.0;

/// The action and its label, if they are easy.
#[inline]
fn screened(
    parts: &WordParts,
    store: &Store,
    words: &WordViews,
    at: &Configuration,
) -> Option<(Action, u32)> {
    let answer = parts.screen.as_ref()?.get(store.keys(words, at))? as usize;
    let (action, label) = (ACTIONS[answer % ACTIONS.len()], answer / ACTIONS.len());
    let is_possible =
        store.legal(at).any(|legal| legal == action) && label < parts.label_set.names().len();
    is_possible.then_some((action, label as u32))
}

/// How sure the parser is of each word's link: the narrowest lead of any action that was taken
/// while the word was next, or was on top of the stack without a head.
#[derive(Default)]
pub struct Confidence(Vec<f32>);

impl Confidence {
    pub fn start(&mut self, length: usize) {
        self.0.clear();
        self.0.resize(length, f32::INFINITY);
    }

    pub fn note(&mut self, store: &Store, configuration: &Configuration, lead: f32) {
        let top =
            store.stack(configuration).next().filter(|top| !top.has_head()).map(|top| top.word);
        for word in top.into_iter().chain([configuration.next_word()]) {
            self.0[word] = self.0[word].min(lead);
        }
    }

    pub fn write_scores(&self, links: &mut [WordLink]) {
        for (link, &lead) in links.iter_mut().zip(&self.0).filter(|(link, _)| link.head().is_some())
        {
            link.score = lead;
        }
    }
}

/// Scratch space for parsing.
#[derive(Default)]
pub struct Greedy {
    /// How often the weights have been asked.
    pub calls: u64,
    pub store: Store,
    pub confidence: Confidence,
    salted: Salted,
    labeller: Labeller,
}

impl Greedy {
    /// Attaches the words that it can. The action is chosen first, and a label only for an arc.
    /// `observe` is told what a screen would hold for each choice that is weighed.
    pub fn parse(
        &mut self,
        parts: &WordParts,
        words: &WordViews,
        links: &mut [WordLink],
        mut observe: impl FnMut(Keys, Option<u32>),
    ) {
        let Self { calls, store, confidence, salted, labeller } = self;
        let mut configuration = store.start();
        confidence.start(words.len());
        while !configuration.is_final(words) {
            let (mut action, mut label) = (Action::Shift, 0);
            if store.legal(&configuration).nth(1).is_some() {
                let mut lead = SCREENED_LEAD;
                (action, label) =
                    screened(parts, store, words, &configuration).unwrap_or_else(|| {
                        let atoms = store.atoms(words, &configuration);
                        parts.actions.templates().salt(atoms.as_slice(), salted);
                        *calls += 1;
                        let action;
                        (action, lead) =
                            choose(store.legal(&configuration), &parts.actions.four_scores(salted));
                        let label = labeller.of_action(parts, salted, action);
                        let answer = label * ACTIONS.len() as u32 + action as u32;
                        observe(
                            store.keys(words, &configuration),
                            (lead >= parts.sure_score).then_some(answer),
                        );
                        (action, label)
                    });
                confidence.note(store, &configuration, lead);
            }
            configuration = store.apply(configuration, action, label);
        }
        store.write_links(&configuration, links);
        confidence.write_scores(links);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// The hinge loss between the best right action and the best wrong one. The parser moves as
    /// the averaged weights say, right or wrong, and so meets the states that it will meet in use.
    Hinge,
    /// Goldberg and Nivre's perceptron. After a mistake it follows its own action with this
    /// probability, and otherwise the best right one.
    Perceptron { exploration: f32 },
}

impl WordLearners {
    /// The label for an action, learning it if the action makes a gold arc.
    pub(super) fn label(
        &mut self,
        store: &Store,
        at: &Configuration,
        atoms: &ConfigurationAtoms,
        action: Action,
        gold: &[WordLink],
    ) -> u32 {
        if !action.makes_arc() {
            return 0;
        }
        let (head, dependent) = store.arc(at, action);
        let is_gold = gold.get(dependent).is_some_and(|link| link.head() == Some(head));
        self.label_action(atoms, action, is_gold.then(|| gold[dependent].label()))
    }

    /// Parses one sentence into `links`, updating at each action.
    pub fn learn_greedily(
        &mut self,
        rule: Rule,
        words: &WordViews,
        gold: &[WordLink],
        links: &mut [WordLink],
        scratch: &mut Greedy,
        rng: &mut fastrand::Rng,
    ) {
        let Greedy { store, confidence, .. } = scratch;
        let mut configuration = store.start();
        confidence.start(words.len());
        while !configuration.is_final(words) {
            let (atoms, mut scores) = (store.atoms(words, &configuration), [0.0; 4]);
            self.actions.extract_windows(atoms.as_slice(), ACTIONS.len(), &mut self.features);
            self.actions.class_scores(&self.features, &mut scores);
            let is_right = right_actions(store, &configuration, gold);
            let best_of = |right: bool| {
                let legal = store.legal(&configuration).map(|action| action as usize);
                best_class(legal.filter(|&action| is_right[action] == right), &scores)
            };
            let (right, wrong) =
                (best_of(true).expect("some action is the cheapest"), best_of(false));
            let moving_scores = match rule {
                Rule::Hinge => self.actions.averaged_class_scores(&self.features, &scores),
                Rule::Perceptron { .. } => scores,
            };
            let (mut action, lead) = choose(store.legal(&configuration), &moving_scores);
            match (rule, wrong) {
                (Rule::Hinge, Some(wrong)) => {
                    self.actions.prefer_class(&self.features, &scores, right, wrong)
                }
                (Rule::Perceptron { exploration }, _) if !is_right[action as usize] => {
                    let step = self.actions.largest_step();
                    self.actions.raise(&self.features, right, step);
                    self.actions.raise(&self.features, action as usize, -step);
                    if rng.f32() >= exploration {
                        action = ACTIONS[right];
                    }
                }
                _ => {}
            }
            self.actions.tick();
            confidence.note(store, &configuration, lead);
            let label = self.label(store, &configuration, &atoms, action, gold);
            configuration = store.apply(configuration, action, label);
        }
        store.write_links(&configuration, links);
        confidence.write_scores(links);
    }
}
