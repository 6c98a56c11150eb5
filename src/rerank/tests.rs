//! The miner and the matcher against brute force, and the gradient against a numerical one.

use std::collections::{BTreeMap, BTreeSet};

use super::forest::{Forest, Step};
use super::likelihood::{Group, List, objective};
use super::mine::{Candidate, Filters, OutOfMemory, mine};
use super::trie::{Matcher, Trie};
use super::*;

/// Nodes in preorder, each with its depth and label.
type Tree = Vec<(u8, u32)>;

fn random_tree(rng: &mut fastrand::Rng) -> Tree {
    let mut tree = vec![(0, rng.u32(..3))];
    for _ in 0..rng.usize(..9) {
        tree.push((rng.u8(1..=tree[tree.len() - 1].0 + 1), rng.u32(..3)));
    }
    tree
}

fn parent(tree: &Tree, node: usize) -> Option<usize> {
    (0..node).rfind(|&before| tree[before].0 < tree[node].0)
}

fn forest(trees: &[Tree]) -> Forest {
    let mut forest = Forest::default();
    for tree in trees {
        let nodes: Vec<_> = tree.iter().map(|node| forest.node(node.1)).collect();
        (1..tree.len())
            .for_each(|node| forest.adopt(nodes[parent(tree, node).unwrap()], nodes[node]));
        forest.end_tree();
    }
    forest
}

/// Every connected set of nodes, as steps, with the places of its last node.
fn all_subtrees(tree: &Tree) -> BTreeMap<Vec<Step>, BTreeSet<usize>> {
    let mut found = BTreeMap::<_, BTreeSet<_>>::new();
    for set in 1..1_u32 << tree.len() {
        let nodes: Vec<_> = (0..tree.len()).filter(|node| set >> node & 1 == 1).collect();
        if nodes[1..].iter().all(|&node| nodes.contains(&parent(tree, node).unwrap())) {
            let step = |at: usize| {
                let up = if at == 0 { 0 } else { tree[nodes[at - 1]].0 + 1 - tree[nodes[at]].0 };
                Step { up, label: tree[nodes[at]].1 }
            };
            found
                .entry((0..nodes.len()).map(step).collect())
                .or_default()
                .insert(nodes[nodes.len() - 1]);
        }
    }
    found
}

fn pairs_of_candidates(count: usize) -> Vec<Candidate> {
    (0..count as u32)
        .map(|tree| Candidate { list: tree / 2, is_best: tree % 2 == 0, share: 1.0 })
        .collect()
}

#[test]
fn the_miner_finds_what_brute_force_finds() {
    let (mut rng, mut total) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..200 {
        let trees: Vec<_> = (0..12).map(|_| random_tree(&mut rng)).collect();
        let filters = Filters {
            frequency: rng.u32(1..4),
            sizes: rng.usize(1..3)..=rng.usize(2..7),
            chi_square: rng.f64() * 2.0,
        };
        let mut holders = BTreeMap::<_, Vec<usize>>::new();
        for (index, tree) in trees.iter().enumerate() {
            all_subtrees(tree)
                .into_keys()
                .for_each(|steps| holders.entry(steps).or_default().push(index));
        }
        holders.retain(|steps, trees| {
            let a = trees.iter().filter(|&tree| tree % 2 == 0).count() as f64;
            let b = trees.len() as f64 - a;
            let (c, d) = (6.0 - a, 6.0 - b);
            let chi_square =
                12.0 * (a * d - b * c).powi(2) / ((a + b) * (a + c) * (b + d) * (c + d)).max(1.0);
            let lists = BTreeSet::from_iter(trees.iter().map(|tree| tree / 2)).len();
            lists >= filters.frequency as usize
                && filters.sizes.contains(&steps.len())
                && chi_square >= filters.chi_square
        });
        let mined = mine(&forest(&trees), &pairs_of_candidates(12), &filters, usize::MAX).unwrap();
        let features = (0..mined.trie.len()).filter(|&subtree| mined.is_feature[subtree]);
        let found: BTreeSet<_> = features.map(|subtree| mined.trie.steps(subtree as u32)).collect();
        assert!(found.iter().eq(holders.keys()));
        total += found.len();
    }
    assert!(total > 2000, "{total}");
}

#[test]
fn the_miner_keeps_to_its_memory() {
    let mut rng = fastrand::Rng::with_seed(1);
    let trees: Vec<_> = (0..12).map(|_| random_tree(&mut rng)).collect();
    let filters = Filters { frequency: 1, sizes: 1..=9, chi_square: 0.0 };
    assert_eq!(
        mine(&forest(&trees), &pairs_of_candidates(12), &filters, 2000).err(),
        Some(OutOfMemory)
    );
}

#[test]
fn the_matcher_finds_what_brute_force_finds_after_the_trie_was_packed() {
    let (mut rng, mut matcher) = (fastrand::Rng::with_seed(2), Matcher::default());
    for _ in 0..300 {
        let (mut trie, tree) = (Trie::default(), random_tree(&mut rng));
        let known = [tree.clone(), random_tree(&mut rng), random_tree(&mut rng)];
        let chosen: BTreeSet<_> = known
            .iter()
            .flat_map(|tree| all_subtrees(tree).into_keys())
            .filter(|_| rng.bool())
            .collect();
        let ids: Vec<_> = chosen.iter().map(|steps| trie.insert(steps) as usize).collect();
        let weights = (0..trie.len()).map(|id| f32::from(ids.contains(&id))).collect();
        let packed = Weights { trie, weights }.pack(Task::Pos, 0.5);
        assert!(packed.is_sound());
        let Weights { trie, weights } = Weights::unpack(&packed);

        let mut found = BTreeMap::new();
        matcher.find(&trie, &forest(std::slice::from_ref(&tree)), |subtree, leaves| {
            if weights[subtree as usize] > 0.5 {
                let places = Vec::from_iter(leaves.iter().map(|&leaf| leaf as usize));
                assert!(found.insert(trie.steps(subtree), places).is_none());
            }
        });
        let expected = all_subtrees(&tree).into_iter().filter(|(steps, _)| chosen.contains(steps));
        assert_eq!(
            found,
            expected.map(|(steps, places)| (steps, Vec::from_iter(places))).collect()
        );
    }
}

#[test]
fn the_gradient_is_the_numerical_one() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut list = |length: usize| List {
        base_scores: (0..length).map(|_| -5.0 * rng.f32()).collect(),
        losses: (0..length).map(|at| if at == 1 { 0.0 } else { f32::from(rng.u8(..3)) }).collect(),
        groups: (1..6)
            .map(|first| Group {
                counts: (0..length).map(|_| rng.u8(..3)).collect(),
                features: vec![first, rng.u32(1..8)],
            })
            .collect(),
    };
    let lists = [2, 3, 7, 20].map(&mut list);
    let at = |weights: &[f64]| objective(&lists.each_ref(), weights, 0.7);
    let weights: Vec<_> = (0..8).map(|_| rng.f64() - 0.5).collect();
    for (index, slope) in at(&weights).1.into_iter().enumerate() {
        let moved = |by: f64| {
            let mut weights = weights.clone();
            weights[index] += by;
            at(&weights).0
        };
        assert!((slope - (moved(1e-5) - moved(-1e-5)) / 2e-5).abs() < 1e-6, "{index}");
    }
}
