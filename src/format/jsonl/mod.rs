//! JSON lines: what a stream holds, one sentence a line.

mod lists;
mod read;
mod write;

use serde::{Deserialize, Serialize};

use crate::sentence::{LinkType, Source, Stage};
use lists::JsonAnalysis;
pub use read::{is_json_line, json_fault, read_line, read_unparsed};
pub use write::{write, write_unparsed};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Line<T> {
    version: u32,
    #[serde(default)]
    text: String,
    #[serde(default = "Vec::new")]
    tokens: Vec<T>,
    units: Vec<JsonUnit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    nbest: Vec<JsonAnalysis>,
    stage: Stage,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    model: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    rechunked: bool,
    /// How `sem-parse` ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    search: Option<String>,
    format: Source,
    source: String,
}

#[derive(Serialize, Deserialize)]
struct JsonUnit {
    #[serde(default)]
    text: String,
    start: u32,
    end: u32,
    head_word: u32,
    function_word: u32,
    head: Option<u32>,
    /// A bunsetsu's link has a type, and perhaps a case label. A word's has a label.
    #[serde(rename = "type", default, skip_serializing_if = "Option::is_none")]
    kind: Option<LinkType>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    root: bool,
    /// The head that the first pass was not sure of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    guess: Option<u32>,
    score: f32,
    /// Not read back: made again from the tokens, so that a saved line outlives its feature set.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    atoms: Option<Atoms>,
}

struct Atoms {
    values: Vec<u32>,
    names: Option<&'static [&'static str]>,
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
struct Unparsed {
    version: u32,
    error: String,
    format: Source,
    source: String,
}
