//! What a request can ask of a node, and the hints for what it cannot.

use super::request::ENHANCED;
use super::roles::{OBJECT, SUBJECT};
use crate::error::{excerpt, quoted_list};
use crate::sentence::{Case, CaseLabel};
use crate::term::{MODALITIES, PARTS_OF_SPEECH, TENSES, VOICES};

#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    Form,
    Lemma,
    /// The lemma, with the rest of its name, compound or phrasal verb.
    Term,
    Upos,
    Xpos,
    Norm,
    Pos,
    Particle,
    Negated,
    /// Its voice, tense or modality, by the place of that among [`Traits::named`](crate::term::Traits::named).
    Trait(usize),
    Entity,
    /// The noun phrase that it heads.
    Phrase,
    Subtree,
    /// That of the link to its head.
    Label,
    /// One of a word's FEATS, or of its MISC.
    Named(String),
}

/// What a tree is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Units {
    Bunsetsu,
    Words,
}

const NAMES: [(&str, Feature); 16] = [
    ("form", Feature::Form),
    ("lemma", Feature::Lemma),
    ("term", Feature::Term),
    ("upos", Feature::Upos),
    ("xpos", Feature::Xpos),
    ("norm", Feature::Norm),
    ("pos", Feature::Pos),
    ("particle", Feature::Particle),
    ("negated", Feature::Negated),
    ("voice", Feature::Trait(0)),
    ("tense", Feature::Trait(1)),
    ("modality", Feature::Trait(2)),
    ("entity", Feature::Entity),
    ("phrase", Feature::Phrase),
    ("subtree", Feature::Subtree),
    ("label", Feature::Label),
];
const UPOS: &str = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X";
const GREWS_OWN: [&str; 4] = ["__id__", "textform", "wordform", "position"];
const LINK_TYPES: [&str; 4] = ["D", "P", "I", "A"];

impl Feature {
    /// The error is a hint.
    pub fn named(name: &str) -> Result<Self, String> {
        let own =
            |name: &str| NAMES.iter().find(|known| known.0 == name).map(|known| known.1.clone());
        // These are among UD's FEATS.
        let is_miscased =
            !["Form", "Voice", "Tense"].contains(&name) && own(&name.to_lowercase()).is_some();
        if let Some(feature) = own(name) {
            return Ok(feature);
        } else if GREWS_OWN.contains(&name) {
            return Err(format!("Grew's feature `{name}` is not supported"));
        } else if name.starts_with(|c: char| c.is_ascii_uppercase()) && !is_miscased {
            // Grew writes `Number[psor]` as `Number__psor`.
            return Ok(Self::Named(
                name.split_once("__")
                    .map_or(name.into(), |(name, layer)| format!("{name}[{layer}]")),
            ));
        }
        let distance = |known: &&str| strsim::damerau_levenshtein(known, &name.to_lowercase());
        let hint = match (name, NAMES.iter().map(|known| known.0).min_by_key(distance)) {
            ("text" | "surface" | "word", _) => "did you mean `form`?".into(),
            ("case" | "deprel" | "dep" | "type", _) => {
                "a link's label is matched as in `X -[ヲ]-> Y`, and FEATS start with a capital"
                    .into()
            }
            (_, Some(near)) if distance(&near) <= 1 + name.len() / 5 => {
                format!("did you mean `{near}`?")
            }
            _ => format!(
                "there are {}, and FEATS such as `Tense`",
                quoted_list(NAMES.iter().map(|known| known.0))
            ),
        };
        Err(format!("no node has a feature {}; {hint}", excerpt(name)))
    }

    /// Whose it is, if only one kind of unit has it.
    pub fn units(&self) -> Option<Units> {
        match self {
            Self::Upos | Self::Xpos | Self::Named(_) => Some(Units::Words),
            Self::Norm | Self::Pos => Some(Units::Bunsetsu),
            _ => None,
        }
    }

    /// Refuses a value that it can never have. Otherwise tells whose the value is, if that shows.
    pub fn check_value(&self, value: &str) -> Result<Option<Units>, String> {
        let is_upos = |value: &str| UPOS.split(' ').any(|known| known == value);
        Err(match self {
            Self::Upos if !is_upos(value) && is_upos(&value.to_uppercase()) => {
                format!("did you mean `{}`?", value.to_uppercase())
            }
            Self::Upos if PARTS_OF_SPEECH.contains(&value) => {
                "a bunsetsu's part of speech is `pos`".into()
            }
            Self::Pos if is_upos(&value.to_uppercase()) => {
                "a word's part of speech is `upos`".into()
            }
            Self::Pos if !PARTS_OF_SPEECH.contains(&value) => {
                format!("a bunsetsu's `pos` is one of {}", quoted_list(PARTS_OF_SPEECH))
            }
            Self::Negated if value != "yes" => "write `[negated]` or `[!negated]`".into(),
            &Self::Trait(number) => {
                let known = [&VOICES[..], &TENSES, &MODALITIES][number];
                if known.contains(&value) {
                    return Ok(None);
                }
                format!("it is one of {}, or is absent", quoted_list(known.iter().copied()))
            }
            Self::Label if value.starts_with(ENHANCED) => match &value[ENHANCED.len()..] {
                SUBJECT | OBJECT => return Ok(None),
                own if Case::named(own).is_some() => return Ok(Some(Units::Bunsetsu)),
                own if own.contains(|c| c >= 'ぁ') => {
                    format!("an argument's case is one of {}", quoted_list(Case::NAMES))
                }
                _ => return Ok(Some(Units::Words)),
            },
            Self::Label if value == "root" => {
                "there is no node above the root; find the root with `without { * -> X }`".into()
            }
            Self::Label if is_case(value) || LINK_TYPES.contains(&value) => {
                return Ok(Some(Units::Bunsetsu));
            }
            Self::Label if value.contains(|c| c >= 'ぁ') => format!(
                "a link's case is one of {}, perhaps after `rel:`; for a particle, write `[particle=…]`",
                quoted_list(Case::NAMES)
            ),
            Self::Label => return Ok(Some(Units::Words)),
            _ => return Ok(None),
        })
    }
}

pub fn is_case(label: &str) -> bool {
    CaseLabel::named(label).is_some()
}
