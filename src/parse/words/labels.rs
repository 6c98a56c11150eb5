//! Chooses labels: a quick one as each arc is made, and the final one in the finished tree.

use super::WordLearners;
use super::arc_eager::Action;
use crate::classifier::{ClassSums, Classifier, Features, Learner, best_class};
use crate::feature::compiled::{ActionLabels, Compiled, TreeLabels};
use crate::feature::{ConfigurationAtoms, Forest, Salted, WordViews};
use crate::model::{Attachment, Labels, WordParts};
use crate::sentence::WordLink;

fn attachment_of_action(action: Action) -> Attachment {
    if action == Action::LeftArc { Attachment::Leftward } else { Attachment::Rightward }
}

/// Scores labels with a trained model.
#[derive(Default)]
pub struct Labeller {
    sums: ClassSums,
}

impl Labeller {
    fn best<C: Compiled>(
        &mut self,
        classifier: &Classifier,
        set: &Labels,
        salted: &Salted,
        attachment: Attachment,
    ) -> u32 {
        let sums = self.sums.of_compiled::<C>(classifier, salted, set.names().len());
        // One maximum over score and number together needs no branch.
        let ranked = set
            .fitting(attachment)
            .map(|label| i32::from(sums[label]) << 16 | i32::from(!(label as u16)));
        ranked.max().map_or(0, |best| u32::from(!(best as u16)))
    }

    /// The label of the arc that `action` makes, from the configuration's salted atoms.
    pub fn of_action(&mut self, parts: &WordParts, salted: &Salted, action: Action) -> u32 {
        if !action.makes_arc() {
            return 0;
        }
        self.best::<ActionLabels>(
            &parts.action_labels,
            &parts.label_set,
            salted,
            attachment_of_action(action),
        )
    }

    /// The label of a word's link in the tree that `forest` holds.
    pub fn of_word(
        &mut self,
        parts: &WordParts,
        words: &WordViews,
        forest: &Forest,
        word: usize,
        salted: &mut Salted,
    ) -> u32 {
        let easy = parts.screen.as_ref().and_then(|own| own.get(forest.label_keys(words, word)));
        if let Some(label) = easy.filter(|&label| (label as usize) < parts.label_set.names().len())
        {
            return label;
        }
        let head = forest.head(word);
        parts.labels.templates().salt(forest.atoms(words, word, head).as_slice(), salted);
        self.best::<TreeLabels>(&parts.labels, &parts.label_set, salted, Attachment::of(word, head))
    }

    /// All the labels that could be that link's, each with its score, the best first.
    pub fn ranked(
        &mut self,
        parts: &WordParts,
        words: &WordViews,
        forest: &Forest,
        word: usize,
        salted: &mut Salted,
    ) -> Vec<(u32, i32)> {
        let (head, set) = (forest.head(word), &parts.label_set);
        parts.labels.templates().salt(forest.atoms(words, word, head).as_slice(), salted);
        let sums = self.sums.of_compiled::<TreeLabels>(&parts.labels, salted, set.names().len());
        let fitting = set.fitting(Attachment::of(word, head));
        let mut ranked =
            Vec::from_iter(fitting.map(|label| (label as u32, i32::from(sums[label]))));
        ranked.sort_by_key(|&(label, score)| (-score, label));
        ranked
    }
}

/// Gives the learner's best label, and then learns the gold one if there is any.
fn predict_and_learn(
    learner: &mut Learner,
    (set, attachment): (&Labels, Attachment),
    atoms: &[u32],
    gold: Option<u32>,
    (features, scores): (&mut Features, &mut Vec<f32>),
) -> u32 {
    scores.resize(set.names().len(), 0.0);
    learner.extract_windows(atoms, set.names().len(), features);
    learner.class_scores(features, scores);
    if let Some(gold) = gold.map(|label| label as usize)
        && let Some(rival) =
            best_class(set.fitting(attachment).filter(|&label| label != gold), scores)
    {
        learner.prefer_class(features, scores, gold, rival);
    }
    best_class(set.fitting(attachment), scores).unwrap_or(0) as u32
}

impl WordLearners {
    /// The label that the arc gets. `gold` is its gold label, if the arc is right.
    pub(super) fn label_action(
        &mut self,
        atoms: &ConfigurationAtoms,
        action: Action,
        gold: Option<u32>,
    ) -> u32 {
        let fitting = (&self.label_set, attachment_of_action(action));
        predict_and_learn(
            &mut self.action_labels,
            fitting,
            atoms.as_slice(),
            gold,
            (&mut self.other, &mut self.scores),
        )
    }

    /// Learns the label of each gold link, in the tree that the parser made around it.
    pub fn learn_labels(&mut self, words: &WordViews, forest: &Forest, gold: &[WordLink]) {
        for (word, link) in gold.iter().enumerate() {
            let (atoms, fitting) = (
                forest.atoms(words, word, link.head()),
                (&self.label_set, Attachment::of(word, link.head())),
            );
            let scratch = (&mut self.other, &mut self.scores);
            predict_and_learn(
                &mut self.labels,
                fitting,
                atoms.as_slice(),
                Some(link.label()),
                scratch,
            );
        }
    }
}
