//! Learns a word-level model from one sentence at a time.

use std::sync::LazyLock;

use super::settings::Lists;
use super::trainer::{Made, Records, Trainer, parser_refusal, take};
use crate::classifier::Learner;
use crate::error::{Error, Result};
use crate::feature::compiled::{ActionLabels, Actions, Compiled, Crossings, Heads, TreeLabels};
use crate::feature::{
    BLANK, Decision, Inflections, LexicalAtoms, Lexicographer, Templates, WordViews, hash,
    inflection,
};
use crate::format::given_links;
use crate::model::{Attachment, Crossing, Labels, Model, Parser, WordParts};
use crate::parse::words::attach::{Attacher, FIRST_SURE_LEAD, SURE_LEAD};
use crate::parse::words::beam::Beam;
use crate::parse::words::greedy::{Greedy, Rule};
use crate::parse::words::guidelines::{Obedience, Relation};
use crate::parse::words::{WordLearners, crossing};
use crate::sentence::{AnyBatch, Head, Sentence, WordLink, Words, is_forest};
use crate::stage::word_passes::ensure_atoms;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WordLearner {
    /// The hinge loss, moving by the averaged weights
    Hinge,
    /// Goldberg and Nivre's averaged perceptron with exploration
    Perceptron,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WordTemplates {
    /// The best of Zhang and Nivre's, and ours
    Extended,
    /// Zhang and Nivre's alone
    ZhangNivre,
}

/// The settings that only CoNLL input takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WordSettings {
    pub learner: Option<WordLearner>,
    pub templates: Option<WordTemplates>,
    pub beam: Option<u16>,
}

/// Goldberg and Nivre's settings: from the second epoch on, follow nine mistakes in ten.
const EXPLORATION: f32 = 0.9;

/// The largest step of the hinge loss, for each unit of `-C`.
const HINGE_STEP: f32 = 0.4;

pub struct WordTrainer {
    learners: WordLearners,
    lists: Lists,
    inflections: Inflections,
    learns_inflections: bool,
    moves: Learner,
    /// For each label, how many links have had it, and how many of those crossed.
    label_counts: Vec<(u32, u32)>,
    movable_labels: Vec<u32>,
    crossing_sentences: u64,
    /// Absent where trees are never made to obey the guidelines of UD.
    obedience: Option<Obedience>,
    relations: Vec<Relation>,
    is_perceptron: bool,
    width: u16,
    needs_tags: bool,
    lexicographer: Lexicographer,
    atoms: Vec<LexicalAtoms>,
    words: WordViews,
    links: Vec<WordLink>,
    greedy: Greedy,
    beam: Beam,
    attacher: Attacher,
}

impl WordTrainer {
    pub fn new(
        start: Option<&WordParts>,
        settings: WordSettings,
        lists: Lists,
        aggressiveness: f32,
    ) -> Self {
        let is_gentle =
            lists == Lists::Current && settings.learner != Some(WordLearner::Perceptron);
        let c = aggressiveness * if is_gentle { HINGE_STEP } else { 1.0 };
        let learners = match start {
            Some(parts) => parts.classifiers().map(|classifier| Learner::resume(classifier, c)),
            None => {
                let actions = match settings.templates {
                    Some(WordTemplates::ZhangNivre) => Templates::zhang_nivre(),
                    _ if lists == Lists::FirstRelease => Templates::first_released_actions(),
                    _ => Decision::Action.default_templates(),
                };
                [
                    Learner::new(
                        actions,
                        Actions::ROW_BITS - u32::from(lists == Lists::FirstRelease),
                        c,
                    ),
                    Learner::new(
                        Decision::ActionLabel.default_templates(),
                        ActionLabels::ROW_BITS,
                        c,
                    ),
                    Learner::new(Decision::Head.default_templates(), Heads::ROW_BITS, c),
                    Learner::new(Decision::Label.default_templates(), TreeLabels::ROW_BITS, c),
                ]
            }
        };
        let (atoms, words, links, greedy, beam, attacher) = Default::default();
        let mut lexicographer = Lexicographer::default();
        lexicographer.sees_phrases = start.is_some_and(|parts| parts.sees_phrases);
        let crossing = start.and_then(|parts| parts.crossing.as_ref());
        let new_moves =
            || Learner::new(Decision::Crossing.default_templates(), Crossings::ROW_BITS, c);
        Self {
            lists,
            inflections: start.map(|parts| parts.inflections.clone()).unwrap_or_default(),
            learns_inflections: start
                .map_or(lists == Lists::Current, |parts| !parts.inflections.is_empty()),
            moves: crossing.map_or_else(new_moves, |crossing| Learner::resume(&crossing.moves, c)),
            label_counts: vec![(0, 0); Labels::MOST],
            movable_labels: crossing.map(|crossing| crossing.labels.clone()).unwrap_or_default(),
            crossing_sentences: 0,
            obedience: start
                .map_or(lists == Lists::Current, |parts| parts.obeys_guidelines)
                .then(Obedience::default),
            relations: Vec::new(),
            learners: WordLearners::new(
                learners,
                start.map(|parts| parts.label_set.clone()).unwrap_or_default(),
            ),
            is_perceptron: settings.learner == Some(WordLearner::Perceptron),
            width: settings.beam.or(start.map(|parts| parts.beam)).unwrap_or(1),
            needs_tags: start.is_none_or(|parts| parts.needs_tags),
            lexicographer,
            atoms,
            words,
            links,
            greedy,
            beam,
            attacher,
        }
    }

