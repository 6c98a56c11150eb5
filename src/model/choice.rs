//! Which model a batch gets: the user's, or the built-in one for its tag set.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Manifest, Model, Parser, Tokenizer, Units, catalogue};
use crate::error::Result;
use crate::sentence::{AnyBatch, TagSet};

const NO_CHUNKER: &str = "no model for CoNLL-2000 columns is built in; make one with \
                          `train-stream --task chunk`, and give it to seq-tag with -m";

#[derive(Clone, Default)]
pub struct ModelChoice(Option<Arc<Named>>);

struct Named {
    name: String,
    model: Arc<Model>,
    /// The same with the parts that it lacks, for each tag set, and last for raw Japanese.
    completed: [OnceLock<Arc<Model>>; 6],
}

impl ModelChoice {
    pub const BUILT_IN: Self = Self(None);

    pub fn new(path: Option<&Path>) -> Result<Self> {
        path.map_or(Ok(Self::BUILT_IN), |path| {
            Ok(Self::named(path.display().to_string(), catalogue::open(path)?))
        })
    }

    pub fn named(name: String, model: Model) -> Self {
        Self(Some(Arc::new(Named { name, model: model.into(), completed: Default::default() })))
    }

    /// The user's model, as it came.
    pub fn own(&self) -> Option<&Arc<Model>> {
        self.0.as_ref().map(|named| &named.model)
    }

    pub fn manifest(&self) -> Option<&Manifest> {
        self.own().map(|own| &own.manifest)
    }

    pub fn has_units(&self, units: Units) -> bool {
        self.manifest().is_some_and(|own| own.units == units)
    }

    pub fn of_words(&self) -> Option<&Arc<Model>> {
        self.own().filter(|_| self.has_units(Units::Words))
    }

    pub fn has_japanese_words(&self) -> bool {
        self.manifest().is_some_and(Manifest::has_japanese_words)
    }

    /// The user's model's, or if it has none, the built-in one.
    pub fn tokenizer(&self) -> &Tokenizer {
        let own = self.own().and_then(|own| own.tokenizer.as_ref());
        own.or_else(|| catalogue::JA_TEXT.model().tokenizer.as_ref()).expect("one is built in")
    }

    /// A model of bunsetsu has no tagger of words, so there the built-in one stands in.
    pub fn for_tagging(&self, batch: &AnyBatch) -> Result<Arc<Model>> {
        if self.has_units(Units::Bunsetsu) { &Self::BUILT_IN } else { self }.for_batch(batch)
    }

    /// The user's model if it finds entities in such tokens, or else that of their language.
    pub fn for_entities(&self, batch: &AnyBatch) -> Option<&Arc<Model>> {
        let (tag_set, is_japanese) = (batch.learned_tag_set(), batch.tag_set().is_japanese());
        let is_for_others = batch.is_foreign() && self.has_japanese_words() && !is_japanese;
        let is_alike =
            |own: &TagSet| *own == tag_set || !(own.is_japanese() || tag_set.is_japanese());
        let is_english =
            !is_japanese && self.of_words().is_none_or(|own| own.manifest.is_english());
        match self.own().filter(|own| own.entities.is_some() && own.tag_sets.iter().any(is_alike)) {
            Some(own) if !is_for_others => Some(own),
            _ if tag_set.is_japanese() => Some(catalogue::JAPANESE_ENTITIES.model()),
            _ => (is_for_others || is_english).then(|| catalogue::ENGLISH_ENTITIES.model()),
        }
    }

    /// The user's model if it finds the arguments of bunsetsu, or else the built-in one.
    pub fn for_arguments(&self) -> &Arc<Model> {
        let own = self.own().filter(|own| own.arguments.is_some());
        own.unwrap_or_else(|| catalogue::JAPANESE_ARGUMENTS.model())
    }

    /// Whether the user's model has learned cases, and only as the labels of links.
    pub fn has_only_labels(&self) -> bool {
        self.0.as_deref().is_some_and(|Named { name, model, .. }| {
            let has_cases =
                matches!(&model.parser, Some(Parser::Bunsetsu(own)) if own.cases.is_some());
            has_cases && model.arguments.is_none() && catalogue::named(name).is_none()
        })
    }

    /// `batch` is not empty.
    pub fn for_batch(&self, batch: &AnyBatch) -> Result<Arc<Model>> {
        let first_with_tokens = batch.first_with_tokens();
        let refusal =
            |cause: String| first_with_tokens.unwrap_or(batch.sentence(0)).place().refusal(cause);
        let is_for = |tag_set| self.own().is_some_and(|own| own.tag_sets.contains(&tag_set));
        // A model of words takes them in any language.
        let learned = batch.learned_tag_set();
        let tag_set = if is_for(learned) { learned } else { batch.tag_set() };
        let is_raw =
            tag_set.is_japanese() && !(batch.layout().is_japanese() && batch.layout().has_lines());
        let built_in = catalogue::for_tokens(tag_set, is_raw);
        // A sentence of the file's other language is not for the user's model.
        let named = self.0.as_deref().filter(|_| !batch.is_foreign() || is_for(tag_set));
        let Some(Named { name, model, completed }) = named else {
            return Ok(built_in.ok_or_else(|| refusal(NO_CHUNKER.into()))?.model().clone());
        };
        let takes_empty = tag_set.is_japanese() && self.has_units(Units::Bunsetsu);
        if is_for(tag_set) || (first_with_tokens.is_none() && takes_empty) {
            // A tagger or a parser of the user's goes with the linear ones, which read and give tags.
            let has_either = model.parser.is_some() || model.tagger.is_some();
            let built_in = if tag_set == TagSet::Conll && has_either {
                Some(&catalogue::EN_EWT)
            } else {
                built_in
            };
            let complete =
                || built_in.map_or(model.clone(), |other| model.completed_by(other.model()).into());
            let place = if is_raw { completed.len() - 1 } else { tag_set as usize };
            return Ok(completed[place].get_or_init(complete).clone());
        }
        let mut known: Vec<_> = model.tag_sets.iter().map(TagSet::to_string).collect();
        known.extend(self.has_japanese_words().then(|| "raw text and UniDic's tokens".into()));
        let subject =
            if batch.layout().has_lines() { "these tokens have" } else { "raw text is given" };
        Err(refusal(format!(
            "{subject} {tag_set}'s tags, but the model {name} is for {}; give it \
             such input, or leave out -m and KAKARI_MODEL for the built-in model",
            known.join(" and ")
        )))
    }
}
