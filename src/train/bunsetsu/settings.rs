//! The flags that only bunsetsu take, and the learners that they ask for.

use crate::feature::compiled::{Arbiter, Compiled, Links, Types};
use crate::feature::{Decision, Dynamic, Templates};
use crate::learn::{Learner, QuadraticLearner};
use crate::model::{Algorithm, LINK_TYPES};

const ALL_PAIRS_ROW_BITS: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Conjunctions {
    /// A short list, chosen for speed
    Selected,
    /// Every pair of atoms as well: more accurate, and far slower
    All,
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "For Japanese bunsetsu")]
pub struct BunsetsuSettings {
    /// How links are decided; the model records it [default: bilateral]
    #[arg(long, value_name = "NAME", conflicts_with = "init")]
    algorithm: Option<Algorithm>,

    /// Switch these kinds of dynamic feature off
    #[arg(
        long,
        value_name = "KINDS",
        value_delimiter = ',',
        ignore_case = true,
        conflicts_with = "init"
    )]
    no_dynamic: Vec<Dynamic>,

    /// The features of a link [default: selected]
    #[arg(long, value_name = "WHICH", conflicts_with = "init")]
    conjunctions: Option<Conjunctions>,

    /// Decide links by the linear weights alone, as the papers do: no screen, and no arbiter
    #[arg(long, conflicts_with = "init")]
    linear_only: bool,
}

impl BunsetsuSettings {
    pub(super) fn algorithm(&self) -> Algorithm {
        self.algorithm.unwrap_or_default()
    }

    pub(super) fn type_learner(&self, aggressiveness: f32) -> Learner<LINK_TYPES> {
        let templates = Templates::without(Decision::Type, &self.no_dynamic);
        Learner::new(templates, Types::ROW_BITS, aggressiveness)
    }

    /// An arbiter learns with the dependent's children in view, which a relative model never has.
    pub(super) fn arbiter(&self) -> Option<QuadraticLearner> {
        (!self.linear_only && self.algorithm != Some(Algorithm::Relative)).then(|| {
            QuadraticLearner::new(
                Templates::without(Decision::Arbiter, &self.no_dynamic),
                Arbiter::ROW_BITS,
            )
        })
    }

    pub(super) fn link_learner(&self, aggressiveness: f32) -> Learner {
        let knows_grandparent =
            matches!(self.algorithm, Some(Algorithm::Relative | Algorithm::Cascade));
        let has_all_pairs = self.conjunctions == Some(Conjunctions::All);
        let templates = Templates::for_links(knows_grandparent, has_all_pairs, &self.no_dynamic);
        Learner::new(
            templates,
            if has_all_pairs { ALL_PAIRS_ROW_BITS } else { Links::ROW_BITS },
            aggressiveness,
        )
    }
}
