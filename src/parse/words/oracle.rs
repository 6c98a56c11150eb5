//! The dynamic oracle of Goldberg and Nivre (2012): how many gold arcs each action puts out of
//! reach. A non-projective tree has no costless path, and simply gets the cheapest actions.

use super::arc_eager::{Action, Configuration, Store};
use crate::sentence::WordLink;

/// For each action, whether it is legal and no other legal one costs less.
pub fn right_actions(store: &Store, configuration: &Configuration, gold: &[WordLink]) -> [bool; 4] {
    let next = configuration.next_word();
    let top = store.stack(configuration).next().map(|subtree| subtree.word);
    let head_of = |word: usize| gold[word].head();
    // The root is as good as a word at the end of the buffer.
    let has_head_after_next = |word: usize| head_of(word).is_none_or(|head| head > next);

    let top_dependents_ahead =
        (next..gold.len()).filter(|&word| top.is_some() && head_of(word) == top).count();
    let (mut next_dependents_stacked, mut is_next_head_stacked) = (0, false);
    for subtree in store.stack(configuration) {
        next_dependents_stacked +=
            usize::from(!subtree.has_head() && head_of(subtree.word) == Some(next));
        is_next_head_stacked |= head_of(next) == Some(subtree.word);
    }
    let cost = |action: Action| match action {
        Action::Shift => next_dependents_stacked + usize::from(is_next_head_stacked),
        Action::Reduce => top_dependents_ahead,
        Action::LeftArc => top_dependents_ahead + usize::from(top.is_some_and(has_head_after_next)),
        Action::RightArc => {
            let has_other_head =
                has_head_after_next(next) || (is_next_head_stacked && head_of(next) != top);
            next_dependents_stacked + usize::from(has_other_head)
        }
    };
    let least = store.legal(configuration).map(cost).min();
    let mut is_right = [false; 4];
    store
        .legal(configuration)
        .for_each(|action| is_right[action as usize] = Some(cost(action)) == least);
    is_right
}
