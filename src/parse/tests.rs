//! The two passes together: their updates on paper, and their trees under any weights.

use proptest::prelude::*;

use super::combine::{Combination, Crossing};
use super::neighbours::Estimator;
use super::{
    Judge, LinkLearners, alternatives, cascade, compare, first_pass, sassano, shift_reduce,
};
use crate::classifier::{Classifier, Learner, RANK, Screen, ScreenCounts};
use crate::feature::{Decision, Family, Pairs, Templates, UnitAtoms};
use crate::model::{Algorithm, BunsetsuParts};
use crate::sentence::{Link, LinkType, check_partial_tree, check_tree};
use crate::testing::{assert_near, seeded};

fn link(head: usize) -> Link {
    Link::new(Some(head), LinkType::Dependency, 0.0)
}

/// Four units, and one template that gives each pair a weight of its own.
struct Lesson {
    learners: LinkLearners,
    pairs: Pairs,
}

impl Lesson {
    fn new() -> Self {
        let templates =
            Templates::parse("dep.lemma head.lemma", &Decision::Link.inventory()).unwrap();
        let learners = LinkLearners::new(
            Learner::new(templates.clone(), 16, 0.5),
            Learner::new(templates, 8, 0.5),
        );
        Self { learners, pairs: Pairs::default() }
    }

    /// Learns the tree once, and says which links the first pass made.
    fn learn(&mut self, heads: [usize; 3]) -> [bool; 3] {
        let gold = [link(heads[0]), link(heads[1]), link(heads[2]), Link::OPEN];
        let mut links = [Link::OPEN; 4];
        self.pairs.load(&[11, 22, 33, 44].map(|lemma| UnitAtoms { lemma, ..UnitAtoms::default() }));
        shift_reduce::learn(
            &mut self.learners,
            &mut self.pairs,
            &gold,
            &mut links,
            &mut Vec::new(),
        );
        let made = [0, 1, 2].map(|unit| links[unit].head().is_some());
        compare::learn(&mut self.learners, &mut self.pairs, &gold, &mut links);
        assert_eq!(links, gold);
        made
    }

    #[track_caller]
    fn assert_scores(&mut self, expected: &[((usize, usize), f32)]) {
        for &((i, j), score) in expected {
            self.learners.links.extract(
                self.pairs.atoms(i, j).as_slice(),
                0,
                &mut self.learners.other,
            );
            assert_near(self.learners.links.score(&self.learners.other), score);
        }
    }
}

#[test]
fn both_passes_update_one_vector_as_worked_out_on_paper() {
    let mut lesson = Lesson::new();
    // First pass: (0,1) is false and goes to -1/2. (1,2) is true and goes to 1/2, but lacked the
    // margin, so 1 stays on the stack, where (1,3) is false and goes to -1/2.
    // Second pass: (1,2) leads (1,3) by 1 already. (0,3) leads (0,1) by 1/2, so the step is
    // (1/2)/2; it then leads (0,2) by 1/4, so the step is (3/4)/2.
    assert_eq!(lesson.learn([3, 2, 3]), [false, false, true]);
    lesson.assert_scores(&[
        ((0, 1), -0.75),
        ((0, 2), -0.375),
        ((0, 3), 0.625),
        ((1, 2), 0.5),
        ((1, 3), -0.5),
        ((2, 3), 0.0),
    ]);
    // (1,2) reaches 1 in the second round, and is made in the third.
    assert_eq!(lesson.learn([3, 2, 3]), [false, false, true]);
    assert_eq!(lesson.learn([3, 2, 3]), [false, true, true]);
}

#[test]
fn a_true_link_below_zero_is_moved_only_by_the_second_pass() {
    let mut lesson = Lesson::new();
    lesson.learn([3, 2, 3]);
    // (0,1) is now true, and the first pass leaves it at -3/4. It trails (0,2) by 3/8 and then
    // (0,3) by 7/8, and each of the two steps is capped at 1/2.
    lesson.learn([1, 2, 3]);
    lesson.assert_scores(&[((0, 1), 0.25), ((0, 2), -0.875), ((0, 3), 0.125)]);
}

