//! The parts of a model that parses words.

use serde::{Deserialize, Serialize};

use crate::classifier::{Answers, Classifier};
use crate::feature::{Inflections, LexicalAtoms, WordViews};
use crate::sentence::label_number;

#[derive(Clone)]
pub struct WordParts {
    pub actions: Classifier,
    /// Labels an arc as it is made, for the features of later decisions.
    pub action_labels: Classifier,
    /// Ranks the candidate heads of an open word.
    pub heads: Classifier,
    /// Labels the finished tree.
    pub labels: Classifier,
    pub label_set: Labels,
    /// The lead above which the first pass is sure of a link.
    pub sure_score: f32,
    /// The width that the actions were trained for; 1 is greedy.
    pub beam: u16,
    pub needs_tags: bool,
    pub inflections: Inflections,
    /// Whether it is for Japanese, and sees the phrase of each word.
    pub sees_phrases: bool,
    /// Whether its trees are made to obey the guidelines of UD, as those of its treebank did.
    pub obeys_guidelines: bool,
    /// Absent unless the treebank had crossing links.
    pub crossing: Option<Crossing>,
    /// Its easy actions, and the easy labels of the finished tree.
    pub screen: Option<Answers>,
}

/// Moves links of a finished tree so that they cross others.
#[derive(Clone)]
pub struct Crossing {
    /// The labels of the links that may move.
    pub labels: Vec<u32>,
    pub moves: Classifier,
}

impl WordParts {
    pub fn load(&self, words: &mut WordViews, atoms: &[LexicalAtoms]) {
        if self.sees_phrases {
            words.load_phrases(atoms)
        } else {
            words.load(atoms, &self.inflections)
        }
    }

    pub fn classifiers(&self) -> [&Classifier; 4] {
        [&self.actions, &self.action_labels, &self.heads, &self.labels]
    }
}

#[derive(Clone, Copy)]
pub enum Attachment {
    Root,
    Leftward,
    Rightward,
}

impl Attachment {
    pub fn of(word: usize, head: Option<usize>) -> Self {
        head.map_or(Self::Root, |head| if word < head { Self::Leftward } else { Self::Rightward })
    }
}

/// A model's labels, and for each kind of attachment those that were seen with it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Labels {
    names: Vec<String>,
    by_attachment: [Vec<u16>; 3],
}

impl Labels {
    pub const MOST: usize = 1024;

    /// The label's number. `None` once there are too many.
    pub fn number(&mut self, name: &str) -> Option<u32> {
        Some(label_number(&mut self.names, name)).filter(|&label| (label as usize) < Self::MOST)
    }

    pub fn allow(&mut self, label: u32, attachment: Attachment) {
        let seen = &mut self.by_attachment[attachment as usize];
        if !seen.contains(&(label as u16)) {
            seen.push(label as u16);
        }
    }

    /// The others keep their numbers, and are never given.
    pub fn allow_only(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.by_attachment.iter_mut().for_each(|own| own.retain(|&label| is_kept(label.into())));
    }

    /// Both of those.
    pub fn note(&mut self, name: &str, attachment: Attachment) -> Option<u32> {
        self.number(name).inspect(|&label| self.allow(label, attachment))
    }

    /// Notes what another set has seen, whose labels have the same numbers.
    pub fn add_attachments(&mut self, other: &Self) {
        for (own, others) in self.by_attachment.iter_mut().zip(&other.by_attachment) {
            own.extend(Vec::from_iter(others.iter().filter(|label| !own.contains(label))));
        }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn is_sound(&self) -> bool {
        let is_named = |&label: &u16| usize::from(label) < self.names.len();
        (1..=Self::MOST).contains(&self.names.len())
            && self.by_attachment.iter().flatten().all(is_named)
    }

    /// The labels seen with an attachment. Where the corpus never pointed one way, the other's.
    pub fn fitting(&self, attachment: Attachment) -> impl Iterator<Item = usize> {
        let [_, leftward, rightward] = &self.by_attachment;
        let choices = [&self.by_attachment[attachment as usize], leftward, rightward];
        let labels = choices.into_iter().find(|labels| !labels.is_empty()).unwrap_or(leftward);
        labels.iter().map(|&label| usize::from(label))
    }
}
