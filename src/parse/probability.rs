//! Turns the scores of a finished tree into the probabilities that its links are right.

use super::Judge;
use super::alternatives::{self, Alternative, Verdict};
use crate::feature::{Family, Pairs};
use crate::sentence::{Link, WordLink};

/// Platt's scaling: a slope and an offset for the log-odds, fitted to held-out sentences.
type Scaling = (f32, f32);

const BUNSETSU: Scaling = (0.65, -0.03);
/// A word's score means something else in each of these.
const SURE_WORD: Scaling = (2.0, 0.0);
const COMPARED_WORD: Scaling = (0.52, -0.28);
const ROOT_WORD: Scaling = (0.38, 2.54);

fn scaled((slope, offset): Scaling, odds: f32) -> f32 {
    1.0 / (1.0 + (-slope * odds - offset).exp())
}

/// Holds each link against its unit's other heads. `pairs` has the sentence with no link decided.
pub fn of_bunsetsu(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link]) {
    let (mut families, mut heads): (Vec<_>, Vec<Alternative>) =
        ((0..links.len()).map(Family::alone).collect(), Vec::new());
    alternatives::show_children(judge, pairs, links);
    for i in (0..links.len()).rev() {
        let Some(head) = links[i].head() else { continue };
        links[i].score = if i + 2 == links.len() {
            1.0
        } else {
            let ask = |judge: &mut Judge<'_>, j, family: &Family| {
                Verdict::of(judge, pairs, (i, j), family, false)
            };
            alternatives::weigh(
                judge,
                pairs,
                alternatives::chain(&families, i),
                i,
                &mut heads,
                ask,
            );
            alternatives::normalise(&mut heads);
            let own = heads.iter().find(|other| other.link.head() == Some(head));
            let share = own.map_or(0.0, |own| own.log_probability.exp()).clamp(1e-5, 1.0 - 1e-5);
            scaled(BUNSETSU, (share / (1.0 - share)).ln())
        };
        alternatives::grow(pairs, &mut families, i, head);
    }
}

/// `first_pass` has the links as the first pass left them.
pub fn of_words(first_pass: &[WordLink], links: &mut [WordLink]) {
    for (link, first) in links.iter_mut().zip(first_pass) {
        let scaling = match first.is_open() {
            false => SURE_WORD,
            true if link.is_root() => ROOT_WORD,
            true => COMPARED_WORD,
        };
        link.score = scaled(scaling, link.score.min(5.0));
    }
}
