//! Learns a network that tags and parses, from a few sentences at a time.

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::trainer::{Made, Records, Trainer, parser_refusal};
use super::word_trees::{gold_tree, too_many_labels};
use crate::error::Result;
use crate::model::{Attachment, Labels, Model, Network, NetworkLexicon, Parser, Tagger};
use crate::network::features::Speller;
use crate::network::learn::{Adam, Example, Lesson, NOTHING, Noise, Shape, Weights};
use crate::network::{MOST_WORDS, eisner};
use crate::parse::words::guidelines::{Obedience, Relation};
use crate::sentence::{AnyBatch, Sentence, Token, Words, label_number};

const WIDTH: usize = 80;
/// The most features that get an embedding, and that are counted at once.
const MOST_FEATURES: usize = 36_000;
const MOST_COUNTED: usize = 400_000;
const LARGEST_LESSON: usize = 800;
/// Adam's highest rate, for each unit of `-C`. A network that has learned already takes a part of it.
const RATE: f32 = 0.008;
const SHARE_OF_RATE_TO_GO_ON: f32 = 0.25;
const WARM_UP_STEPS: f32 = 50.0;
const HIDDEN_WORDS: f32 = 0.07;

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
struct Progress {
    words: u64,
    steps: u64,
    /// How many words wait for the next lesson.
    waiting: u64,
}

/// What exists once the corpus has been read.
struct Learner {
    keys: Vec<u32>,
    weights: Weights,
    adam: Adam,
}

pub struct NetworkTrainer {
    start: Option<Network>,
    lexicon: NetworkLexicon,
    learns_tags: bool,
    tags: Vec<String>,
    label_set: Labels,
    /// For each label, how often it has had each attachment.
    attachments: Vec<[u64; 3]>,
    obedience: Obedience,
    relations: Vec<Relation>,
    counts: FxHashMap<u32, u32>,
    words: u64,
    sentences: u64,
    crossing_sentences: u64,
    speller: Speller,
    epochs: u32,
    seed: u64,
    rate: f32,
    learner: Option<Learner>,
    lesson: Lesson,
    waiting: Vec<Example>,
    progress: Progress,
}

impl NetworkTrainer {
    pub fn new(
        model: &Model,
        lexicon: NetworkLexicon,
        epochs: u32,
        seed: u64,
        aggressiveness: f32,
    ) -> Self {
        let start = model.network().cloned();
        let layers = start.as_ref().map(|own| &own.layers);
        let (attachments, obedience, relations, counts, speller, lesson, progress) =
            Default::default();
        Self {
            lexicon: start.as_ref().map_or(lexicon, |own| own.lexicon.clone()),
            // A Japanese lexicon gives the XPOS, which only the linear tagger keeps to.
            learns_tags: !model.manifest.has_lexicon,
            tags: layers.map(|own| own.tags.clone()).unwrap_or_default(),
            label_set: layers.map(|own| own.label_set.clone()).unwrap_or_default(),
            rate: RATE
                * aggressiveness
                * if start.is_some() { SHARE_OF_RATE_TO_GO_ON } else { 1.0 },
            waiting: vec![Example::zeroed(); LARGEST_LESSON + MOST_WORDS],
            learner: None,
            words: 0,
            sentences: 0,
            crossing_sentences: 0,
            start,
            attachments,
            obedience,
            relations,
            counts,
            speller,
            epochs,
            seed,
            lesson,
            progress,
        }
    }

    fn record_of(&mut self, sentence: &Sentence<'_, Words>) -> Result<Made> {
        let (heads, names) = match gold_tree(sentence) {
            Ok(_) if sentence.len() > MOST_WORDS => {
                return Ok(Made::Skipped("with more than 256 words"));
            }
            Ok(tree) => tree,
            Err(reason) => return Ok(Made::Skipped(reason)),
        };
        let mut examples = Vec::new();
        for (word, token) in sentence.tokens().iter().enumerate() {
            let label =
                self.label_set.number(names[word]).ok_or_else(|| too_many_labels(sentence))?;
            let new = &self.label_set.names()[self.relations.len()..];
            self.relations.extend(new.iter().map(|name| Relation::of(name)));
            self.attachments.resize(self.relations.len(), [0; 3]);
            self.attachments[label as usize][Attachment::of(word, heads[word]) as usize] += 1;
            let tag = match sentence.value(token.tags()) {
                tag if tag != "_\t_" && self.learns_tags => label_number(&mut self.tags, tag),
                _ => NOTHING,
            };
            if self.tags.len() > Tagger::MOST_TAGS {
                return Err(super::tagger::too_many_tags(sentence.place()));
            }
            let features = self.speller.keys(&self.lexicon, sentence.batch.values(), token.form);
            features.iter().for_each(|&key| *self.counts.entry(key).or_default() += 1);
            let (head, length) = (heads[word].unwrap_or(word) as u32, heads.len() as u32);
            examples.push(Example { features, tag, head, label, length });
        }
        // Misra and Gries's summary, which keeps the common features in bounded memory.
        while self.counts.len() > MOST_COUNTED {
            self.counts.retain(|_, count| {
                *count -= 1;
                *count > 0
            });
        }
        let relations =
            Vec::from_iter(examples.iter().map(|own| self.relations[own.label as usize]));
        self.obedience.count(&heads, &relations);
        let own_heads = Vec::from_iter(examples.iter().map(|own| own.head as usize));
        self.crossing_sentences += u64::from(!eisner::is_tree(&own_heads));
        (self.words, self.sentences) = (self.words + heads.len() as u64, self.sentences + 1);
        Ok(Made::Record(bytemuck::cast_slice(&examples).into(), heads.len()))
    }

