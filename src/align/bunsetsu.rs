//! Carries bunsetsu, their links and their types over to other tokens.

use crate::sentence::{Group, Head, Link, LinkType, NamedLink, Unit, tokens_of};

#[derive(Default)]
pub struct BunsetsuTree {
    pub units: Vec<Unit>,
    pub links: Vec<Link>,
}

impl BunsetsuTree {
    /// Makes the links of bunsetsu from the links of words, given the words that start a bunsetsu.
    /// A bunsetsu takes the link of its rightmost word that points outside it.
    pub fn of_words(words: &[NamedLink<'_>], starts: &[usize]) -> Self {
        let units: Vec<_> = starts.iter().copied().map(Unit::starting_at).collect();
        let link = |unit| {
            let inside = tokens_of(&units, unit, words.len());
            let outward = |word: &NamedLink<'_>| match word.head {
                Head::Word(head) if inside.contains(&head) => None,
                Head::Word(head) => {
                    let kind = if word.label == "conj" {
                        LinkType::Coordination
                    } else {
                        LinkType::Dependency
                    };
                    Some(Link::new(
                        Some(starts.partition_point(|&start| start <= head) - 1),
                        kind,
                        0.0,
                    ))
                }
                Head::Root | Head::Unknown => Some(Link::OPEN),
            };
            words[inside.clone()].iter().rev().find_map(outward).unwrap_or(Link::OPEN)
        };
        Self { links: (0..units.len()).map(link).collect(), units }
    }
}

/// Scratch space, and the last result.
#[derive(Default)]
pub struct BunsetsuCarrier {
    pub tree: BunsetsuTree,
    /// For each old unit, the new one that it is part of.
    new_unit_of: Vec<usize>,
    /// For each new unit, the old one whose link it takes.
    speakers: Vec<usize>,
}

impl BunsetsuCarrier {
    /// Gives the `to` side of the groups the tree of their `from` side, whose links point rightward.
    ///
    /// Where a group straddles a boundary the two bunsetsu become one, which takes the later one's
    /// link and the links into both. A bunsetsu whose tokens were all lost joins the one before it.
    pub fn carry(&mut self, units: &[Unit], links: &[Link], groups: &[Group]) {
        let Self { tree, new_unit_of, speakers } = self;
        tree.units.clear();
        tree.units.push(Unit::starting_at(0));
        new_unit_of.clear();
        speakers.clear();
        let mut is_boundary_due = false;
        for group in groups {
            while let Some(unit) =
                units.get(new_unit_of.len()).filter(|unit| (unit.start as usize) < group.from.end)
            {
                is_boundary_due |= unit.start as usize == group.from.start;
                new_unit_of.push(tree.units.len() - 1);
            }
            if group.from.is_empty() || group.to.is_empty() {
                continue;
            }
            let first = units.partition_point(|unit| unit.start as usize <= group.from.start) - 1;
            if is_boundary_due && !speakers.is_empty() {
                new_unit_of[first..].fill(tree.units.len());
                tree.units.push(Unit::starting_at(group.to.start));
            }
            is_boundary_due = false;
            speakers.resize(tree.units.len(), 0);
            speakers[tree.units.len() - 1] = new_unit_of.len() - 1;
        }

        tree.links.clear();
        for (unit, &speaker) in speakers.iter().enumerate() {
            let heads = std::iter::successors(links[speaker].head(), |&head| links[head].head());
            let head = heads.map(|head| new_unit_of[head]).find(|&head| head != unit);
            let is_root = head.is_none() && links[speaker].head().is_some();
            tree.links.push(if is_root {
                Link::OPEN
            } else {
                // A label is about the link's own head, not one that it has been passed on to.
                let has_own_head = head == links[speaker].head().map(|head| new_unit_of[head]);
                Link::new(head, links[speaker].kind(), links[speaker].score)
                    .with_case(links[speaker].case().filter(|_| has_own_head))
            });
        }
        tree.links.resize(tree.units.len(), Link::OPEN);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sentence::check_tree;

    proptest! {
        #![proptest_config(crate::testing::seeded(3000))]

        #[test]
        fn any_tree_and_grouping_give_a_tree(seed: u64, sizes in prop::collection::vec((0..4_usize, 0..4_usize), 1..12)) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (mut from, mut to) = (0, 0);
            let mut group = |&(a, b): &(usize, usize)| {
                (from, to) = (from + a, to + b);
                Group { from: from - a..from, to: to - b..to }
            };
            let groups: Vec<_> = sizes.iter().map(&mut group).collect();
            prop_assume!(from > 0 && to > 0);
            let units: Vec<_> = (0..from).filter(|&token| token == 0 || rng.bool()).map(Unit::starting_at).collect();
            let mut links = vec![Link::OPEN; units.len()];
            for unit in (0..units.len() - 1).rev() {
                let candidates: Vec<_> = std::iter::successors(Some(unit + 1), |&head| links[head].head()).collect();
                links[unit] = Link::new(rng.choice(candidates), LinkType::Dependency, 0.0);
            }

            let mut carrier = BunsetsuCarrier::default();
            carrier.carry(&units, &links, &groups);
            let tree = carrier.tree;
            prop_assert_eq!(check_tree(&tree.links), Ok(()));
            prop_assert!(tree.units.is_sorted_by(|a, b| a.start < b.start));
            prop_assert!(tree.units.iter().all(|unit| (unit.start as usize) < to));
            if sizes.iter().all(|&(a, b)| a == 1 && b > 0) {
                prop_assert_eq!(tree.links, links);
            }
        }
    }
}
