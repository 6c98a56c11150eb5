//! The atoms of a dependent and a candidate head, and what each means.

use bytemuck::{Pod, Zeroable};

use super::bunsetsu::UnitAtoms;
use super::template::Group;

atom_struct! {
    /// What does not depend on the links decided so far.
    pub struct Context {
        distance,
        between_commas,
        between_topics,
        between_predicates,
        between_brackets,
        /// Whether the next unit with the dependent's signature is before, at or after the head.
        twin,
        /// The units, predicates and commas after the head.
        after_units,
        after_predicates,
        after_commas,
        dep_previous_signature,
        dep_next_signature,
        dep_next_tag,
        head_previous_signature,
        head_next_signature,
        head_next_lemma,
        head_next_tag,
        head_next_first_tag,
        head_next2_signature,
        /// The next predicate after the head, and the next unit with a comma or the last.
        next_predicate_signature,
        next_predicate_lemma,
        next_pause_signature,
        last_kind,
        /// Which of lemma, tag, last character and script the two share: signs of coordination.
        likeness,
        /// Which of signature, particles, all tags and first word they share.
        parallelism,
        /// How alike the units before each of the two are.
        previous_likeness,
        /// How alike the dependent and the unit after the head are.
        next_likeness,
        /// The class of each one's head word, and the wider group of that.
        dep_meaning,
        head_meaning,
        dep_group,
        head_group,
        /// How near the dependent's class is to the head's, and to that of the unit after the head.
        kinship,
        next_kinship,
        /// Whether a comma or another mark ends the dependent, and whether the head is last.
        pause,
    }
}

atom_struct! {
    /// What the links decided so far say.
    pub struct History {
        /// The head's leftmost child so far.
        sibling_signature,
        sibling_lemma,
        sibling_count,
        sibling_cases,
        /// Whether a child of the head has the dependent's case already.
        case_taken,
        /// The dependent's leftmost child.
        child_signature,
        child_cases,
        /// Whether those two children have the same signature, and the same cases among theirs.
        children_parallelism,
        /// The unit to the left of the dependent's subtree, which still awaits a head.
        waiting_signature,
        waiting_likeness,
        /// The head's own head, which only a parser that works from the right can know.
        grandparent_tag,
        grandparent_signature,
    }
}

/// The three kinds of dynamic feature of Kudo and Matsumoto (2002).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dynamic {
    /// The bunsetsu that depend on the head
    A,
    /// Those that depend on the dependent
    B,
    /// The one that the head depends on
    C,
}

impl Dynamic {
    pub fn includes(self, atom: &str) -> bool {
        let prefixes: &[_] = match self {
            Self::A => &["sibling_", "case_taken", "children_"],
            Self::B => &["child_", "waiting_", "children_"],
            Self::C => &["grandparent_"],
        };
        prefixes.iter().any(|prefix| atom.starts_with(prefix))
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct PairAtoms {
    pub(super) dependent: UnitAtoms,
    pub(super) head: UnitAtoms,
    pub(super) context: Context,
    pub(super) history: History,
}

impl PairAtoms {
    pub fn as_slice(&self) -> &[u32] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }
}

pub const GROUPS: [Group; 4] = [
    ("dep", UnitAtoms::NAMES),
    ("head", UnitAtoms::NAMES),
    ("", Context::NAMES),
    ("", History::NAMES),
];
