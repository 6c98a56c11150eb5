//! The matcher against brute force, on random trees and requests. The requests' meaning is worked out here
//! from what made their text, so the syntax is tested too.

use fastrand::Rng;

use super::{Nodes, Query};
use crate::format::{CONLL_LAYOUTS, read_text};
use crate::sentence::AnyBatch;

const WORDS: [&str; 3] = ["a", "b", "c"];
const LABELS: [&str; 2] = ["x", "y"];

struct Word {
    form: &'static str,
    number: Option<&'static str>,
    head: Option<usize>,
    label: &'static str,
}

type Check = Box<dyn Fn(&[Word], &[usize]) -> bool>;

fn tree(rng: &mut Rng) -> Vec<Word> {
    let mut order = Vec::from_iter(0..rng.usize(1..7));
    rng.shuffle(&mut order);
    let word = |node| {
        let rank = order.iter().position(|&other| other == node).unwrap();
        Word {
            form: WORDS[rng.usize(..3)],
            number: rng.bool().then(|| WORDS[rng.usize(..2)]),
            head: (rank > 0).then(|| order[rng.usize(..rank)]),
            label: LABELS[rng.usize(..2)],
        }
    };
    (0..order.len()).map(word).collect()
}

fn clause(rng: &mut Rng, names: usize) -> (String, Check) {
    let (a, b, word, label, most) = (
        rng.usize(..names),
        rng.usize(..names),
        WORDS[rng.usize(..3)],
        LABELS[rng.usize(..2)],
        rng.i64(-2..3),
    );
    let delta = move |nodes: &[usize]| nodes[b] as i64 - nodes[a] as i64;
    let is_linked = move |tree: &[Word], nodes: &[usize]| tree[nodes[b]].head == Some(nodes[a]);
    macro_rules! case {
        ($text:literal, |$tree:pat_param, $nodes:pat_param| $check:expr) => {
            (format!($text), Box::new(move |$tree: &[Word], $nodes: &[usize]| $check))
        };
    }
    match rng.usize(..16) {
        0 => case!("N{a} [form={word}|\"b\"]", |t, n| [word, "b"].contains(&t[n[a]].form)),
        1 => case!("N{a} [Number<>{word}]", |t, n| t[n[a]].number.is_some_and(|own| own != word)),
        2 => case!("N{a} [!Number]|[form=/A|{word}/i, Number]", |t, n| t[n[a]].number.is_none()
            || ["a", word].contains(&t[n[a]].form)),
        3 | 4 => case!("N{a} -> N{b}", |t, n| is_linked(t, n)),
        5 => case!("N{a} -[{label}]-> N{b}", |t, n| is_linked(t, n) && t[n[b]].label == label),
        6 => case!("N{a} -[^{label}]-> N{b}", |t, n| is_linked(t, n) && t[n[b]].label != label),
        7 => case!("N{a} -[{label}]-> *", |t, n| t
            .iter()
            .any(|own| own.head == Some(n[a]) && own.label == label)),
        8 => case!("* -[re\"{label}\"]-> N{b}", |t, n| t[n[b]].head.is_some()
            && t[n[b]].label == label),
        9 => case!("N{a} ->> N{b}", |t, n| std::iter::successors(t[n[b]].head, |&node| t[node]
            .head)
        .any(|node| node == n[a])),
        10 => case!("N{a} < N{b}", |_, n| delta(n) == 1),
        11 => case!("N{a} << N{b}", |_, n| delta(n) > 0),
        12 => case!("delta(N{a},N{b}) <= {most}", |_, n| delta(n) <= most),
        13 => case!("length(N{a}, N{b}) > {most}", |_, n| delta(n).abs() > most),
        14 => case!("N{a}.form = N{b}.Number", |t, n| t[n[b]].number == Some(t[n[a]].form)),
        _ => case!("N{a}.Number <> N{b}.Number", |t, n| t[n[a]]
            .number
            .zip(t[n[b]].number)
            .is_some_and(|(x, y)| x != y)),
    }
}

/// A block whose own names are those from `first` to before `names`.
fn block(rng: &mut Rng, first: usize, names: usize) -> (String, Vec<Check>) {
    let (clauses, checks): (Vec<_>, _) = (0..rng.usize(1..3)).map(|_| clause(rng, names)).unzip();
    let declared = (first..names).map(|name| format!("N{name} []"));
    (
        format!(
            "{{ {} }}",
            Vec::from_iter(declared.chain(clauses)).join(if rng.bool() { "; " } else { "\n" })
        ),
        checks,
    )
}

/// Every way to bind `names` names to different nodes, after those in `bound`, that passes the checks.
fn bindings(tree: &[Word], bound: &[usize], names: usize, checks: &[Check]) -> Vec<Vec<usize>> {
    if bound.len() == names {
        return Vec::from_iter(
            checks.iter().all(|check| check(tree, bound)).then(|| bound.to_vec()),
        );
    }
    let free = (0..tree.len()).filter(|node| !bound.contains(node));
    free.flat_map(|node| bindings(tree, &[bound, &[node]].concat(), names, checks)).collect()
}

#[test]
fn the_matcher_finds_what_brute_force_does() {
    let (mut rng, mut matched) = (Rng::with_seed(1), 0);
    for _ in 0..6000 {
        let (tree, names) = (tree(&mut rng), rng.usize(1..4));
        let (pattern, checks) = block(&mut rng, 0, names);
        let (mut request, mut expected) =
            (format!("pattern {pattern}"), bindings(&tree, &[], names, &checks));
        for _ in 0..rng.usize(..3) {
            let (all, is_wanted) = (names + rng.usize(..3), rng.bool());
            let (text, checks) = block(&mut rng, names, all);
            request += &format!(" {} {text}", if is_wanted { "with" } else { "without" });
            expected.retain(|bound| bindings(&tree, bound, all, &checks).is_empty() != is_wanted);
        }
        let row = |(index, word): (usize, &Word)| {
            let (feats, head) = (
                word.number.map_or("_".into(), |own| format!("Number={own}")),
                word.head.map_or(0, |head| head + 1),
            );
            format!(
                "{}\t{}\t_\t_\t_\t{feats}\t{head}\t{}\t_\t_\n",
                index + 1,
                word.form,
                word.label
            )
        };
        let (rows, mut batch) = (
            String::from_iter(tree.iter().enumerate().map(row)) + "\n",
            AnyBatch::new(&"".into(), CONLL_LAYOUTS[0]),
        );
        read_text(&mut batch, rows.as_bytes(), 1).unwrap();
        let (query, nodes) = (Query::new(&request).unwrap(), Nodes::new(batch.sentence(0)));
        let found =
            Vec::from_iter(query.matches(&nodes, false).unwrap().into_iter().map(|own| own.nodes));
        assert_eq!(found, expected, "{request}\n{rows}");
        assert_eq!(query.matches(&nodes, true).unwrap().len(), expected.len().min(1));
        matched += usize::from(!expected.is_empty());
    }
    assert!(matched > 500, "{matched}");
}
