//! Which model a batch gets: the user's, or the bundled one for its tag set.

use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

use super::{Model, Tokenizer};
use crate::error::Result;
use crate::format::has_foreign_tags;
use crate::sentence::{AnyBatch, TagSet};

const NO_CHUNKER: &str = "no model for CoNLL-2000 columns is bundled; make one with \
                          `train-stream --task chunk`, and give it to seq-tag with -m";

#[derive(Clone, Default)]
pub enum ModelChoice {
    Named {
        name: String,
        model: Arc<Model>,
    },
    #[default]
    Bundled,
}

/// By tag set, each opened when it is first needed, and then shared by the whole process.
static BUNDLED: [OnceLock<Option<Arc<Model>>>; 5] = [const { OnceLock::new() }; 5];

static BUNDLED_FOR_TEXT: LazyLock<Arc<Model>> = LazyLock::new(|| Model::bundled_for_text().into());

impl ModelChoice {
    pub fn new(path: Option<&Path>) -> Result<Self> {
        Ok(match path {
            Some(path) => Self::Named {
                name: path.display().to_string(),
                model: Arc::new(Model::open(path)?),
            },
            None => Self::Bundled,
        })
    }

    /// The user's model's, or if it has none, the bundled one.
    pub fn tokenizer(&self) -> &Tokenizer {
        let own =
            if let Self::Named { model, .. } = self { model.tokenizer.as_ref() } else { None };
        own.or_else(|| BUNDLED_FOR_TEXT.tokenizer.as_ref()).expect("a tokeniser is bundled")
    }

    /// `batch` is not empty.
    pub fn for_batch(&self, batch: &AnyBatch) -> Result<Arc<Model>> {
        let first_with_tokens = batch.first_with_tokens();
        let refusal =
            |cause: String| first_with_tokens.unwrap_or(batch.sentence(0)).place().refusal(cause);
        let tag_set = batch.tag_set();
        if matches!(batch, AnyBatch::Bunsetsu(batch) if has_foreign_tags(batch)) {
            return Err(refusal(format!(
                "these tags are not {}'s, as this format's must be; give MeCab's own output instead",
                TagSet::Juman
            )));
        }
        match self {
            Self::Named { model, .. }
                if model.tag_sets.contains(&tag_set)
                    || (first_with_tokens.is_none()
                        && tag_set.is_japanese()
                        && model.tag_sets.iter().all(|known| known.is_japanese())) =>
            {
                Ok(model.clone())
            }
            Self::Named { name, model } => {
                let known: Vec<_> = model.tag_sets.iter().map(TagSet::to_string).collect();
                let subject = if batch.source().has_lines() {
                    "these tokens have"
                } else {
                    "raw text is given"
                };
                Err(refusal(format!(
                    "{subject} {tag_set}'s tags, but the model {name} is for {}; give it \
                     such input, or leave out -m and KAKARI_MODEL for the bundled model",
                    known.join(" and ")
                )))
            }
            Self::Bundled if tag_set.is_japanese() && !batch.source().has_lines() => {
                Ok(BUNDLED_FOR_TEXT.clone())
            }
            Self::Bundled => {
                let model =
                    BUNDLED[tag_set as usize].get_or_init(|| Model::bundled(tag_set).map(Arc::new));
                model.clone().ok_or_else(|| refusal(NO_CHUNKER.into()))
            }
        }
    }
}
