//! What a command or a program asks to be found out about sentences.

use super::reranking::Reranking;
use super::semantic::Semantics;
use crate::parse::combine::Combination;
use crate::query::Needs;

/// How far the links are taken.
#[derive(Clone, Copy)]
pub enum Goal {
    /// Every sentence has units, atoms and open links.
    Features {
        rechunk: bool,
    },
    /// The sure links are decided. `beam` overrides that of a model of words.
    SureLinks {
        beam: Option<u16>,
    },
    Trees,
    /// Trees, in which each score is the probability that its link is right.
    Probabilities,
    /// Trees around the links that the input came with.
    TreesKeepingLinks,
    /// A list of so many best trees, of which the first is the sentence's own.
    Lists(usize),
    /// An earlier stage's short links, and the rest from a relative model.
    Combined(Combination),
}

/// What becomes of the trees that the input has.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Given {
    #[default]
    Ignored,
    /// They become the batch's own, so that any format can write them.
    Adopted,
    /// The same with its cases and entities, and only what is missing is found.
    Searched,
}

/// Which words get tags, lemmas and FEATS, besides those that were found in running text.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tagging {
    #[default]
    OnlyText,
    /// Rows that have no tags too, as the libraries promise. Lemmas from a built-in model would
    /// change the trees that a user's model gave under `Parser::new`.
    UntaggedRows { borrows_lemmas: bool },
    /// All get new tags, and perhaps a list of so many sequences.
    Replaced { nbest: Option<usize>, inflects: bool },
    /// All keep their tags, and get new lemmas and FEATS.
    Inflected,
}

#[derive(Clone, Default)]
pub struct Wants {
    pub given: Given,
    pub tagging: Tagging,
    pub links: Option<Goal>,
    pub cases: Option<Semantics>,
    pub arguments: bool,
    pub entities: bool,
    pub reranking: Option<Reranking>,
    /// Whether what a language lacks is left out, as the libraries promise, and not refused.
    pub is_lenient: bool,
    /// Whether input that the model was not made for gets a warning.
    pub warns: bool,
}

impl Wants {
    pub fn of(goal: Goal) -> Self {
        Self { links: Some(goal), ..Self::default() }
    }

    pub fn tags(tagging: Tagging) -> Self {
        Self { tagging, ..Self::default() }
    }

    pub fn for_search(needs: Needs) -> Self {
        Self {
            given: Given::Searched,
            links: needs.links.then_some(Goal::Trees),
            cases: needs.cases.then_some(Semantics::USUAL),
            arguments: needs.arguments,
            entities: needs.entities,
            ..Self::default()
        }
    }

    /// Whether its model must be that of the other parsing stages of a pipeline.
    pub fn shares_model(&self) -> bool {
        self.given == Given::Ignored && !matches!(self.links, None | Some(Goal::Combined(_)))
    }
}
