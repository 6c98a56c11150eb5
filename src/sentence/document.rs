//! Which document each sentence is from.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::position::Counting;
use crate::error::{Error, excerpt};

/// Streams store these fields: never change them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// Counted from 1, through all the files of a job.
    pub number: u64,
    pub id: Option<String>,
    /// Those that the user keeps, each with its name.
    pub fields: Vec<(String, String)>,
    pub counting: Counting,
}

impl Document {
    /// The id and the kept fields, by name.
    pub fn texts(&self) -> impl Iterator<Item = (&str, &str)> {
        let kept = self.fields.iter().map(|(name, value)| (&**name, &**value));
        self.id.as_deref().map(|id| ("id", id)).into_iter().chain(kept)
    }

    /// The same after the number.
    pub fn values(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let texts = self.texts().map(|(name, text)| (name, text.into()));
        [("number", self.number.to_string().into())].into_iter().chain(texts)
    }

    /// Takes one of those values.
    pub fn set(&mut self, name: &str, value: String) {
        match name {
            "number" => self.number = value.parse().unwrap_or_default(),
            "id" => self.id = Some(value),
            _ => self.fields.push((name.into(), value)),
        }
    }

    /// The error of one of its sentences, with its id or else its number.
    pub fn name_in(&self, error: Error) -> Error {
        let Error::Data { place, cause } = error else { return error };
        const MOST_ID_BYTES: usize = 200;
        place.error(match &self.id {
            Some(id) if id.len() <= MOST_ID_BYTES && !id.contains(char::is_control) => {
                format!("document `{id}`: {cause}")
            }
            Some(id) => format!("document {}: {cause}", excerpt(id)),
            None => format!("document {}: {cause}", self.number),
        })
    }
}

/// A sentence's place in its document.
#[derive(Clone, Debug, PartialEq)]
pub struct InDocument {
    pub document: Arc<Document>,
    pub is_first: bool,
}
