//! Which model a batch gets: the user's, or the bundled one for its tag set.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::Model;
use crate::error::Result;
use crate::format::has_foreign_tags;
use crate::sentence::{AnyBatch, TagSet};

const NO_CHUNKER: &str = "no model for CoNLL-2000 columns is bundled; make one with \
                          `train-stream --task chunk`, and give it to seq-tag with -m";

pub enum ModelChoice {
    Named { name: String, model: Arc<Model> },
    Bundled,
}

/// By tag set, each opened when it is first needed, and then shared by the whole process.
static BUNDLED: [OnceLock<Option<Arc<Model>>>; 5] = [const { OnceLock::new() }; 5];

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
                Err(refusal(format!(
                    "these tokens have {tag_set}'s tags, but the model {name} is for {}; give it \
                     such input, or leave out -m and KAKARI_MODEL for the bundled model",
                    known.join(" and ")
                )))
            }
            Self::Bundled => {
                let model =
                    BUNDLED[tag_set as usize].get_or_init(|| Model::bundled(tag_set).map(Arc::new));
                model.clone().ok_or_else(|| refusal(NO_CHUNKER.into()))
            }
        }
    }
}
