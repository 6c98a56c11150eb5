//! The atoms of an arc-eager configuration, named as in Zhang and Nivre (2011): `s0` is the top of
//! the stack and `n0` the next word; `h` is a head, `l` and `r` the outermost dependents.

use bytemuck::{Pod, Zeroable};

use super::conll::{WordView, WordViews, distance_bucket};
use super::hash::combine;
use super::subtree::{NO_WORD, Subtree};
use super::template::{Group, at_positions};
use crate::classifier::Keys;

/// `landmark` is the first word after `n0` that could not be part of a simple noun phrase.
#[rustfmt::skip]
const POSITIONS: [&str; 15] = [
    "s0", "n0", "n1", "n2", "s1", "s0h", "s0h2", "s0l", "s0l2", "s0r", "s0r2", "n0l", "n0l2",
    "n0_previous", "landmark",
];

atom_struct! {
    pub struct Structure {
        distance,
        s0_label,
        s1_label,
        s0h_label,
        s0l_label,
        s0l2_label,
        s0r_label,
        s0r2_label,
        n0l_label,
        n0l2_label,
        s0_left_count,
        s0_right_count,
        n0_left_count,
        s0_left_labels,
        s0_right_labels,
        n0_left_labels,
        s1_distance,
        between_marks,
        /// How far the next verb is, and whether marks or conjunctions stand before it.
        verb_distance,
        verb_barriers,
        /// Whether `n0` has the tag, the lemma and the shape of `s0`, and the tag of `s1`.
        likeness,
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ConfigurationAtoms {
    words: [WordView; POSITIONS.len()],
    structure: Structure,
}

pub const GROUPS: [Group; POSITIONS.len() + 1] =
    at_positions(&POSITIONS, WordView::NAMES, ("", Structure::NAMES));

impl ConfigurationAtoms {
    /// `stack` has the top first. In arc-eager parsing, a stacked word's head is the one below it.
    #[inline(always)]
    pub fn new(words: &WordViews, [s0, s1, s2]: [&Subtree; 3], n0: &Subtree) -> Self {
        let s0h = if s0.has_head() { s1.word } else { NO_WORD };
        let s0h2 = if s0.has_head() && s1.has_head() { s2.word } else { NO_WORD };
        let (next, verb) = (n0.word, words.next_verb(n0.word));
        #[rustfmt::skip]
        let views = words.views([
            s0.word, next, next + 1, next + 2, s1.word, s0h, s0h2,
            s0.left.outermost.word(), s0.left.second.word(),
            s0.right.outermost.word(), s0.right.second.word(),
            n0.left.outermost.word(), n0.left.second.word(),
            next.wrapping_sub(1), words.next_landmark(next),
        ]);
        let [_, between_marks, _] = words.between(s0.word, next);
        let [_, marks, conjunctions] = words.between(next, verb);
        let [top, front, ..] = views;
        let structure = Structure {
            distance: distance_bucket(next.saturating_sub(s0.word)),
            s0_label: s0.label,
            s1_label: s1.label,
            s0h_label: if s0.has_head() { s1.label + 1 } else { 0 },
            s0l_label: s0.left.outermost.label,
            s0l2_label: s0.left.second.label,
            s0r_label: s0.right.outermost.label,
            s0r2_label: s0.right.second.label,
            n0l_label: n0.left.outermost.label,
            n0l2_label: n0.left.second.label,
            s0_left_count: s0.left.count,
            s0_right_count: s0.right.count,
            n0_left_count: n0.left.count,
            s0_left_labels: s0.left.labels,
            s0_right_labels: s0.right.labels,
            n0_left_labels: n0.left.labels,
            s1_distance: distance_bucket(next.saturating_sub(s1.word)),
            between_marks,
            verb_distance: if verb < words.len() { distance_bucket(verb - next) } else { 0 },
            verb_barriers: u32::from(marks > 0) | u32::from(conjunctions > 0) << 1,
            likeness: u32::from(top.tag == front.tag)
                | u32::from(top.lemma == front.lemma) << 1
                | u32::from(top.shape == front.shape) << 2
                | u32::from(words.view(s1.word).tag == front.tag) << 3,
        };
        Self { words: views, structure }
    }

    /// Those for a screen of easy actions.
    #[inline]
    pub fn keys(words: &WordViews, s0: &Subtree, n0: &Subtree) -> Keys {
        let (top, front) = (words.view(s0.word), words.view(n0.word));
        let kinds = words.kinds(s0.word, n0.word, s0.label);
        [kinds, combine(kinds, front.word), combine(top.feats, kinds)]
    }

    pub fn as_slice(&self) -> &[u32] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }
}
