//! Crossing links. For training, each is lifted to a higher head until it crosses nothing (Nivre and
//! Nilsson 2005). After parsing, a classifier moves such links down again.

use super::attach::descends_from;
use crate::classifier::{Features, Learner};
use crate::feature::compiled::Crossings;
use crate::feature::{CrossingAtoms, Salted, WordViews, distance_bucket};
use crate::model::Crossing;
use crate::sentence::WordLink;

/// A longer sentence is left as it is, since the work grows faster than its length.
const MOST_WORDS: usize = 400;
const MOST_DEPTH: u32 = 3;

fn crosses(links: &[WordLink], word: usize) -> bool {
    links[word].head().is_some_and(|head| {
        (word.min(head) + 1..word.max(head))
            .any(|other| !descends_from(|word| links[word].head(), other, head))
    })
}

/// Lifts the links of a tree, the shortest first, until none crosses another.
pub fn lift(links: &mut [WordLink]) {
    let length =
        |links: &[WordLink], word: usize| links[word].head().map(|head| head.abs_diff(word));
    let words = 0..if links.len() <= MOST_WORDS { links.len() } else { 0 };
    while let Some(word) =
        words.clone().filter(|&word| crosses(links, word)).min_by_key(|&word| length(links, word))
        && let Some(above) = links[word].head().and_then(|head| links[head].head())
    {
        links[word] = WordLink::to_word(above, links[word].label(), 0.0);
    }
}

/// A tree, with what lies below each word.
struct Tree<'a> {
    words: &'a WordViews,
    links: &'a [WordLink],
    /// The first and the last word of each subtree, and a bit for the label of each child.
    extents: Vec<(usize, usize, u32)>,
}

impl<'a> Tree<'a> {
    fn new(words: &'a WordViews, links: &'a [WordLink]) -> Self {
        let mut extents = Vec::from_iter((0..links.len()).map(|word| (word, word, 0)));
        for (word, link) in links.iter().enumerate() {
            if let Some(head) = link.head() {
                extents[head].2 |= 1 << (link.label() % 32);
            }
            for above in std::iter::successors(link.head(), |&word| links[word].head()) {
                let (first, last, _) = &mut extents[above];
                (*first, *last) = (word.min(*first), word.max(*last));
            }
        }
        Self { words, links, extents }
    }

    /// The words below a word's head that it could reach only by crossing, each with the atoms of that move.
    fn moves(&self, word: usize) -> Vec<(usize, CrossingAtoms)> {
        let Self { words, links, extents } = self;
        let (Some(old), (first, last, _), mut moves) =
            (links[word].head(), extents[word], Vec::new())
        else {
            return Vec::new();
        };
        let mut others = Vec::from_iter(extents[old].0..=extents[old].1);
        others.sort_by_key(|other| other.abs_diff(word));
        for new in others
            .into_iter()
            .filter(|&new| extents[new].1 + 1 < first || extents[new].0 > last + 1)
        {
            let above = std::iter::successors(links[new].head(), |&word| links[word].head());
            let Some((_, depth)) = above.zip(1..=MOST_DEPTH).find(|&(above, _)| above == old)
            else {
                continue;
            };
            let [own, old_view, new_view] = words.views([word, old, new]);
            let is_like = |&(other, _): &(usize, CrossingAtoms)| {
                words.view(other).upos == new_view.upos && (other < word) == (new < word)
            };
            let [verbs, marks, _] = words.between(word.min(new), word.max(new));
            // A clause often starts with its comma.
            let opening = first + usize::from(first < word && words.view(first).shape == 0);
            let atoms = CrossingAtoms {
                label: links[word].label(),
                tag: own.tag,
                lemma: own.lemma,
                feats: own.feats,
                first: words.view(opening).lemma,
                old_label: links[old].label(),
                old_tag: old_view.tag,
                old_lemma: old_view.lemma,
                old_feats: old_view.feats,
                old_children: extents[old].2,
                new_label: links[new].label(),
                new_tag: new_view.tag,
                new_lemma: new_view.lemma,
                new_feats: new_view.feats,
                new_first: words.view(extents[new].0).lemma,
                new_children: extents[new].2,
                depth,
                direction: (word < new).into(),
                distance: distance_bucket(word.abs_diff(new)),
                order: u32::from(word < new)
                    | u32::from(word < old) << 1
                    | u32::from(new < old) << 2,
                is_nearest: (!moves.iter().any(is_like)).into(),
                between: verbs << 2 | marks,
            };
            moves.push((new, atoms));
        }
        moves
    }
}

/// Moves each link that `may_move` to its best lower head, if any scores above staying.
pub fn lower(
    crossing: &Crossing,
    words: &WordViews,
    links: &mut [WordLink],
    salted: &mut Salted,
    may_move: impl Fn(usize) -> bool,
) {
    let movable = Vec::from_iter(
        (0..links.len())
            .filter(|&word| crossing.labels.contains(&links[word].label()) && may_move(word)),
    );
    if movable.is_empty() || links.len() > MOST_WORDS {
        return;
    }
    let before = links.to_vec();
    let tree = Tree::new(words, &before);
    for word in movable {
        let scored = tree.moves(word).into_iter().map(|(head, atoms)| {
            crossing.moves.templates().salt(atoms.as_slice(), salted);
            (head, crossing.moves.score::<Crossings>(salted))
        });
        if let Some((head, _)) =
            scored.filter(|&(_, score)| score > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))
            && !descends_from(|word| links[word].head(), head, word)
        {
            links[word] = WordLink::to_word(head, links[word].label(), links[word].score);
        }
    }
}

/// Learns, in a `lifted` tree, that each link with one of the `labels` moves to its true head and to no other.
pub fn learn(
    learner: &mut Learner,
    labels: &[u32],
    words: &WordViews,
    lifted: &[WordLink],
    true_heads: &[u32],
) {
    if labels.is_empty() || lifted.len() > MOST_WORDS {
        return;
    }
    let (tree, mut features) = (Tree::new(words, lifted), Features::default());
    for word in (0..lifted.len()).filter(|&word| labels.contains(&lifted[word].label())) {
        for (head, atoms) in tree.moves(word) {
            learner.extract(atoms.as_slice(), 0, &mut features);
            learner.classify(
                &features,
                learner.score(&features),
                true_heads[word] as usize == head,
            );
        }
    }
    learner.tick();
}