/// Answers from a tree, and notes the questions.
struct Questions(&'static [usize], Vec<(usize, usize)>);

impl Estimator for Questions {
    fn estimate(&mut self, i: usize, j: usize) -> bool {
        self.1.push((i, j));
        self.0[i] == j
    }
}

#[test]
fn sassano_and_the_cascade_ask_in_their_papers_order() {
    let heads = &[5, 2, 3, 5, 5];
    let mut questions = Questions(heads, Vec::new());
    sassano::parse(6, &mut questions, &mut Vec::new());
    assert_eq!(
        questions.1,
        [(0, 1), (1, 2), (0, 2), (2, 3), (0, 3), (3, 4), (4, 5), (3, 5), (0, 5)]
    );

    // The first round tags O D D O D, and deletes 1 and 4. A unit tagged D is not asked about again.
    let mut questions = Questions(heads, Vec::new());
    cascade::parse(6, &mut questions);
    assert_eq!(
        questions.1,
        [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (0, 2), (3, 5), (0, 3), (0, 5)]
    );
}

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Bilateral, Algorithm::Sassano, Algorithm::Relative, Algorithm::Cascade];

fn random_classifier<const N: usize>(
    decision: Decision,
    rng: &mut fastrand::Rng,
    bias: i8,
) -> Classifier<N> {
    let weights: Vec<u8> = (0..256 * N).map(|_| (rng.i8(-20..=20) + bias) as u8).collect();
    Classifier::new(
        decision.default_templates(),
        weights.into(),
        rng.choice([0.0, 0.01, 1.0]).unwrap(),
    )
    .unwrap()
}

fn random_screen(rng: &mut fastrand::Rng, keys: &[u32]) -> Screen {
    let (mut counts, answers) = (ScreenCounts::new(1), rng.u8(1..=2));
    keys.iter()
        .for_each(|&key| (0..rng.u8(..3)).for_each(|_| counts.count(key, rng.u8(..answers) == 1)));
    counts.screen()
}

fn random_parts(rng: &mut fastrand::Rng, bias: i8, keys: &[u32]) -> BunsetsuParts {
    let screen = random_screen(rng, keys);
    BunsetsuParts {
        folds_lookalikes: true,
        has_short_reach: true,
        algorithm: rng.choice(ALGORITHMS).unwrap(),
        sure_gaps: screen.clone(),
        chunks: random_classifier(Decision::Chunk, rng, bias),
        sure_pairs: screen,
        links: random_classifier(Decision::Link, rng, bias),
        sure_score: rng.f32(),
        arbiter: rng.bool().then(|| random_classifier(Decision::Arbiter, rng, bias)),
        types: random_classifier(Decision::Type, rng, bias),
        cases: None,
    }
}

/// Every pair scores 0. An arbiter whose table is one window gives every pair the same answer:
/// yes if the sum that it favours is even.
fn tied_parts(algorithm: Algorithm, favoured_sum: usize) -> BunsetsuParts {
    let table = |decision: Decision, weights: Vec<u8>| {
        Classifier::new(decision.default_templates(), weights.into(), 0.1)
    };
    let window = (0..RANK).map(|sum| u8::from(sum == favoured_sum));
    BunsetsuParts {
        algorithm,
        links: table(Decision::Link, vec![0; 2]).unwrap(),
        sure_score: 0.2,
        arbiter: table(Decision::Arbiter, window.collect()),
        ..random_parts(&mut fastrand::Rng::with_seed(1), 0, &[])
    }
}

#[test]
fn the_arbiter_has_no_say_on_the_last_head() {
    let mut pairs = Pairs::default();
    pairs.load(&[UnitAtoms::default(); 3]);
    let says_yes = tied_parts(Algorithm::Bilateral, 0);
    let is_linked = [1, 2].map(|j| Judge::new(&says_yes).decide(&pairs, 0, j, false).is_some());
    assert_eq!(is_linked, [true, false]);

    let (says_no, mut heads) = (tied_parts(Algorithm::Bilateral, 1), Vec::new());
    let families = [Family::alone(0), Family::alone(1).under(2), Family::alone(2)];
    alternatives::weigh(
        &mut Judge::new(&says_no),
        &pairs,
        alternatives::chain(&families, 0),
        0,
        &mut heads,
        |judge, j, family| alternatives::Verdict::of(judge, &pairs, (0, j), family, false),
    );
    assert!(heads[0].link.score < 0.0);
    assert_eq!(heads[1].link.score, 0.0);
}

