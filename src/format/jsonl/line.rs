//! The keys of a JSON line that are read back. The others are made again, so a saved line outlives them.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::arguments::JsonArgument;
use super::lists::JsonAnalysis;
use crate::sentence::{Counting, Document, InDocument, Jump, LinkType, Stage, TagSet};

pub const VERSION: u32 = 1;

#[derive(Deserialize)]
pub struct Line<T> {
    pub version: u32,
    #[serde(default = "Vec::new")]
    pub tokens: Vec<T>,
    pub units: Vec<JsonUnit>,
    #[serde(default)]
    pub nbest: Vec<JsonAnalysis>,
    #[serde(default)]
    pub entities: Option<Vec<JsonEntity>>,
    pub stage: Stage,
    #[serde(default)]
    pub model: Option<String>,
    #[serde(default)]
    pub rechunked: bool,
    /// How `sem-parse` ended.
    #[serde(default)]
    pub search: Option<String>,
    pub format: String,
    /// Where it is not the format's usual one.
    #[serde(default)]
    pub tagset: Option<TagSet>,
    pub source: String,
    #[serde(default)]
    pub written: Option<Written>,
    #[serde(default)]
    pub doc: Option<JsonDocument>,
    #[serde(default)]
    pub opens_doc: bool,
    #[serde(default)]
    pub foreign: bool,
}

#[derive(Deserialize)]
pub struct JsonEntity {
    pub label: String,
    pub start: u16,
    pub end: u16,
}

/// A sentence of raw Japanese as the user wrote it, and where it starts.
#[derive(Deserialize)]
pub struct Written {
    pub line: u64,
    pub start: u64,
    pub text: String,
    /// Whether offsets go on counting after a line break.
    #[serde(default)]
    pub in_record: bool,
    #[serde(default)]
    pub jumps: Vec<Jump>,
}

#[derive(Deserialize)]
pub struct JsonUnit {
    pub start: u32,
    pub end: u32,
    pub head_word: u32,
    pub function_word: u32,
    pub head: Option<u32>,
    /// A bunsetsu's link has a type, and perhaps a case label. A word's has a label.
    #[serde(rename = "type", default)]
    pub kind: Option<LinkType>,
    #[serde(default)]
    pub label: Option<String>,
    #[serde(default)]
    pub root: bool,
    /// The head that the first pass was not sure of.
    #[serde(default)]
    pub guess: Option<u32>,
    pub score: f32,
    #[serde(default)]
    pub arguments: Option<Vec<JsonArgument>>,
}

/// The line of a sentence that was not parsed.
#[derive(Deserialize)]
pub struct UnparsedLine {
    pub version: u32,
    pub error: String,
    pub format: String,
    pub source: String,
    #[serde(default)]
    pub doc: Option<JsonDocument>,
    #[serde(default)]
    pub opens_doc: bool,
}

/// Keeps its fields in their order.
#[derive(Clone, Default)]
pub struct JsonDocument(Document);

impl JsonDocument {
    pub fn of_sentence(&self, is_first: bool, counting: Counting) -> InDocument {
        InDocument { document: Document { counting, ..self.0.clone() }.into(), is_first }
    }
}

impl<'de> Visitor<'de> for JsonDocument {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the fields of a document")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<String, Value>()? {
            self.0
                .set(&name, if let Value::String(text) = value { text } else { value.to_string() });
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for JsonDocument {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}