    /// A new parser of Japanese words.
    pub fn of_phrases(settings: WordSettings, aggressiveness: f32) -> Self {
        let mut trainer = Self::new(None, settings, Lists::Current, aggressiveness);
        let (learners, [actions, heads, labels]) =
            (&mut trainer.learners, Templates::for_phrases());
        let c = learners.actions.largest_step();
        learners.actions = Learner::new(actions, Actions::ROW_BITS - 1, c);
        learners.heads = Learner::new(heads, Heads::ROW_BITS, c);
        learners.labels = Learner::new(labels, TreeLabels::ROW_BITS, c);
        (trainer.lexicographer.sees_phrases, trainer.learns_inflections) = (true, false);
        trainer.obedience = None;
        trainer
    }
}

/// Each word's head and label, or why the sentence is skipped.
pub fn gold_tree<'a>(
    sentence: &Sentence<'a, Words>,
) -> std::result::Result<(Vec<Option<usize>>, Vec<&'a str>), &'static str> {
    let gold = given_links(sentence);
    if gold.iter().any(|link| link.head == Head::Unknown) {
        return Err("with a word that has no head");
    } else if !is_forest(&gold) {
        return Err("with a cycle, or a head outside the sentence");
    }
    let first_root = gold.iter().position(|link| link.head == Head::Root);
    // CoNLL-X allows several roots. The parser makes one, so the others hang on the first.
    let single_rooted = gold.iter().enumerate().map(|(word, link)| match link.word() {
        None if Some(word) != first_root => (first_root, "dep"),
        head => (head, link.label),
    });
    Ok(single_rooted.unzip())
}

pub fn too_many_labels(sentence: &Sentence<'_, Words>) -> Error {
    let most = Labels::MOST;
    sentence
        .place()
        .refusal(format!("the corpus has more than {most} labels; is DEPREL the eighth column?"))
}

pub fn crossing_remark(sentences: u64) -> Option<String> {
    (sentences > 0).then(|| format!("sentences with crossing links: {sentences}"))
}

/// Now and then blanks some columns of a sentence, so that the model copes with input that lacks them.
fn hide_columns(atoms: &mut [LexicalAtoms], rng: &mut fastrand::Rng) {
    let lot = rng.u8(..20);
    for word in atoms.iter_mut().filter(|_| lot < 3) {
        (word.lemma, word.feats) = (word.form, *BLANK);
        match lot {
            0 if word.upos != *BLANK => word.xpos = *BLANK,
            1 if word.xpos != *BLANK => word.upos = *BLANK,
            _ => {}
        }
    }
}

/// Now and then disguises a word as an unknown one, so that the model copes with text of another
/// kind.
fn hide_words(atoms: &mut [LexicalAtoms], rng: &mut fastrand::Rng) {
    static OPEN_CLASSES: LazyLock<[u32; 5]> =
        LazyLock::new(|| ["NOUN", "PROPN", "VERB", "ADJ", "NUM"].map(hash));
    const ONE_IN: u8 = 5;
    for word in
        atoms.iter_mut().filter(|word| OPEN_CLASSES.contains(&word.upos) && rng.u8(..ONE_IN) == 0)
    {
        (word.form, word.lemma) = (0, 0);
    }
}

impl WordTrainer {
    /// Links with a label may be moved if at least one in this many of them has crossed.
    fn count(&mut self, label: u32, is_lifted: bool) {
        const RAREST: u32 = 100;
        let (all, lifted) = &mut self.label_counts[label as usize];
        (*all, *lifted) = (all.saturating_add(1), *lifted + u32::from(is_lifted));
        let may_move = lifted.saturating_mul(RAREST) >= *all;
        if is_lifted && may_move && !self.movable_labels.contains(&label) {
            self.movable_labels.push(label);
        } else if !may_move && *lifted > 0 {
            self.movable_labels.retain(|&other| other != label);
        }
    }

    fn record_of(&mut self, sentence: &Sentence<'_, Words>) -> Result<Made> {
        let mut record = Vec::new();
        let (atoms, (heads, names)) = match gold_tree(sentence) {
            Ok(tree) => (LexicalAtoms::of(sentence), tree),
            Err(reason) => return Ok(Made::Skipped(reason)),
        };
        record.push(atoms.len() as u32);
        record.extend_from_slice(bytemuck::cast_slice(atoms));
        let link_to = |head: Option<usize>, label| {
            head.map_or(WordLink::root(label, 0.0), |head| WordLink::to_word(head, label, 0.0))
        };
        let mut lifted = Vec::from_iter(heads.iter().map(|&head| link_to(head, 0)));
        if self.lists == Lists::Current {
            crossing::lift(&mut lifted);
        }
        let mut relations = Vec::new();
        for (word, (link, name)) in lifted.iter().zip(names).enumerate() {
            let label = self.learners.label_set.note(name, Attachment::of(word, link.head()));
            let label = label.ok_or_else(|| too_many_labels(sentence))?;
            record.extend(link.with_label(label).pack());
            self.count(label, link.head() != heads[word]);
            let new = &self.learners.label_set.names()[self.relations.len()..];
            self.relations.extend(new.iter().map(|name| Relation::of(name)));
            relations.push(self.relations[label as usize]);
        }
        if let Some(obedience) = &mut self.obedience {
            obedience.count(&heads, &relations);
        }
        if self.lists == Lists::Current {
            record.extend(heads.iter().map(|head| head.map_or(u32::MAX, |head| head as u32)));
            self.crossing_sentences += u64::from(!lifted.iter().map(|link| link.head()).eq(heads));
        }
        for (word, token) in atoms
            .iter()
            .zip(sentence.tokens())
            .filter(|(word, _)| self.learns_inflections && word.xpos == *BLANK)
        {
            self.inflections
                .extend(inflection(sentence.value(token.feats)).map(|class| (word.feats, class)));
        }
        self.needs_tags &= atoms.iter().any(LexicalAtoms::has_tag);
        Ok(Made::Record(record, atoms.len()))
    }
}

impl Trainer for WordTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        let AnyBatch::Words(batch) = batch else { return Err(parser_refusal(batch)) };
        // Those in a stream may have been completed by another model.
        batch.analysis.atoms.clear();
        ensure_atoms(&mut self.lexicographer, batch)?;
        records.make(self, batch, Self::record_of)
    }

    fn learn(&mut self, record: &[u32], epoch: u32, rng: &mut fastrand::Rng) {
        let (length, rest) = (record[0], &mut &record[1..]);
        take(rest, length).clone_into(&mut self.atoms);
        let (gold, learners) = (
            &Vec::from_iter(take(rest, length).iter().copied().map(WordLink::unpack)),
            &mut self.learners,
        );
        hide_columns(&mut self.atoms, rng);
        if self.lists == Lists::Current {
            hide_words(&mut self.atoms, rng);
        }
        match self.lexicographer.sees_phrases {
            true => self.words.load_phrases(&self.atoms),
            false => self.words.load(&self.atoms, &self.inflections),
        }
        crossing::learn(&mut self.moves, &self.movable_labels, &self.words, gold, rest);
        self.links.resize(gold.len(), WordLink::OPEN);
        if self.width > 1 {
            self.beam.learn(learners, &self.words, self.width.into(), gold, &mut self.links);
        } else {
            let exploration = if epoch > 1 { EXPLORATION } else { 0.0 };
            let rule =
                if self.is_perceptron { Rule::Perceptron { exploration } } else { Rule::Hinge };
            learners.learn_greedily(
                rule,
                &self.words,
                gold,
                &mut self.links,
                &mut self.greedy,
                rng,
            );
        }
        self.attacher.learn(learners, &self.words, gold, &self.links);
        [&mut learners.action_labels, &mut learners.heads, &mut learners.labels]
            .into_iter()
            .for_each(Learner::tick);
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        let WordLearners { actions, action_labels, heads, labels, .. } = &mut self.learners;
        let moves = (self.lists == Lists::Current).then_some(&mut self.moves);
        [actions, action_labels, heads, labels]
            .into_iter()
            .chain(moves)
            .flat_map(Learner::state)
            .collect()
    }

    fn forget_unseen_labels(&mut self) {
        let seen = self.seen_labels();
        self.learners.label_set.allow_only(|label| seen[label]);
    }

    fn seen_labels(&self) -> Vec<bool> {
        let is_seen = |label: usize| self.label_counts.get(label).is_some_and(|own| own.0 > 0);
        (0..self.learners.label_set.names().len()).map(is_seen).collect()
    }

    fn install(&self, model: &mut Model) {
        model.parser = Some(Parser::Words(WordParts {
            actions: self.learners.actions.classifier(),
            action_labels: self.learners.action_labels.classifier(),
            heads: self.learners.heads.classifier(),
            labels: self.learners.labels.classifier(),
            label_set: self.learners.label_set.clone(),
            sure_score: if self.lists == Lists::Current { SURE_LEAD } else { FIRST_SURE_LEAD },
            beam: self.width,
            needs_tags: self.needs_tags,
            inflections: self.inflections.clone(),
            sees_phrases: self.lexicographer.sees_phrases,
            obeys_guidelines: self.obedience.as_ref().is_some_and(Obedience::is_shown),
            crossing: (!self.movable_labels.is_empty()).then(|| Crossing {
                labels: self.movable_labels.clone(),
                moves: self.moves.classifier(),
            }),
            screen: None,
        }));
    }

    fn remark(&self) -> Option<String> {
        crossing_remark(self.crossing_sentences)
    }
}
