//! Learns a tagger of parts of speech or of chunks from one sentence at a time.

use super::trainer::{Made, Records, Trainer, refusal, take};
use crate::classifier::{MaxEnt, WordSet};
use crate::error::{Error, Place, Result};
use crate::feature::{BLANK, Decision, SpellingAtoms, Spellings, Templates};
use crate::model::{Model, Tagger};
use crate::sentence::{AnyBatch, Sentence, Taggable, Task, label_number};
use crate::tag::{self, Scheme, read_spellings, with_ends};

/// The size of each table, as a power of two.
const WORD_BITS: u32 = 20;
const HISTORY_BITS: u32 = 17;
/// AdaGrad's rate, for each unit of `-C`.
const RATE: f32 = 0.2;

const HIDDEN_ONE_IN: u8 = 6;

pub struct TagTrainer {
    task: Task,
    tags: Vec<String>,
    scheme: Scheme,
    learners: [MaxEnt; 2],
    rate: f32,
    words: Spellings,
    classes: Option<WordSet>,
    clusters: Option<WordSet<8>>,
    /// How many of a word's atoms a record keeps. The first release's checkpoints depend on this.
    width: usize,
}

pub fn too_many_tags(place: Place) -> Error {
    let most = Tagger::MOST_TAGS;
    place.refusal(format!("the corpus has more than {most} tags; are its columns in order?"))
}

impl TagTrainer {
    pub fn new(
        task: Task,
        start: Option<&Tagger>,
        (classes, clusters): (Option<WordSet>, Option<WordSet<8>>),
        counts_letters: bool,
        aggressiveness: f32,
    ) -> Self {
        let clusters = start.map_or(clusters, |tagger| tagger.clusters.clone());
        let learners = match start {
            Some(tagger) => [&tagger.words, &tagger.history].map(MaxEnt::resume),
            None => {
                let [words, history] = match task {
                    Task::Chunk => [Decision::BasePhrase, Decision::BasePhraseHistory]
                        .map(Decision::default_templates),
                    _ => Templates::for_pos(classes.is_some(), counts_letters, clusters.is_some()),
                };
                [MaxEnt::new(words, WORD_BITS), MaxEnt::new(history, HISTORY_BITS)]
            }
        };
        let tags = start.map(|tagger| tagger.tags.clone()).unwrap_or_default();
        let (scheme, words) = Default::default();
        let width = match () {
            () if clusters.is_some() => SpellingAtoms::NAMES.len(),
            () if counts_letters || classes.is_some() => SpellingAtoms::NAMES.len() - 1,
            () => SpellingAtoms::FIRST_RELEASED,
        };
        Self {
            task,
            tags,
            scheme,
            learners,
            rate: RATE * aggressiveness,
            words,
            classes,
            clusters,
            width,
        }
    }

    /// For a model whose tokeniser gives each word its XPOS.
    pub fn of_japanese(start: Option<&Tagger>, aggressiveness: f32) -> Self {
        let mut trainer = Self::new(Task::Pos, start, (None, None), true, aggressiveness);
        trainer.words.sees_xpos = true;
        if start.is_none() {
            let [words, history] = Templates::for_japanese_pos();
            trainer.learners =
                [MaxEnt::new(words, WORD_BITS - 1), MaxEnt::new(history, HISTORY_BITS)];
        }
        trainer
    }

    fn record_of<K: Taggable>(&mut self, sentence: &Sentence<'_, K>) -> Result<Made> {
        let mut record = Vec::new();
        let given = sentence.tags(None);
        if given.iter().any(|tag| matches!(*tag, "" | "_\t_")) {
            return Ok(Made::Skipped("with a word that has no tag"));
        }
        read_spellings(&mut self.words, sentence, self.classes.as_ref(), self.clusters.as_ref());
        record.push(given.len() as u32);
        record.extend(self.words.words().iter().flat_map(|word| &word.as_slice()[..self.width]));
        if self.task == Task::Chunk {
            for tag in with_ends(&given) {
                // With all four places of each type, any sequence can be brought to an end.
                if tag.len() > 1 && !self.tags.contains(&tag) {
                    self.tags
                        .extend(["S", "B", "I", "E"].map(|place| format!("{place}{}", &tag[1..])));
                }
                record.push(label_number(&mut self.tags, &tag));
            }
        } else {
            record.extend(given.iter().map(|tag| label_number(&mut self.tags, tag)));
        }
        if self.tags.len() > Tagger::MOST_TAGS {
            return Err(too_many_tags(sentence.place()));
        }
        Ok(Made::Record(record, given.len()))
    }
}

impl Trainer for TagTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        match (self.task, &*batch) {
            (Task::Pos, AnyBatch::Words(batch)) => records.make(self, batch, Self::record_of),
            (Task::Chunk, AnyBatch::Tags(batch)) => records.make(self, batch, Self::record_of),
            (Task::Chunk, _) => Err(refusal(batch, "chunks are learned from CoNLL-2000 columns")),
            _ => Err(refusal(
                batch,
                "parts of speech are learned from CoNLL-U; `dep-convert --to conllu` makes it",
            )),
        }
    }

    fn learn(&mut self, record: &[u32], _: u32, rng: &mut fastrand::Rng) {
        let (length, rest) = (record[0], &mut &record[1..]);
        let mut words = vec![SpellingAtoms::default(); length as usize];
        for word in &mut words {
            bytemuck::cast_slice_mut(std::slice::from_mut(word))[..self.width]
                .copy_from_slice(take::<u32>(rest, self.width as u32));
            // The lexicon matters only for words that the corpus lacks, so some words are hidden to
            // teach its use.
            if word.classes | word.stem_classes != 0 && rng.u8(..HIDDEN_ONE_IN) == 0 {
                (word.word, word.form, word.prefix4, word.suffix5) = (0, 0, 0, 0);
                (word.first4, word.last5, word.last6) = (0, 0, 0);
            }
        }
        // Words of the user's own may come with no XPOS.
        if self.words.sees_xpos && rng.u8(..HIDDEN_ONE_IN) == 0 {
            words.iter_mut().for_each(|word| word.pos = *BLANK);
        }
        self.words.load(&words);
        if self.scheme.len() != self.tags.len() {
            self.scheme = Scheme::new(self.task, &self.tags);
        }
        tag::learn(&mut self.learners, &self.scheme, &self.words, take(rest, length), self.rate);
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        self.learners.iter_mut().flat_map(MaxEnt::state).collect()
    }

    fn install(&self, model: &mut Model) {
        let largest = self.learners.iter().map(MaxEnt::largest_weight).fold(0.0, f32::max);
        let [words, history] = self.learners.each_ref().map(|learner| learner.classifier(largest));
        model.tagger = Some(Tagger {
            task: self.task,
            tags: self.tags.clone(),
            words,
            history,
            clusters: self.clusters.clone(),
            screen: None,
        });
    }
}
