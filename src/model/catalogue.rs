//! The built-in models, and the way from a name or a path to a model.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::manifest::{ENGLISH, JAPANESE};
use super::{Manifest, Model, file};
use crate::error::Result;
use crate::sentence::TagSet;

/// Its weights are used where they lie, and its model is shared by the whole process.
pub struct BuiltIn {
    pub name: &'static str,
    language: &'static str,
    pub bytes: &'static [u8],
    model: OnceLock<Arc<Model>>,
}

macro_rules! built_in {
    ($($item:ident $name:literal $language:ident)*) => {
        $(pub static $item: BuiltIn = BuiltIn {
            name: $name,
            language: $language,
            bytes: include_bytes!(concat!("../../models/", $name, ".model")),
            model: OnceLock::new(),
        };)*
        pub static ALL: &[&BuiltIn] = &[$(&$item),*];
    };
}

built_in! {
    JA_TEXT "ja-text" JAPANESE
    JA_JUMAN "ja-juman" JAPANESE
    JA_IPADIC "ja-ipadic" JAPANESE
    JA_UNIDIC "ja-unidic" JAPANESE
    JA_UD "ja-ud" JAPANESE
    EN "en" ENGLISH
    EN_EWT "en-ewt" ENGLISH
    JAPANESE_ARGUMENTS "arguments-japanese" JAPANESE
    JAPANESE_ENTITIES "entities-japanese" JAPANESE
    ENGLISH_ENTITIES "entities-english" ENGLISH
}

impl BuiltIn {
    pub fn model(&self) -> &Arc<Model> {
        self.model.get_or_init(|| {
            let mut model = file::decode_trusted(self.bytes).expect("built-in models are whole");
            let language = Some(self.language.into());
            model.manifest = Manifest { language, ..Manifest::of(&model) };
            // The network's file does not repeat the sentences' ends and the lemmas of the linear model.
            if model.network().is_some() {
                model = model.completed_by(EN_EWT.model());
                model.segmenter.clone_from(&EN_EWT.model().segmenter);
            }
            let is_english = self.language == ENGLISH;
            (model.has_english_parser, model.has_english_tagger) = (is_english, is_english);
            model.into()
        })
    }
}

pub fn named(name: &str) -> Option<&'static BuiltIn> {
    match name {
        "entities-juman" | "entities-ipadic" | "entities-unidic" => Some(&JAPANESE_ENTITIES),
        _ => ALL.iter().copied().find(|own| own.name == name),
    }
}

/// A file comes before the built-in model of its name.
pub fn built_in_at(path: &Path) -> Option<&'static BuiltIn> {
    path.to_str().and_then(named).filter(|_| !path.is_file())
}

pub fn open(path: &Path) -> Result<Model> {
    built_in_at(path).map_or_else(|| Model::open(path), |own| Ok(Model::clone(own.model())))
}

/// The model for tokens of a tag set. That for raw Japanese has learned from its own tokeniser's.
pub fn for_tokens(tag_set: TagSet, is_raw_japanese: bool) -> Option<&'static BuiltIn> {
    Some(match tag_set {
        _ if is_raw_japanese => &JA_TEXT,
        TagSet::Juman => &JA_JUMAN,
        TagSet::Ipadic => &JA_IPADIC,
        TagSet::Unidic => &JA_UNIDIC,
        TagSet::Conll => &EN,
        TagSet::Columns => return None,
    })
}
