//! The keys of a JSON line.

use serde::{Deserialize, Serialize};

use super::lists::JsonAnalysis;
use crate::sentence::{LinkType, Stage, TagSet};

pub const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Line<T> {
    pub version: u32,
    #[serde(default)]
    pub text: String,
    #[serde(default = "Vec::new")]
    pub tokens: Vec<T>,
    pub units: Vec<JsonUnit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nbest: Vec<JsonAnalysis>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub entities: Option<Vec<JsonEntity>>,
    pub stage: Stage,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub rechunked: bool,
    /// How `sem-parse` ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<String>,
    pub format: String,
    /// Where it is not the format's usual one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tagset: Option<TagSet>,
    pub source: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub written: Option<Written>,
}

#[derive(Serialize, Deserialize)]
pub struct JsonEntity {
    #[serde(default)]
    pub text: String,
    pub label: String,
    pub start: u16,
    pub end: u16,
}

/// A sentence of raw Japanese as the user wrote it, and where it starts.
#[derive(Serialize, Deserialize)]
pub struct Written {
    pub line: u64,
    pub start: u64,
    pub text: String,
}

#[derive(Default, Serialize, Deserialize)]
pub struct JsonUnit {
    #[serde(default)]
    pub text: String,
    pub start: u32,
    pub end: u32,
    pub head_word: u32,
    pub function_word: u32,
    pub head: Option<u32>,
    /// A bunsetsu's link has a type, and perhaps a case label. A word's has a label.
    #[serde(rename = "type", default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<LinkType>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub root: bool,
    /// The head that the first pass was not sure of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guess: Option<u32>,
    pub score: f32,
    /// Not read back: made again from the tokens, so that a saved line outlives its feature set.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub atoms: Option<Atoms>,
}

pub struct Atoms {
    pub values: Vec<u32>,
    pub names: Option<&'static [&'static str]>,
}

impl Serialize for Atoms {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        match self.names {
            Some(names) => serializer.collect_map(names.iter().zip(&self.values)),
            None => self.values.serialize(serializer),
        }
    }
}

/// The line of a sentence that was not parsed.
#[derive(Serialize, Deserialize)]
pub struct UnparsedLine {
    pub version: u32,
    pub error: String,
    pub format: String,
    pub source: String,
}
