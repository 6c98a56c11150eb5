//! From tokens to integer atoms, and from atoms to the features that are weighed.
//!
//! An atom is one fact about a word, a bunsetsu or a pair of them, as a `u32`. A template lists up
//! to three atoms, whose values are hashed together to pick a weight. To salt atoms is to mix each
//! with a constant for its place, so that equal values in two places hash differently.

/// A struct of `u32` atoms that knows its fields' names and can be viewed as a slice.
macro_rules! atom_struct {
    ($(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
        pub struct $name { $($(#[$field_doc])* pub $field: u32,)* }

        impl $name {
            pub const NAMES: &[&str] = &[$(stringify!($field)),*];

            #[allow(dead_code, reason = "some are only parts of a longer slice")]
            #[inline]
            pub fn as_slice(&self) -> &[u32] {
                bytemuck::cast_slice(std::slice::from_ref(self))
            }
        }
    };
}

mod arc;
mod argument;
mod boundary;
mod bunsetsu;
pub mod compiled;
mod configuration;
mod conll;
mod crossing;
mod entity;
mod hash;
mod lists;
mod meaning;
mod morphology;
mod name_lists;
mod pair;
mod pair_atoms;
mod phrases;
mod segmenting;
mod subtree;
mod tagging;
mod template;
mod word;

pub use arc::Forest;
pub use argument::{ArgumentAtoms, Party, PathAtoms};
pub use boundary::Boundaries;
pub use bunsetsu::{UnitAtoms, describe};
pub use configuration::ConfigurationAtoms;
pub use conll::{
    BLANK, Inflections, LexicalAtoms, Lexicographer, WordViews, distance_bucket, inflection,
};
pub use crossing::CrossingAtoms;
pub use entity::{NameAtoms, Names};
pub use hash::{block, combine, hash, hash_span, normalize};
pub use meaning::{is_abstract, is_animate, is_time, prefetch_meanings};
pub use morphology::{FeatsAtoms, Inflected, LemmaAtoms, Surroundings};
pub use name_lists::{NameLists, Spelled};
pub use pair::{Family, Pairs};
pub use pair_atoms::{Dynamic, PairAtoms};
pub use segmenting::{
    AffixAtoms, EndAtoms, GapAtoms, Letter, SentenceSoFar, TokenAtoms, WordSoFar, letters_hash,
};
pub use subtree::{NO_WORD, Subtree};
pub use tagging::{SpellingAtoms, Spellings};
pub use template::{Inventory, Salted, Templates};
pub use word::{DescribedToken, WordAtoms, WordMaker};

/// Names the meaning of the atoms. Any change to how one is made, or to a screen's key, needs a
/// new number.
pub const FEATURE_SET: u32 = 1;

/// The things that a model decides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    /// Whether a bunsetsu starts between two words.
    Chunk,
    /// Whether one bunsetsu depends on another.
    Link,
    /// The same, where it is a near tie.
    Arbiter,
    /// Which type a link has.
    Type,
    /// Which case a link fills.
    Case,
    /// The next arc-eager action.
    Action,
    /// The label of the arc that an action makes.
    ActionLabel,
    /// Which word another depends on.
    Head,
    /// The label of a word's link in a whole tree.
    Label,
    /// A word's part of speech, by its sentence and by the tags before it.
    Pos,
    PosHistory,
    /// The same of its chunk tag.
    BasePhrase,
    BasePhraseHistory,
    /// Whether a word ends between two letters, and whether a sentence ends between two tokens.
    WordEnd,
    SentenceEnd,
    /// A tagged word's FEATS, and the rule that gives its lemma.
    Feats,
    Lemma,
    /// Each single feature, such as `Case=Acc`, that is part of some FEATS.
    Trait,
    /// Whether a word's link moves down its tree, to a head that it reaches by crossing another.
    Crossing,
    /// A token's place in a named entity.
    Entity,
    /// Whether a rule divides a token into words.
    Affixation,
    /// Which case of a predicate a bunsetsu fills.
    Argument,
}

impl Decision {
    pub fn inventory(self) -> Inventory {
        Inventory { decision: Some(self), ..Inventory::new(self.groups().iter().copied()) }
    }

    const fn groups(self) -> &'static [template::Group] {
        match self {
            Self::Chunk => &boundary::GROUPS,
            Self::Link | Self::Arbiter | Self::Type | Self::Case => &pair_atoms::GROUPS,
            Self::Action | Self::ActionLabel => &configuration::GROUPS,
            Self::Head | Self::Label => &arc::GROUPS,
            Self::Pos | Self::BasePhrase => &tagging::GROUPS,
            Self::PosHistory | Self::BasePhraseHistory => &tagging::HISTORY_GROUPS,
            Self::WordEnd => &[("", GapAtoms::NAMES)],
            Self::SentenceEnd => &[("", EndAtoms::NAMES)],
            Self::Feats | Self::Trait => &[("", FeatsAtoms::NAMES)],
            Self::Lemma => &[("", LemmaAtoms::NAMES)],
            Self::Crossing => &[("", CrossingAtoms::NAMES)],
            Self::Entity => &entity::GROUPS,
            Self::Argument => &argument::GROUPS,
            Self::Affixation => &[("", AffixAtoms::NAMES)],
        }
    }

    /// The templates that a new model starts with.
    pub fn default_templates(self) -> Templates {
        Templates::parse(self.default_list(), &self.inventory())
            .expect("the built-in templates are valid")
    }

    const fn default_list(self) -> &'static str {
        match self {
            Self::Chunk => include_str!("templates/chunk.txt"),
            Self::Link => include_str!("templates/link.txt"),
            Self::Arbiter => include_str!("templates/arbiter.txt"),
            Self::Type => include_str!("templates/type.txt"),
            Self::Case => include_str!("templates/case.txt"),
            Self::Action => include_str!("templates/action.txt"),
            Self::ActionLabel => include_str!("templates/action-label.txt"),
            Self::Head => include_str!("templates/head.txt"),
            Self::Label => include_str!("templates/label.txt"),
            Self::Pos => include_str!("templates/pos.txt"),
            Self::PosHistory => include_str!("templates/pos-history.txt"),
            Self::BasePhrase => include_str!("templates/base-phrase.txt"),
            Self::BasePhraseHistory => include_str!("templates/base-phrase-history.txt"),
            Self::WordEnd => include_str!("templates/word-end.txt"),
            Self::SentenceEnd => include_str!("templates/sentence-end.txt"),
            Self::Feats => include_str!("templates/feats.txt"),
            Self::Trait => include_str!("templates/trait.txt"),
            Self::Lemma => include_str!("templates/lemma.txt"),
            Self::Crossing => include_str!("templates/crossing.txt"),
            Self::Entity => include_str!("templates/entity.txt"),
            Self::Argument => include_str!("templates/argument.txt"),
            Self::Affixation => include_str!("templates/affix.txt"),
        }
    }
}
