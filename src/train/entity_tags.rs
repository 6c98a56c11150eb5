//! Learns a tagger of named entities, with a screen for the tokens that are hardly ever in one.

use std::ops::Range;

use super::trainer::{Made, Records, Trainer, take};
use crate::classifier::{MaxEnt, Screen, ScreenCounts};
use crate::error::{Error, Result};
use crate::feature::compiled::{Compiled, Entities};
use crate::feature::{Decision, NameAtoms, Names, Templates};
use crate::format::entities_of;
use crate::model::{EntityLexicon, EntityTagger, Model};
use crate::sentence::{AnyBatch, AnySentence, Chunk, Kind, each_kind, label_number};
use crate::stage::NameReader;
use crate::tag::entity_decoder::{class_of, learn, stretches};

/// The screen rules a token out if tokens like it were outside entities by these odds.
const ODDS: u32 = 300;
/// AdaGrad's rate, for each unit of `-C`.
const RATE: f32 = 0.1;
const HIDDEN_ONE_IN: u8 = 5;

/// In a record, the class of a token that is in no entity.
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub enum EntityLanguage {
    Japanese,
    /// In the words of UD.
    JapaneseWords,
    English,
    Other,
}

pub struct EntityTrainer {
    finds_english_figures: bool,
    kinds: Vec<String>,
    learner: MaxEnt,
    rate: f32,
    counts: ScreenCounts,
    outside: Screen,
    lexicon: EntityLexicon,
    reader: NameReader,
    names: Names,
    stretches: Vec<Range<usize>>,
}

impl EntityTrainer {
    pub fn new(
        start: Option<&EntityTagger>,
        lexicon: Option<EntityLexicon>,
        language: EntityLanguage,
        aggressiveness: f32,
    ) -> Self {
        let templates = match language {
            EntityLanguage::Japanese | EntityLanguage::JapaneseWords => {
                Decision::Entity.default_templates()
            }
            EntityLanguage::English | EntityLanguage::Other => Templates::for_entities_of_words(),
        };
        let (learner, counts) = match start {
            Some(start) => {
                (MaxEnt::resume(&start.weights), ScreenCounts::resume(&start.outside, ODDS, 1))
            }
            None => (MaxEnt::new(templates, Entities::ROW_BITS), ScreenCounts::new(ODDS)),
        };
        let (mut reader, names, stretches): (NameReader, _, _) = Default::default();
        reader.has_japanese_words = language == EntityLanguage::JapaneseWords;
        Self {
            finds_english_figures: language == EntityLanguage::English
                || start.is_some_and(|start| start.finds_english_figures),
            kinds: start.map(|start| start.kinds.clone()).unwrap_or_default(),
            outside: counts.screen(),
            lexicon: lexicon.unwrap_or_default(),
            rate: RATE * aggressiveness,
            learner,
            counts,
            reader,
            names,
            stretches,
        }
    }

    fn record_of(&mut self, sentence: &AnySentence<'_>) -> Result<Made> {
        let names = self.reader.read(sentence, &self.lexicon);
        let mut gold = vec![OUTSIDE; names.tokens().len()];
        for Chunk { words, kind } in entities_of(sentence) {
            let kind = label_number(&mut self.kinds, kind) as usize;
            words.clone().for_each(|token| gold[token] = class_of(token, &words, kind) as u32);
        }
        if self.kinds.len() > EntityTagger::MOST_KINDS {
            let cause = format!(
                "the corpus has more than {} kinds of entity; merge some",
                EntityTagger::MOST_KINDS
            );
            return Err(sentence.place().refusal(cause));
        }
        for (token, &class) in gold.iter().enumerate() {
            names.keys(token).into_iter().for_each(|key| self.counts.count(key, class != OUTSIDE));
        }
        let record =
            [&[gold.len() as u32], bytemuck::cast_slice(names.tokens()), &gold[..]].concat();
        Ok(Made::Record(record, gold.len()))
    }
}

impl Trainer for EntityTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        each_kind!(AnyBatch, &*batch, batch => records.make(self, batch, |own, sentence| own.record_of(&Kind::any(*sentence))))
    }

    fn needs_whole_corpus(&self) -> bool {
        true
    }

    fn end_corpus(&mut self) -> Result<()> {
        self.outside = self.counts.screen();
        let cause = "the input has no entities to learn from; give it KNP's <NE:…> tags, or tags such as B-PERSON \
                     in a last column or under NE= in MISC";
        (!self.kinds.is_empty()).then_some(()).ok_or(Error::Unusable(cause.into()))
    }

    fn learn(&mut self, record: &[u32], _: u32, rng: &mut fastrand::Rng) {
        let (length, rest) = (record[0], &mut &record[1..]);
        let (tokens, gold): (&[NameAtoms], &[u32]) = (take(rest, length), take(rest, length));
        let gold =
            Vec::from_iter(gold.iter().map(|&class| (class != OUTSIDE).then_some(class as usize)));
        self.names.load(tokens.iter().copied());
        stretches(&self.outside, &self.names, |token| gold[token].is_some(), &mut self.stretches);
        // New text has new names, so some words are disguised as unknown ones while they are
        // learned.
        self.names.load(tokens.iter().map(|&token| {
            match token.place != 0 && rng.u8(..HIDDEN_ONE_IN) == 0 {
                true => NameAtoms { form: 0, prefix: 0, suffix: 0, ..token },
                false => token,
            }
        }));
        for tokens in self.stretches.drain(..) {
            learn((&mut self.learner, self.rate), (&self.names, tokens), (&gold, self.kinds.len()));
        }
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        self.learner.state().into()
    }

    fn install(&self, model: &mut Model) {
        model.entities = Some(EntityTagger {
            kinds: self.kinds.clone(),
            outside: self.outside.clone(),
            weights: self.learner.classifier(self.learner.largest_weight()),
            lexicon: self.lexicon.clone(),
            finds_english_figures: self.finds_english_figures,
        });
    }
}
