//! Which model a batch gets: the user's, or the bundled one for its tag set.

use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

use super::{Model, Tokenizer};
use crate::error::Result;
use crate::sentence::tagset::dictionaries::DICTIONARIES;
use crate::sentence::{AnyBatch, TagSet};

const NO_CHUNKER: &str = "no model for CoNLL-2000 columns is bundled; make one with \
                          `train-stream --task chunk`, and give it to seq-tag with -m";

#[derive(Clone, Default)]
pub struct ModelChoice(Option<Arc<Named>>);

struct Named {
    name: String,
    model: Arc<Model>,
    /// The same with the parts that it lacks, for each tag set, and last for raw Japanese.
    completed: [OnceLock<Arc<Model>>; 6],
}

/// By tag set, each opened when it is first needed, and then shared by the whole process.
static BUNDLED: [OnceLock<Option<Arc<Model>>>; 5] = [const { OnceLock::new() }; 5];

static BUNDLED_FOR_TEXT: LazyLock<Arc<Model>> = LazyLock::new(|| Model::bundled_for_text().into());

fn bundled(tag_set: TagSet, is_raw_japanese: bool) -> Option<Arc<Model>> {
    if is_raw_japanese {
        return Some(BUNDLED_FOR_TEXT.clone());
    }
    BUNDLED[tag_set as usize].get_or_init(|| Model::bundled(tag_set).map(Arc::new)).clone()
}

impl ModelChoice {
    pub const BUNDLED: Self = Self(None);

    pub fn new(path: Option<&Path>) -> Result<Self> {
        path.map_or(Ok(Self::BUNDLED), |path| {
            Ok(Self::named(path.display().to_string(), Model::open_or_bundled(path)?))
        })
    }

    pub fn named(name: String, model: Model) -> Self {
        Self(Some(Arc::new(Named { name, model: model.into(), completed: Default::default() })))
    }

    pub fn english() -> Arc<Model> {
        bundled(TagSet::Conll, false).expect("an English model is bundled")
    }

    pub fn bundled_tokenizer() -> &'static Tokenizer {
        BUNDLED_FOR_TEXT.tokenizer.as_ref().expect("a tokeniser is bundled")
    }

    pub fn is_named(&self) -> bool {
        self.0.is_some()
    }

    /// Whether the user named a model of this tag set.
    pub fn is_for(&self, tag_set: TagSet) -> bool {
        self.0.as_ref().is_some_and(|named| named.model.tag_sets.contains(&tag_set))
    }

    /// The user's model's, or if it has none, the bundled one.
    pub fn tokenizer(&self) -> &Tokenizer {
        let own = self.0.as_ref().and_then(|named| named.model.tokenizer.as_ref());
        own.unwrap_or_else(|| Self::bundled_tokenizer())
    }

    /// The user's model if it is of words, as it came.
    pub fn of_words(&self) -> Option<&Arc<Model>> {
        self.0.as_ref().filter(|_| self.is_for(TagSet::Conll)).map(|named| &named.model)
    }

    pub fn has_japanese_words(&self) -> bool {
        self.0.as_ref().is_some_and(|named| named.model.is_of_japanese_words())
    }

    /// For `seq-tag`. A Japanese model has no tagger of words, so there the bundled one stands in.
    pub fn for_tagging(&self, batch: &AnyBatch) -> Result<Arc<Model>> {
        let is_japanese = DICTIONARIES.into_iter().any(|tag_set| self.is_for(tag_set));
        if is_japanese { &Self::BUNDLED } else { self }.for_batch(batch)
    }

    pub fn has_own_entities(&self) -> bool {
        self.0.as_ref().is_some_and(|named| named.model.entities.is_some())
    }

    pub fn bundled_for_entities(tag_set: TagSet) -> Arc<Model> {
        static BUNDLED: [OnceLock<Arc<Model>>; 5] = [const { OnceLock::new() }; 5];
        BUNDLED[tag_set as usize]
            .get_or_init(|| Model::bundled_for_entities(tag_set).into())
            .clone()
    }

    /// The user's model, if it finds entities in such tokens.
    pub fn own_for_entities(&self, tag_set: TagSet) -> Option<Arc<Model>> {
        let suits = |model: &&Arc<Model>| {
            let is_alike =
                |own: &TagSet| *own == tag_set || !(own.is_japanese() || tag_set.is_japanese());
            model.entities.is_some() && model.tag_sets.iter().any(is_alike)
        };
        self.0.as_ref().map(|named| &named.model).filter(suits).cloned()
    }

    /// `batch` is not empty.
    pub fn for_batch(&self, batch: &AnyBatch) -> Result<Arc<Model>> {
        let first_with_tokens = batch.first_with_tokens();
        let refusal =
            |cause: String| first_with_tokens.unwrap_or(batch.sentence(0)).place().refusal(cause);
        // A model of words takes them in any language.
        let learned = batch.learned_tag_set();
        let tag_set = if self.is_for(learned) { learned } else { batch.tag_set() };
        let is_raw =
            tag_set.is_japanese() && !(batch.layout().is_japanese() && batch.layout().has_lines());
        // A sentence of the file's other language is not for the user's model.
        let named = self.0.as_deref().filter(|_| !batch.is_foreign() || self.is_for(tag_set));
        let Some(Named { name, model, completed }) = named else {
            return bundled(tag_set, is_raw).ok_or_else(|| refusal(NO_CHUNKER.into()));
        };
        let takes_empty =
            tag_set.is_japanese() && model.tag_sets.iter().all(|known| known.is_japanese());
        if self.is_for(tag_set) || (first_with_tokens.is_none() && takes_empty) {
            let complete = || {
                bundled(tag_set, is_raw)
                    .map_or_else(|| model.clone(), |bundled| model.completed_by(&bundled).into())
            };
            return Ok(completed[if is_raw { BUNDLED.len() } else { tag_set as usize }]
                .get_or_init(complete)
                .clone());
        }
        let mut known: Vec<_> = model.tag_sets.iter().map(TagSet::to_string).collect();
        known.extend(model.is_of_japanese_words().then(|| "raw text and UniDic's tokens".into()));
        let subject =
            if batch.layout().has_lines() { "these tokens have" } else { "raw text is given" };
        Err(refusal(format!(
            "{subject} {tag_set}'s tags, but the model {name} is for {}; give it \
             such input, or leave out -m and KAKARI_MODEL for the bundled model",
            known.join(" and ")
        )))
    }
}
