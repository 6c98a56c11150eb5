//! Finds the kinds of pair that are settled without the weights.

use std::iter::successors;

use crate::classifier::ScreenCounts;
use crate::feature::Pairs;
use crate::sentence::{Link, LinkType};

/// Counts each pair that a faultless pass would meet. This is done once, however many epochs there are.
pub fn count(screen: &mut ScreenCounts, pairs: &Pairs, gold: &[Link]) {
    for (i, link) in gold.iter().enumerate() {
        let Some(head) = link.head() else { continue };
        let refused = successors(Some(i + 1), |&j| gold[j].head()).take_while(|&j| j != head);
        refused.for_each(|j| screen.count(pairs.key(i, j), false));
        screen.count(pairs.key(i, head), true);
        // The screen may make only plain links between neighbours: it gives no type, and a far
        // dependent could be one that the first pass left open on purpose. Any other link is counted
        // as a "no" too, so that pairs of its kind go to the weights.
        if head > i + 1 || link.kind() != LinkType::Dependency {
            screen.count(pairs.key(i, head), false);
        }
    }
}
