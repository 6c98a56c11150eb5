//! The atoms of one arc between words, seen in the whole tree around it.

use bytemuck::{Pod, Zeroable};

use super::conll::{WordView, WordViews, distance_bucket};
use super::hash::combine;
use super::subtree::{NO_WORD, Subtree};
use super::template::{Group, at_positions};
use crate::classifier::Keys;
use crate::sentence::WordLink;

/// `dep_first` and `dep_last` are the dependent's outermost children; `sibling` is the head's
/// nearest other child between the two; `outer` its nearest one beyond the dependent.
const POSITIONS: [&str; 13] = [
    "dep",
    "head",
    "dep_previous",
    "dep_next",
    "head_previous",
    "head_next",
    "grandparent",
    "dep_first",
    "dep_second",
    "dep_last",
    "head_first",
    "sibling",
    "outer",
];

atom_struct! {
    pub struct Surroundings {
        /// Left, right, or the root.
        direction,
        /// With the direction.
        distance,
        between_verbs,
        between_marks,
        between_conjunctions,
        head_label,
        dep_first_label,
        dep_left_labels,
        dep_right_labels,
        /// The head's other children on the dependent's side, and those on the far side.
        near_labels,
        far_labels,
        sibling_label,
        outer_label,
        /// Whether the two have the same tag, lemma, shape and FEATS.
        likeness,
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ArcAtoms {
    words: [WordView; POSITIONS.len()],
    surroundings: Surroundings,
}

impl ArcAtoms {
    pub fn as_slice(&self) -> &[u32] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }
}

pub const GROUPS: [Group; POSITIONS.len() + 1] =
    at_positions(&POSITIONS, WordView::NAMES, ("", Surroundings::NAMES));

/// A head's children are looked through this far, which keeps a flat tree from taking n² time.
const MOST_CHILDREN: usize = 32;

/// The links of a sentence, guesses included, indexed by head.
#[derive(Default)]
pub struct Forest {
    /// One more than the words: the last is blank.
    subtrees: Vec<Subtree>,
    heads: Vec<usize>,
    /// For each word, the next child of its head on the same side, going inwards.
    inner_sibling: Vec<usize>,
}

impl Forest {
    pub fn load(&mut self, links: &[WordLink]) {
        self.heads.clear();
        self.heads.extend(links.iter().map(|link| link.head_or_guess().unwrap_or(NO_WORD)));
        self.subtrees.clear();
        self.subtrees.extend((0..links.len()).chain([NO_WORD]).map(Subtree::leaf));
        self.inner_sibling.resize(links.len(), NO_WORD);
        let leftwards =
            (0..links.len()).rev().filter(|&word| (word + 1..NO_WORD).contains(&self.heads[word]));
        for word in leftwards.chain((0..links.len()).filter(|&word| self.heads[word] < word)) {
            self.subtrees[word].label = links[word].label() + 1;
            let head = &mut self.subtrees[self.heads[word]];
            let side = if word < head.word { &mut head.left } else { &mut head.right };
            self.inner_sibling[word] = side.outermost.word();
            side.add(word, links[word].label());
        }
    }

    pub fn head(&self, word: usize) -> Option<usize> {
        self.heads.get(word).copied().filter(|&head| head != NO_WORD)
    }

    pub fn subtree(&self, word: usize) -> &Subtree {
        &self.subtrees[word.min(self.heads.len())]
    }

    /// Those for a screen of the final labels, of which a link's present label is a good sign.
    #[inline]
    pub fn label_keys(&self, words: &WordViews, dependent: usize) -> Keys {
        // The high bit keeps them apart from the keys of actions.
        let label = self.subtree(dependent).label | 1 << 27;
        let (own, kinds) =
            (words.view(dependent), words.kinds(dependent, self.heads[dependent], label));
        [kinds, combine(kinds, own.word), combine(own.feats, kinds)]
    }

    /// `head` is `None` for the root. The dependent's present link plays no part.
    #[inline(always)]
    pub fn atoms(&self, words: &WordViews, dependent: usize, head: Option<usize>) -> ArcAtoms {
        let (dep, parent) = (self.subtree(dependent), self.subtree(head.unwrap_or(NO_WORD)));
        let is_left = dependent < parent.word;
        let (near, far) =
            if is_left { (&parent.left, &parent.right) } else { (&parent.right, &parent.left) };
        let (mut others, mut sibling, mut outer) = (Subtree::leaf(NO_WORD).left, NO_WORD, NO_WORD);
        let children = std::iter::successors(Some(near.outermost.word()), |&child| {
            self.inner_sibling.get(child).copied()
        });
        for child in
            children.take(MOST_CHILDREN).filter(|&child| child != dependent && child != NO_WORD)
        {
            others.add(child, self.subtrees[child].label - 1);
            if (child < dependent) == is_left {
                outer = child;
            } else if sibling == NO_WORD {
                sibling = child;
            }
        }
        let head_first = match parent.left.outermost.word() {
            first if first == dependent => parent.left.second.word(),
            first => first,
        };
        #[rustfmt::skip]
        let views = words.views([
            dependent, parent.word, dependent.wrapping_sub(1), dependent + 1,
            parent.word.wrapping_sub(1), parent.word.saturating_add(1),
            self.head(parent.word).unwrap_or(NO_WORD),
            dep.left.outermost.word(), dep.left.second.word(), dep.right.outermost.word(),
            head_first, sibling, outer,
        ]);
        let [a, b, ..] = views;
        let direction = head.map_or(0, |_| 1 + u32::from(is_left));
        let other_end = head.unwrap_or(0);
        let [between_verbs, between_marks, between_conjunctions] =
            words.between(dependent.min(other_end), dependent.max(other_end));
        let surroundings = Surroundings {
            direction,
            distance: distance_bucket(dependent.abs_diff(other_end)) << 2 | direction,
            between_verbs,
            between_marks,
            between_conjunctions,
            head_label: parent.label,
            dep_first_label: dep.left.outermost.label,
            dep_left_labels: dep.left.labels,
            dep_right_labels: dep.right.labels,
            near_labels: others.labels,
            far_labels: far.labels,
            sibling_label: self.subtree(sibling).label,
            outer_label: self.subtree(outer).label,
            likeness: u32::from(a.tag == b.tag)
                | u32::from(a.lemma == b.lemma) << 1
                | u32::from(a.shape == b.shape) << 2
                | u32::from(a.feats == b.feats) << 3,
        };
        ArcAtoms { words: views, surroundings }
    }
}
