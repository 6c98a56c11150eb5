//! Finds sentences by one yes-or-no decision at each gap between tokens, and learns those decisions.

use std::ops::Range;

use crate::feature::compiled::SentenceEnds;
use crate::feature::{Salted, SentenceSoFar, TokenAtoms};
use crate::model::Segmenter;
use crate::sentence::Span;

/// Text without stops is cut after so many tokens.
pub const MOST_TOKENS: u32 = 400;
/// How sure an end without a stop must be in English. Web text teaches many, which edited prose does not have.
const UNMARKED_MARGIN: f32 = 0.3;

/// Refills `atoms` with those of a text's tokens.
pub fn read_tokens(text: &str, tokens: &[Span], atoms: &mut Vec<TokenAtoms>) {
    let (mut folded, mut end) = (String::new(), 0);
    atoms.clear();
    atoms.extend(tokens.iter().map(|token| {
        TokenAtoms::new(
            token.of(text),
            std::mem::replace(&mut end, token.end) < token.start,
            &mut folded,
        )
    }));
}

/// Asks `ends_sentence` about each gap in turn, which is named by the token after it.
fn walk(tokens: &[TokenAtoms], mut ends_sentence: impl FnMut(usize, &SentenceSoFar) -> bool) {
    let mut sentence = SentenceSoFar::default();
    for gap in 1..tokens.len() {
        sentence.add(tokens[gap - 1]);
        if ends_sentence(gap, &sentence) {
            sentence = SentenceSoFar::default();
        }
    }
}

/// Appends the tokens that start a sentence, after the first. A `ruling` on a sentence's start and a gap comes first.
pub fn find(
    segmenter: &Segmenter,
    tokens: &[TokenAtoms],
    ruling: impl Fn(usize, usize) -> Option<bool>,
    salted: &mut Salted,
    starts: &mut Vec<usize>,
) {
    walk(tokens, |gap, sentence| {
        let ends = sentence.length == MOST_TOKENS
            || ruling(gap - sentence.length as usize, gap)
                .or_else(|| tokens[gap - 1].runs_into(&tokens[gap]).then_some(false))
                .or_else(|| segmenter.sure_ends.verdict(sentence.key(&tokens[gap])))
                .unwrap_or_else(|| {
                    segmenter
                        .ends
                        .templates()
                        .salt(sentence.atoms(&tokens[gap..]).as_slice(), salted);
                    let is_unmarked = segmenter.knows_print
                        && segmenter.words.is_none()
                        && !tokens[gap - 1].may_be_stop();
                    let least = if is_unmarked { UNMARKED_MARGIN } else { 0.0 };
                    segmenter.ends.score::<SentenceEnds>(salted) > least
                });
        starts.extend(ends.then_some(gap));
        ends
    });
}

/// Visits some `gaps` of two sentences, of which the second starts at token `second`, each with its answer.
pub fn for_each_answer(
    tokens: &[TokenAtoms],
    second: usize,
    gaps: Range<usize>,
    mut visit: impl FnMut(&SentenceSoFar, &[TokenAtoms], bool),
) {
    walk(tokens, |gap, sentence| {
        if gaps.contains(&gap) {
            visit(sentence, &tokens[gap..], gap == second);
        }
        gap == second
    });
}
