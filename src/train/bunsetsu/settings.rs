//! The flags that only bunsetsu take, and the learners that they ask for.

use crate::classifier::{Learner, QuadraticLearner};
use crate::feature::compiled::{Arbiter, Compiled, Links, Types};
use crate::feature::{Decision, Dynamic, Templates};
use crate::model::{Algorithm, LINK_TYPES};
use crate::train::settings::Lists;

const ALL_PAIRS_ROW_BITS: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conjunctions {
    /// A short list, chosen for speed
    Selected,
    /// Every pair of atoms as well: more accurate, and far slower
    All,
}

impl Lists {
    pub(super) fn choose(self, current: Templates) -> Templates {
        match self {
            Self::Current => current,
            Self::FirstRelease => current.as_first_released(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BunsetsuSettings {
    pub algorithm: Option<Algorithm>,
    pub no_dynamic: Vec<Dynamic>,
    pub conjunctions: Option<Conjunctions>,
    pub linear_only: bool,
}

impl BunsetsuSettings {
    pub(super) fn algorithm(&self) -> Algorithm {
        self.algorithm.unwrap_or_default()
    }

    pub(super) fn type_learner(&self, lists: Lists, aggressiveness: f32) -> Learner<LINK_TYPES> {
        let templates = Templates::without(Decision::Type, &self.no_dynamic);
        Learner::new(lists.choose(templates), Types::ROW_BITS, aggressiveness)
    }

    /// An arbiter learns with the dependent's children in view, which a relative model never has.
    pub(super) fn arbiter(&self, lists: Lists) -> Option<QuadraticLearner> {
        (!self.linear_only && self.algorithm != Some(Algorithm::Relative)).then(|| {
            QuadraticLearner::new(
                lists.choose(Templates::without(Decision::Arbiter, &self.no_dynamic)),
                Arbiter::ROW_BITS,
            )
        })
    }

    pub(super) fn link_learner(&self, lists: Lists, aggressiveness: f32) -> Learner {
        let knows_grandparent =
            matches!(self.algorithm, Some(Algorithm::Relative | Algorithm::Cascade));
        let has_all_pairs = self.conjunctions == Some(Conjunctions::All);
        let templates = Templates::for_links(knows_grandparent, has_all_pairs, &self.no_dynamic);
        Learner::new(
            lists.choose(templates),
            if has_all_pairs { ALL_PAIRS_ROW_BITS } else { Links::ROW_BITS },
            aggressiveness,
        )
    }
}