#[test]
fn the_arbiter_settles_a_tie_in_either_pass() {
    let heads = |algorithm, favoured_sum| {
        let parts = tied_parts(algorithm, favoured_sum);
        let (mut judge, mut pairs, mut links) =
            (Judge::new(&parts), Pairs::default(), [Link::OPEN; 3]);
        pairs.load(&[UnitAtoms::default(); 3]);
        first_pass(&mut judge, &mut pairs, &mut links, &mut Vec::new());
        let first = links[0].head();
        compare::complete(&mut judge, &mut pairs, &mut links);
        [first, links[0].head()]
    };
    assert_eq!(heads(Algorithm::Bilateral, 0), [Some(1), Some(1)]);
    assert_eq!(heads(Algorithm::Bilateral, 1), [None, Some(2)]);
    assert_eq!(heads(Algorithm::Relative, 0), [None, Some(1)]);
}

fn check_any_weights(seed: u64, length: usize, bias: i8, attempts_to_fix: usize) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut units = vec![UnitAtoms::default(); length];
    bytemuck::cast_slice_mut(&mut units).fill_with(|| rng.u32(..) >> rng.u32(..32));
    let mut fixed = vec![Link::OPEN; length];
    for _ in (0..attempts_to_fix).filter(|_| length > 1) {
        let unit = rng.usize(..length - 1);
        fixed[unit] = Link::new(Some(rng.usize(unit + 1..length)), LinkType::Apposition, 0.0);
        if check_partial_tree(&fixed).is_err() {
            fixed[unit] = Link::OPEN;
        }
    }

    let (mut pairs, mut links) = (Pairs::default(), fixed.clone());
    pairs.load(&units);
    let every_pair = (0..length).flat_map(|j| (0..j).map(move |i| (i, j)));
    let keys: Vec<_> = every_pair.map(|(i, j)| pairs.key(i, j)).collect();
    let parts = random_parts(&mut rng, bias, &keys);
    let mut judge = Judge::new(&parts);
    first_pass(&mut judge, &mut pairs, &mut links, &mut Vec::new());
    if matches!(parts.algorithm, Algorithm::Sassano | Algorithm::Cascade) {
        assert_eq!(check_tree(&links), Ok(()));
    }
    for crossing in [Crossing::First, Crossing::Relative] {
        let (mut combined, distance) = (links.clone(), rng.usize(..5));
        Combination { distance, crossing }.apply(
            &mut judge,
            &mut Pairs::default(),
            &units,
            &mut combined,
        );
        assert_eq!(check_tree(&combined), Ok(()));
        let is_short =
            |&unit: &usize| links[unit].head().is_some_and(|head| head - unit <= distance);
        let keeps_short = (0..length).filter(is_short).all(|unit| combined[unit] == links[unit]);
        assert!(crossing == Crossing::Relative || keeps_short);
    }
    assert_eq!(check_partial_tree(&links), Ok(()));
    compare::complete(&mut judge, &mut pairs, &mut links);
    assert_eq!(check_tree(&links), Ok(()));
    assert!(links.iter().all(|link| link.score.is_finite()));
    for (fixed, link) in fixed.iter().zip(&links).filter(|(fixed, _)| fixed.head().is_some()) {
        assert_eq!((fixed.head(), fixed.kind()), (link.head(), link.kind()));
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn any_weights_give_one_tree_around_any_fixed_links(
        seed: u64,
        length in 0..40_usize,
        bias in -4..=4_i8,
        attempts_to_fix in 0..20_usize,
    ) {
        check_any_weights(seed, length, bias, attempts_to_fix);
    }
}
