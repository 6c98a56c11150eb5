//! The oracle against exhaustive search, an update on paper, and trees under any weights.

use fastrand::Rng;
use proptest::prelude::*;

use super::WordLearners;
use super::arc_eager::{Action, Configuration, Store};
use super::attach::{Attacher, defer_unsure};
use super::beam::Beam;
use super::greedy::{Greedy, Rule};
use super::oracle::right_actions;
use crate::classifier::{Classifier, Learner};
use crate::feature::{Decision, LexicalAtoms, Templates, WordViews};
use crate::model::{Attachment, Labels, WordParts};
use crate::sentence::WordLink;
use crate::testing::{assert_near, seeded};

fn random_words(length: usize, rng: &mut Rng) -> WordViews {
    let word =
        |_| LexicalAtoms { form: rng.u32(..), upos: rng.u32(..4), ..LexicalAtoms::default() };
    let mut words = WordViews::default();
    words.load(&(0..length).map(word).collect::<Vec<_>>(), &Default::default());
    words
}

fn plant_projective_tree(
    links: &mut [WordLink],
    span: std::ops::Range<usize>,
    head: Option<usize>,
    rng: &mut Rng,
) {
    let mut start = span.start;
    while start < span.end {
        let end = if head.is_some() { rng.usize(start + 1..=span.end) } else { span.end };
        let word = rng.usize(start..end);
        links[word] = head.map_or(WordLink::root(0, 0.0), |head| WordLink::to_word(head, 0, 0.0));
        plant_projective_tree(links, start..word, Some(word), rng);
        plant_projective_tree(links, word + 1..end, Some(word), rng);
        start = end;
    }
}

/// The most words that can still get their gold head. The root has it while it stays unattached.
fn best_reachable(
    store: &mut Store,
    at: Configuration,
    words: &WordViews,
    gold: &[WordLink],
) -> usize {
    if at.is_final(words) {
        let mut links = vec![WordLink::OPEN; gold.len()];
        store.write_links(&at, &mut links);
        return links.iter().zip(gold).filter(|(link, gold)| link.head() == gold.head()).count();
    }
    let legal = store.legal(&at);
    let after = |action| {
        let next = store.apply(at, action, 0);
        best_reachable(store, next, words, gold)
    };
    legal.map(after).max().unwrap()
}

fn labels() -> Labels {
    let mut labels = Labels::default();
    for (name, attachment) in
        [("root", Attachment::Root), ("a", Attachment::Leftward), ("b", Attachment::Rightward)]
    {
        labels.note(name, attachment);
    }
    labels
}

#[test]
fn the_hinge_and_the_perceptron_update_as_worked_out_on_paper() {
    // Two words, the first depending on the second: left-arc is right, shift and right-arc wrong.
    let gold = [WordLink::to_word(1, 1, 0.0), WordLink::root(0, 0.0)];
    let words = random_words(2, &mut Rng::with_seed(1));
    let scores_after = |rule, rounds| {
        let learner = |decision: Decision, list| {
            Learner::new(Templates::parse(list, &decision.inventory()).unwrap(), 16, 10.0)
        };
        let learners = [
            learner(Decision::Action, "s0.form n0.form"),
            learner(Decision::ActionLabel, "s0.form"),
            learner(Decision::Head, "dep.form"),
            learner(Decision::Label, "dep.form"),
        ];
        let (mut learners, mut greedy) = (WordLearners::new(learners, labels()), Greedy::default());
        for _ in 0..rounds {
            learners.learn_greedily(
                rule,
                &words,
                &gold,
                &mut [WordLink::OPEN; 2],
                &mut greedy,
                &mut Rng::with_seed(1),
            );
        }
        let (start, mut scores) = (greedy.store.start(), [0.0; 4]);
        learners.actions.extract_windows(
            greedy.store.atoms(&words, &start).as_slice(),
            4,
            &mut learners.features,
        );
        learners.actions.class_scores(&learners.features, &mut scores);
        scores
    };
    let check = |found: [f32; 4], expected: [f32; 4]| {
        found.into_iter().zip(expected).for_each(|(a, b)| assert_near(a, b))
    };
    // Loss 1 against shift, so a step of 1/2; then loss 1/2 against right-arc, so a step of 1/4.
    check(scores_after(Rule::Hinge, 1), [-0.5, 0.0, 0.5, 0.0]);
    check(scores_after(Rule::Hinge, 2), [-0.5, 0.0, 0.75, -0.25]);
    // The perceptron takes one full step, and no more once it is right.
    check(scores_after(Rule::Perceptron { exploration: 0.0 }, 2), [-10.0, 0.0, 10.0, 0.0]);
}

