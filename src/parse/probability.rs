//! Turns the scores of a finished tree into the probabilities that its links are right.

use super::alternatives::{self, Alternative, Verdict};
use super::arbiter::SHARPNESS;
use super::{Ask, Judge};
use crate::feature::{Family, Pairs};
use crate::model::Algorithm;
use crate::sentence::{Link, WordLink};

/// Platt's scaling: a slope and an offset for the log-odds, fitted to held-out sentences.
type Scaling = (f32, f32);

const ALL_HEADS: Scaling = (0.65, -0.03);
const LIKELY_HEADS: Scaling = (0.475, -0.19);
/// A word's score means something else in each of these.
const SURE_WORD: Scaling = (2.0, 0.0);
const COMPARED_WORD: Scaling = (0.52, -0.28);
const ROOT_WORD: Scaling = (0.38, 2.54);
/// A network's lead over a word's next best head.
const LEAD: Scaling = (1.58, -0.13);

/// No share is taken to be nearer than this to 0 or 1.
const LEAST: f32 = 1e-5;
/// Farther heads are scored while their chance together is this share of the link's own.
const WORTH_SCORING: f32 = 0.05;
/// The chance that a head is taken once it is reached, where the weights are not asked.
const TAKEN_IF_UNSCORED: f32 = 0.1;
const TAKEN_IF_SURE: f32 = 0.999;
const TAKEN_IF_RULED_OUT: f32 = 0.0005;

fn scaled((slope, offset): Scaling, odds: f32) -> f32 {
    1.0 / (1.0 + (-slope * odds - offset).exp())
}

/// Holds each link against its unit's other heads. `pairs` has the sentence with no link decided.
pub fn of_bunsetsu(judge: &mut Judge<'_>, pairs: &mut Pairs, links: &mut [Link]) {
    let (mut families, mut heads): (Vec<_>, Vec<Alternative>) =
        ((0..links.len()).map(Family::alone).collect(), Vec::new());
    // The first release's models go on giving the figures that they gave then.
    let is_brief = judge.algorithm() == Algorithm::Bilateral && !judge.is_of_first_release();
    alternatives::show_children(judge, pairs, links);
    for i in (0..links.len()).rev() {
        let Some(head) = links[i].head() else { continue };
        links[i].score = if i + 2 == links.len() {
            1.0
        } else if is_brief {
            scaled(LIKELY_HEADS, against_likely_heads(judge, pairs, &families, (i, head)))
        } else {
            scaled(ALL_HEADS, against_all_heads(judge, pairs, &families, (i, head), &mut heads))
        };
        alternatives::grow(pairs, &mut families, i, head);
    }
}

/// The log-odds of a link. `heads` is room to work in.
fn against_all_heads(
    judge: &mut Judge<'_>,
    pairs: &Pairs,
    families: &[Family],
    (i, head): (usize, usize),
    heads: &mut Vec<Alternative>,
) -> f32 {
    let ask = |judge: &mut Judge<'_>, j, family: &Family| {
        Verdict::of(judge, pairs, (i, j), family, false)
    };
    alternatives::weigh(judge, pairs, alternatives::chain(families, i), i, heads, ask);
    alternatives::normalise(heads);
    let own = heads.iter().find(|other| other.link.head() == Some(head));
    let share = own.map_or(0.0, |own| own.log_probability.exp()).clamp(LEAST, 1.0 - LEAST);
    (share / (1.0 - share)).ln()
}

/// The same in half the time. It trusts the screen where that agrees with the link, and does not
/// score far heads that could change the odds but little.
fn against_likely_heads(
    judge: &mut Judge<'_>,
    pairs: &Pairs,
    families: &[Family],
    (i, head): (usize, usize),
) -> f32 {
    // A head is reached only by refusing each nearer one.
    let (mut reached, mut own, mut others) = (1.0, 0.0, LEAST);
    for (j, family) in alternatives::chain(families, i) {
        if reached < WORTH_SCORING * own {
            others += reached * TAKEN_IF_UNSCORED;
            break;
        }
        let taken = match judge.screen().verdict(pairs.key(i, j)) {
            Some(true) if j == head => TAKEN_IF_SURE,
            Some(false) if j != head => TAKEN_IF_RULED_OUT,
            _ => {
                let score = judge.pair_given(pairs, i, j, family).score(Ask::Always);
                let taken = scaled((SHARPNESS, 0.0), score - judge.sure_score());
                // The arbiter always accepts the last head, which about halves the weights' doubt.
                if pairs.is_last(j) { taken.sqrt() } else { taken }
            }
        };
        *(if j == head { &mut own } else { &mut others }) += reached * taken;
        reached *= 1.0 - taken;
    }
    (own / others).max(LEAST).ln()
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

pub fn of_leads(links: &mut [WordLink]) {
    links.iter_mut().for_each(|link| link.score = scaled(LEAD, link.score));
}
