//! Learns a word-level model from one sentence at a time.

use super::trainer::{Made, Records, Trainer, parser_refusal, take};
use crate::error::Result;
use crate::feature::compiled::{ActionLabels, Actions, Compiled, Heads, TreeLabels};
use crate::feature::{BLANK, Decision, LexicalAtoms, Lexicographer, Templates, WordViews};
use crate::format::given_links;
use crate::learn::{Learner, Vocabulary};
use crate::model::{Attachment, Labels, Model, Parser, WordParts};
use crate::parse::words::WordLearners;
use crate::parse::words::attach::{Attacher, SURE_LEAD};
use crate::parse::words::beam::Beam;
use crate::parse::words::greedy::{Greedy, Rule};
use crate::sentence::{AnyBatch, Head, Sentence, WordLink, Words, is_forest};
use crate::stage::words::ensure_atoms;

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

pub struct WordTrainer {
    learners: WordLearners,
    is_perceptron: bool,
    width: u16,
    needs_tags: bool,
    vocabulary: Vocabulary,
    lexicographer: Lexicographer,
    atoms: Vec<LexicalAtoms>,
    words: WordViews,
    links: Vec<WordLink>,
    greedy: Greedy,
    beam: Beam,
    attacher: Attacher,
}

impl WordTrainer {
    pub fn new(start: Option<&WordParts>, settings: WordSettings, aggressiveness: f32) -> Self {
        let c = aggressiveness;
        let learners = match start {
            Some(parts) => parts.classifiers().map(|classifier| Learner::resume(classifier, c)),
            None => {
                let actions = match settings.templates {
                    Some(WordTemplates::ZhangNivre) => Templates::zhang_nivre(),
                    _ => Decision::Action.default_templates(),
                };
                [
                    Learner::new(actions, Actions::ROW_BITS, c),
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
        let (lexicographer, atoms, words, links, greedy, beam, attacher) = Default::default();
        Self {
            learners: WordLearners::new(
                learners,
                start.map(|parts| parts.label_set.clone()).unwrap_or_default(),
            ),
            is_perceptron: settings.learner == Some(WordLearner::Perceptron),
            width: settings.beam.or(start.map(|parts| parts.beam)).unwrap_or(1),
            needs_tags: start.is_none_or(|parts| parts.needs_tags),
            vocabulary: start.map(|parts| parts.vocabulary.clone()).unwrap_or_default(),
            lexicographer,
            atoms,
            words,
            links,
            greedy,
            beam,
            attacher,
        }
    }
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

impl WordTrainer {
    fn record_of(&mut self, sentence: &Sentence<'_, Words>) -> Result<Made> {
        let mut record = Vec::new();
        let (gold, atoms) = (given_links(sentence), LexicalAtoms::of(sentence));
        if gold.iter().any(|link| link.head == Head::Unknown) {
            return Ok(Made::Skipped("with a word that has no head"));
        } else if !is_forest(&gold) {
            return Ok(Made::Skipped("with a cycle, or a head outside the sentence"));
        }
        record.push(gold.len() as u32);
        record.extend_from_slice(bytemuck::cast_slice(atoms));
        let first_root = gold.iter().position(|link| link.head == Head::Root);
        for (word, link) in gold.iter().enumerate() {
            // CoNLL-X allows several roots. The parser makes one, so the others hang on the first.
            let (head, name) = match link.word() {
                None if Some(word) != first_root => (first_root, "dep"),
                head => (head, link.label),
            };
            let label = self.learners.label_set.note(name, Attachment::of(word, head)).ok_or_else(
                || {
                    sentence.place().refusal(format!(
                        "the corpus has more than {} labels; is DEPREL the eighth column?",
                        Labels::MOST
                    ))
                },
            )?;
            let link =
                head.map_or(WordLink::root(label, 0.0), |head| WordLink::to_word(head, label, 0.0));
            record.extend(link.pack());
        }
        atoms.iter().for_each(|word| self.vocabulary.insert(word.form));
        self.needs_tags &= atoms.iter().any(LexicalAtoms::has_tag);
        Ok(Made::Record(record, gold.len()))
    }
}

impl Trainer for WordTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        let AnyBatch::Words(batch) = batch else { return Err(parser_refusal(batch)) };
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
        self.words.load(&self.atoms);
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
        [actions, action_labels, heads, labels].into_iter().flat_map(Learner::state).collect()
    }

    fn install(&self, model: &mut Model) {
        model.parser = Some(Parser::Words(WordParts {
            actions: self.learners.actions.classifier(),
            action_labels: self.learners.action_labels.classifier(),
            heads: self.learners.heads.classifier(),
            labels: self.learners.labels.classifier(),
            label_set: self.learners.label_set.clone(),
            sure_score: SURE_LEAD,
            beam: self.width,
            needs_tags: self.needs_tags,
            vocabulary: self.vocabulary.clone(),
        }));
    }
}
