//! The atoms of a move that would make a word's link cross another.

use bytemuck::{Pod, Zeroable};

atom_struct! {
    /// `first` is the lemma at the start of a word's subtree, and `children` are its dependents' labels.
    pub struct CrossingAtoms {
        label,
        tag,
        lemma,
        feats,
        first,
        old_label,
        old_tag,
        old_lemma,
        old_feats,
        old_children,
        new_label,
        new_tag,
        new_lemma,
        new_feats,
        new_first,
        new_children,
        /// How far the new head is below the old.
        depth,
        direction,
        distance,
        /// The order of the word and its two heads.
        order,
        /// Whether no nearer head on that side has the new one's UPOS.
        is_nearest,
        /// How many verbs and marks lie between the word and the new head.
        between,
    }
}
