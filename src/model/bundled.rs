//! The models that are compiled in. Their weights are used where they lie.

use std::path::Path;

use super::{Model, file};
use crate::error::Result;
use crate::sentence::TagSet;

static TEXT: &[u8] = include_bytes!("../../models/ja-text.model");
static JUMAN: &[u8] = include_bytes!("../../models/ja-juman.model");
static IPADIC: &[u8] = include_bytes!("../../models/ja-ipadic.model");
static UNIDIC: &[u8] = include_bytes!("../../models/ja-unidic.model");
static UNIVERSAL: &[u8] = include_bytes!("../../models/ja-ud.model");
static ENGLISH: &[u8] = include_bytes!("../../models/en-ewt.model");
static JAPANESE_ENTITIES: &[u8] = include_bytes!("../../models/entities-japanese.model");
static ENGLISH_ENTITIES: &[u8] = include_bytes!("../../models/entities-english.model");

fn decode(bytes: &'static [u8]) -> Model {
    file::decode_trusted(bytes).expect("the bundled models are whole")
}

fn named(name: &str) -> Option<&'static [u8]> {
    Some(match name {
        "ja-text" => TEXT,
        "ja-juman" => JUMAN,
        "ja-ipadic" => IPADIC,
        "ja-unidic" => UNIDIC,
        "ja-ud" => UNIVERSAL,
        "en-ewt" => ENGLISH,
        "entities-japanese" | "entities-juman" | "entities-ipadic" | "entities-unidic" => {
            JAPANESE_ENTITIES
        }
        "entities-english" => ENGLISH_ENTITIES,
        _ => return None,
    })
}

pub fn is_bundled_model(name: &str) -> bool {
    named(name).is_some()
}

impl Model {
    /// The one that parses tokens of a tag set.
    pub fn bundled(tag_set: TagSet) -> Option<Self> {
        let bytes = match tag_set {
            TagSet::Juman => JUMAN,
            TagSet::Ipadic => IPADIC,
            TagSet::Unidic => UNIDIC,
            TagSet::Conll => ENGLISH,
            TagSet::Columns => return None,
        };
        Some(Self { has_bundled_parser: true, has_bundled_tagger: true, ..decode(bytes) })
    }

    /// The one for raw Japanese, whose parser has learned from its own tokeniser's tokens.
    pub fn bundled_for_text() -> Self {
        decode(TEXT)
    }

    /// The one that finds entities among the tokens of a Japanese dictionary, or among English words.
    pub fn bundled_for_entities(tag_set: TagSet) -> Self {
        decode(if tag_set.is_japanese() { JAPANESE_ENTITIES } else { ENGLISH_ENTITIES })
    }

    /// Where there is no such file, the name of a bundled model gives that, since an installed kakari
    /// has no files of them.
    pub fn open_or_bundled(path: &Path) -> Result<Self> {
        let Some(bytes) = path.to_str().and_then(named).filter(|_| !path.is_file()) else {
            return Self::open(path);
        };
        Ok(decode(bytes))
    }
}
