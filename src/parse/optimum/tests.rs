use super::*;

const UNLIMITED: Search = Search { budget: 1_000_000, plain_search: false };
const PLAIN: Search = Search { plain_search: true, ..UNLIMITED };

/// The arcs a to l of section 3.3.
fn example() -> Vec<Arc> {
    let [i, he, desk, buy, shop, sell] = [0, 1, 2, 3, 4, 5];
    let [ga, wo, ni, de] = [0, 1, 2, 3];
    let arc = |dependent, head, predicate, case, weight: u8| Arc {
        dependent,
        head,
        slot: Some(Slot { predicate, case }),
        weight: weight.into(),
    };
    let argument = |dependent, head, case, weight| arc(dependent, head, head, case, weight);
    vec![
        argument(desk, buy, wo, 40),
        argument(desk, sell, wo, 10),
        argument(he, sell, ga, 35),
        argument(he, buy, ga, 20),
        argument(shop, sell, ni, 30),
        argument(i, sell, ga, 30),
        argument(i, buy, ga, 15),
        argument(i, buy, wo, 0),
        argument(i, sell, wo, 0),
        arc(buy, shop, buy, wo, 20),
        arc(buy, shop, buy, ga, 20),
        arc(buy, shop, buy, de, 10),
    ]
}

fn letters(tree: &[usize]) -> String {
    let mut letters: Vec<_> = tree.iter().map(|&index| char::from(b'a' + index as u8)).collect();
    letters.sort_unstable();
    letters.into_iter().collect()
}

#[test]
fn the_example_of_the_paper() {
    let sets = Sets::new(6, &example()).unwrap();
    let mut bounds = Bounds { sets: &sets, work: 0 };
    assert_eq!(bounds.upper(&[0; 5], false).weight, 155.0);
    // c and f conflict, and either costs 15 to leave. So do a and j, but k weighs as much as j.
    assert_eq!(bounds.upper(&[0; 5], true).weight, 140.0);

    let first = Search { budget: 1, ..PLAIN }.solve(6, &example());
    let (tree, weight) = first.tree.unwrap();
    assert_eq!((letters(&tree), weight, first.proof), ("aceik".into(), 125.0, Proof::Unproven));
    for search in [UNLIMITED, PLAIN] {
        let best = search.solve(6, &example());
        let (tree, weight) = best.tree.unwrap();
        assert_eq!((letters(&tree), weight, best.proof), ("adefl".into(), 130.0, Proof::Optimal));
    }
}

/// Checks the constraints without the search's own test of them.
fn is_well_formed(tree: &[Arc]) -> bool {
    let slots: Vec<_> = tree.iter().filter_map(|arc| arc.slot).collect();
    let is_nested = |outer: &Arc| {
        let inside = |arc: &&Arc| (outer.dependent..outer.head).contains(&arc.dependent);
        tree.iter().filter(inside).all(|arc| arc.head <= outer.head)
    };
    tree.iter().all(is_nested) && (0..slots.len()).all(|at| !slots[..at].contains(&slots[at]))
}

fn exhaustive(nodes: usize, arcs: &[Arc], tree: &mut Vec<Arc>) -> Option<f64> {
    let dependent = tree.len();
    if !is_well_formed(tree) {
        return None;
    } else if dependent + 1 >= nodes {
        return Some(tree.iter().map(|arc| arc.weight).sum());
    }
    let best_with = |arc: &Arc| {
        tree.push(*arc);
        let best = exhaustive(nodes, arcs, tree);
        tree.pop();
        best
    };
    arcs.iter().filter(|arc| arc.dependent == dependent).filter_map(best_with).reduce(f64::max)
}

fn random_graph(nodes: usize, rng: &mut fastrand::Rng) -> Vec<Arc> {
    let mut arcs = Vec::new();
    let (most_arcs, cases) = (rng.usize(1..=6), rng.usize(1..=4));
    for dependent in 0..nodes.saturating_sub(1) {
        for _ in 0..rng.usize(1..=most_arcs) {
            let head = rng.usize(dependent + 1..nodes);
            let predicate = rng.choice([None, Some(head), Some(head), Some(dependent)]).unwrap();
            let slot = predicate.map(|predicate| Slot { predicate, case: rng.usize(..cases) });
            arcs.push(Arc { dependent, head, slot, weight: f64::from(rng.i8(-20..=20)) / 4.0 });
        }
    }
    rng.shuffle(&mut arcs);
    arcs
}

#[test]
fn random_graphs_give_what_exhaustive_search_gives() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut infeasible, mut subproblems) = (0, [0, 0]);
    for _ in 0..5000 {
        let nodes = rng.usize(0..=10);
        let arcs = random_graph(nodes, &mut rng);
        let expected = exhaustive(nodes, &arcs, &mut Vec::new());
        infeasible += usize::from(expected.is_none());
        for (search, subproblems) in [UNLIMITED, PLAIN].into_iter().zip(&mut subproblems) {
            let solution = search.solve(nodes, &arcs);
            assert_eq!(solution.tree.as_ref().map(|tree| tree.1), expected);
            assert_eq!(solution.proof, expected.map_or(Proof::Infeasible, |_| Proof::Optimal));
            if let Some((tree, weight)) = solution.tree {
                let tree: Vec<_> = tree.iter().map(|&index| arcs[index]).collect();
                assert!(is_well_formed(&tree));
                assert!(tree.iter().map(|arc| arc.dependent).eq(0..nodes.saturating_sub(1)));
                assert_eq!(tree.iter().map(|arc| arc.weight).sum::<f64>(), weight);
            }
            *subproblems += solution.subproblems;
        }
    }
    assert!((500..4000).contains(&infeasible), "{infeasible}");
    assert!(subproblems[0] < subproblems[1], "{subproblems:?}");
}

#[test]
fn a_budget_holds_and_never_proves_a_wrong_answer() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut unproven = 0;
    for _ in 0..1000 {
        let (arcs, budget) = (random_graph(12, &mut rng), rng.u32(1..10));
        let solution = Search { budget, ..UNLIMITED }.solve(12, &arcs);
        let [found, best] =
            [&solution, &UNLIMITED.solve(12, &arcs)].map(|s| s.tree.as_ref().map(|tree| tree.1));
        assert!(solution.subproblems <= budget && found <= best);
        assert!(found == best || solution.proof == Proof::Unproven);
        unproven += usize::from(solution.proof == Proof::Unproven);
    }
    assert!(unproven > 50, "{unproven}");
}
