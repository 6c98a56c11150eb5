//! Finds the kinds of pair that are settled without the weights.

use std::iter::successors;

use crate::feature::Pairs;
use crate::learn::ScreenCounts;
use crate::sentence::{Link, LinkType};

/// Counts each pair that a faultless pass would meet. This is done once, however many epochs there are.
pub fn count(screen: &mut ScreenCounts, pairs: &Pairs, gold: &[Link]) {
    for (i, link) in gold.iter().enumerate() {
        let Some(head) = link.head() else { continue };
        let refused = successors(Some(i + 1), |&j| gold[j].head()).take_while(|&j| j != head);
        refused.for_each(|j| screen.count(pairs.key(i, j), false));
        screen.count(pairs.key(i, head), true);
        // The screen gives no type. Nor may it make a long link, whose dependent could be one that
        // the first pass has left open on purpose. Such a link speaks against both answers.
        if head > i + 1 || link.kind() != LinkType::Dependency {
            screen.count(pairs.key(i, head), false);
        }
    }
}