    /// Those of the network to go on from, and the commonest others.
    fn chosen_keys(&mut self) -> Vec<u32> {
        let old = self.start.iter().flat_map(|own| own.keys.as_chunks().0);
        let mut keys = Vec::from_iter(old.map(|&key| u32::from_le_bytes(key)));
        keys.iter().for_each(|key| _ = self.counts.remove(key));
        let counts = std::mem::take(&mut self.counts).into_iter();
        let mut new =
            Vec::from_iter(counts.filter(|own| own.1 > 1).map(|(key, count)| (!count, key)));
        new.sort_unstable();
        let room = MOST_FEATURES.saturating_sub(keys.len()).max(MOST_FEATURES / 8);
        keys.extend(new.into_iter().take(room).map(|own| own.1));
        keys.sort_unstable();
        keys
    }
}

impl Trainer for NetworkTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        let AnyBatch::Words(batch) = batch else { return Err(parser_refusal(batch)) };
        records.make(self, batch, Self::record_of)
    }

    fn needs_whole_corpus(&self) -> bool {
        true
    }

    fn forget_unseen_labels(&mut self) {
        let seen = self.seen_labels();
        self.label_set.allow_only(|label| seen[label]);
    }

    fn seen_labels(&self) -> Vec<bool> {
        let is_seen = |label: usize| self.attachments.get(label).is_some_and(|own| *own != [0; 3]);
        (0..self.label_set.names().len()).map(is_seen).collect()
    }

    fn end_corpus(&mut self) -> Result<()> {
        // A label that hardly ever points one way does so by mistake.
        for (label, counts) in self.attachments.iter().enumerate() {
            let kinds = [Attachment::Root, Attachment::Leftward, Attachment::Rightward];
            let seen =
                kinds.into_iter().filter(|&own| 500 * counts[own as usize] > counts.iter().sum());
            seen.for_each(|own| self.label_set.allow(label as u32, own));
        }
        let keys = self.chosen_keys();
        let width = self.start.as_ref().map_or(WIDTH, |own| own.layers.width);
        let shape = Shape {
            width,
            features: keys.len(),
            tags: self.tags.len(),
            labels: self.label_set.names().len(),
        };
        let mut weights = Weights::random(shape, &mut fastrand::Rng::with_seed(self.seed));
        self.start.iter().for_each(|own| weights.adopt(own, |key| keys.binary_search(&key).ok()));
        self.learner = Some(Learner { adam: Adam::new(&weights), keys, weights });
        Ok(())
    }

    fn learn(&mut self, record: &[u32], _: u32, rng: &mut fastrand::Rng) {
        let (Some(Learner { keys, weights, adam }), progress) =
            (&mut self.learner, &mut self.progress)
        else {
            return;
        };
        for &example in bytemuck::cast_slice::<_, Example>(record) {
            let mut features = example
                .features
                .map(|key| keys.binary_search(&key).map_or(NOTHING, |row| row as u32));
            // Hiding a word teaches what to make of one that has no embedding.
            if rng.f32() < HIDDEN_WORDS {
                features[0] = NOTHING;
            }
            self.waiting[progress.waiting as usize] = Example { features, ..example };
            (progress.waiting, progress.words) = (progress.waiting + 1, progress.words + 1);
        }
        // A small corpus needs more steps than large lessons would give it, and more noise.
        let enough = (self.words / 300).clamp(1, LARGEST_LESSON as u64);
        if progress.waiting < enough && !progress.words.is_multiple_of(self.words) {
            return;
        }
        let share = if self.words < 1_000_000 { 0.25 } else { 0.06 };
        let words = &self.waiting[..std::mem::take(&mut progress.waiting) as usize];
        self.lesson.learn(weights, words, Noise { share, seed: rng.u64(..) }, &mut adam.slopes);
        progress.steps += 1;
        let left = 1.0 - progress.words as f64 / (self.words as f64 * f64::from(self.epochs));
        let warmth = progress.steps as f32 / WARM_UP_STEPS.min((self.words / enough) as f32);
        adam.step(weights, words, self.rate * warmth.min(1.0) * left.max(0.01) as f32);
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        let floats = self.learner.iter_mut().flat_map(|Learner { weights, adam, .. }| {
            [&mut weights.numbers, &mut adam.means, &mut adam.squares]
                .map(|own| bytemuck::cast_slice_mut(own))
        });
        floats
            .chain([
                bytemuck::cast_slice_mut(&mut self.waiting),
                bytemuck::bytes_of_mut(&mut self.progress),
            ])
            .collect()
    }

    fn install(&self, model: &mut Model) {
        let Some(Learner { keys, weights, .. }) = &self.learner else { return };
        let (mut layers, embeddings) = weights.quantized(self.tags.clone(), self.label_set.clone());
        let old = self.start.as_ref().map(|own| &own.layers);
        layers.obeys_guidelines =
            self.obedience.is_shown() && old.is_none_or(|own| own.obeys_guidelines);
        layers.may_cross = 10 * self.crossing_sentences > self.sentences;
        model.tagger.take_if(|_| !self.tags.is_empty());
        if self.start.is_none() {
            model.rerankers.clear();
        }
        model.parser = Some(Parser::Network(Box::new(Network {
            layers,
            keys: keys.iter().flat_map(|key| key.to_le_bytes()).collect(),
            embeddings: embeddings.into(),
            lexicon: self.lexicon.clone(),
        })));
    }

    fn remark(&self) -> Option<String> {
        super::word_trees::crossing_remark(self.crossing_sentences)
    }
}