fn check_oracle(seed: u64, length: usize) {
    let mut rng = Rng::with_seed(seed);
    let (words, mut gold, mut store) =
        (random_words(length, &mut rng), vec![WordLink::OPEN; length], Store::default());
    plant_projective_tree(&mut gold, 0..length, None, &mut rng);
    let mut at = store.start();
    assert_eq!(best_reachable(&mut store, at, &words, &gold), length);
    while !at.is_final(&words) {
        let (best, is_right) =
            (best_reachable(&mut store, at, &words, &gold), right_actions(&store, &at, &gold));
        let legal: Vec<Action> = store.legal(&at).collect();
        for &action in &legal {
            let next = store.apply(at, action, 0);
            let loses_nothing = best_reachable(&mut store, next, &words, &gold) == best;
            assert_eq!(is_right[action as usize], loses_nothing, "{:?}", action);
        }
        at = store.apply(at, rng.choice(legal).unwrap(), 0);
    }
}

fn check_any_weights(seed: u64, length: usize, width: usize, sure_score: f32) {
    let mut rng = Rng::with_seed(seed);
    let [actions, action_labels, heads, final_labels] =
        [Decision::Action, Decision::ActionLabel, Decision::Head, Decision::Label].map(
            |decision| {
                let weights: Vec<u8> = (0..1024).map(|_| rng.u8(..)).collect();
                Classifier::new(
                    decision.default_templates(),
                    weights.into(),
                    rng.choice([0.0, 0.002, 1.0]).unwrap(),
                )
                .unwrap()
            },
        );
    let parts = WordParts {
        inflections: Default::default(),
        sees_phrases: false,
        obeys_guidelines: false,
        crossing: None,
        screen: None,
        actions,
        action_labels,
        heads,
        labels: final_labels,
        label_set: labels(),
        sure_score,
        beam: rng.u16(1..3),
        needs_tags: false,
    };
    let (words, mut links) = (random_words(length, &mut rng), vec![WordLink::OPEN; length]);
    match width {
        1 => Greedy::default().parse(&parts, &words, &mut links, |_, _| {}),
        _ => Beam::default().parse(&parts, &words, width, &mut links),
    }
    defer_unsure(&mut links, sure_score);
    Attacher::default().complete(&parts, &words, &mut links, |_| false, |_| false);
    assert_eq!(links.iter().filter(|link| link.is_root()).count(), 1);
    for (word, link) in links.iter().enumerate() {
        let top = std::iter::successors(Some(word), |&word| links[word].head()).take(length).last();
        assert!(links[top.unwrap()].is_root() && link.score.is_finite());
        assert_eq!(link.label(), Attachment::of(word, link.head()) as u32);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_oracle_allows_just_the_actions_that_lose_nothing(seed: u64, length in 2..8_usize) {
        check_oracle(seed, length);
    }

    #[test]
    fn any_weights_give_one_root_and_no_cycle(
        seed: u64,
        length in 1..40_usize,
        width in 1..5_usize,
        sure_score in 0.0..3.0_f32,
    ) {
        check_any_weights(seed, length, width, sure_score);
    }
}
