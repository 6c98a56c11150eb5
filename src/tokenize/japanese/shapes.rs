//! The words that are found by their shape: those that a rule fixes, and unknown ones to choose from.

use std::ops::Range;

use super::lexicon::{Letters, Script};
use super::node::Node;
use super::symbols::face_length;
use crate::model::lexicon::Shape;
use crate::tokenize::address;

/// Refills `found` with the words that are never divided or joined to others: white space, emoji,
/// faces made of symbols, and addresses.
pub fn find_fixed(letters: &Letters, found: &mut Vec<Node>) {
    found.clear();
    let mut start = 0;
    while let Some(&script) = letters.scripts.get(start) {
        let rest = &letters.chars[start..];
        let (shape, length) = match script {
            Script::Space => (
                Shape::Space,
                Some(letters.end_of_run(start, |script| script == Script::Space) - start),
            ),
            Script::Emoji => (Shape::Face, Some(1)),
            Script::Latin | Script::Digit
                if start == 0 || !letters.chars[start - 1].is_ascii_alphanumeric() =>
            {
                (Shape::Address, address::in_japanese(rest))
            }
            Script::Symbol => (Shape::Face, face_length(rest)),
            _ => (Shape::Edge, None),
        };
        found.extend(length.map(|length| Node::unknown(start, start + length, shape)));
        start += length.unwrap_or(1);
    }
}

/// The shape of an unknown word that starts with a letter of this script.
pub fn shape_of(script: Script) -> Shape {
    match script {
        Script::Katakana => Shape::Katakana,
        Script::Kanji | Script::Numeral => Shape::Kanji,
        Script::Hiragana => Shape::Hiragana,
        Script::Latin => Shape::Latin,
        Script::Digit => Shape::Number,
        Script::Symbol => Shape::Symbol,
        Script::Space => Shape::Space,
        Script::Emoji => Shape::Face,
    }
}

/// Visits each end of a run of letters that `belong`, and of each further run after one of the `marks`.
#[inline]
fn joined_runs(
    letters: &Letters,
    start: usize,
    belongs: impl Fn(Script) -> bool + Copy,
    marks: &[char],
    mut visit: impl FnMut(usize),
) {
    const MOST_RUNS: usize = 8;
    let mut end = start;
    for _ in 0..MOST_RUNS {
        let script = letters.scripts[end];
        end = letters.end_of_run(end, |other| other == script);
        visit(end);
        end += usize::from(letters.chars.get(end).is_some_and(|mark| marks.contains(mark)));
        if !letters.scripts.get(end).is_some_and(|&script| belongs(script)) {
            return;
        }
    }
}

/// Whether an unknown word that starts in one script might hold a letter of another.
#[inline(always)]
pub fn may_go_on(first: Script, later: Script) -> bool {
    let can_mix = matches!(first, Script::Latin | Script::Digit | Script::Numeral);
    (first == later) | can_mix | (later == Script::Numeral)
}

/// Visits the end and the shape of each unknown word that may start at the first of some letters.
#[inline(always)]
pub fn find_unknown(letters: &Letters, within: Range<usize>, mut visit: impl FnMut(usize, Shape)) {
    let (start, script) = (within.start, letters.scripts[within.start]);
    let mut up_to = |least: usize, most: usize, belongs: fn(Script) -> bool| {
        let length = letters.scripts[within.clone()]
            .iter()
            .take(most)
            .take_while(|&&script| belongs(script))
            .count();
        (least..=length).for_each(|length| visit(start + length, shape_of(script)));
    };
    match script {
        Script::Hiragana => up_to(2, 5, |script| script == Script::Hiragana),
        Script::Kanji | Script::Numeral => up_to(1, 3, Script::is_kanji),
        Script::Katakana => up_to(2, 20, |script| script == Script::Katakana),
        Script::Latin => joined_runs(
            letters,
            start,
            |script| matches!(script, Script::Latin | Script::Digit),
            &['-', '.', '\'', '&', '_'],
            |end| visit(end, Shape::Latin),
        ),
        Script::Symbol => {
            let repeats = letters.chars[start..]
                .iter()
                .take(64)
                .take_while(|&&c| c == letters.chars[start])
                .count();
            [1, repeats]
                .into_iter()
                .take(repeats)
                .for_each(|length| visit(start + length, Shape::Symbol));
        }
        Script::Digit | Script::Space | Script::Emoji => {}
    }
    if matches!(script, Script::Digit | Script::Numeral) {
        joined_runs(
            letters,
            start,
            |script| matches!(script, Script::Digit | Script::Numeral),
            &[',', '.', '・'],
            |end| visit(end, Shape::Number),
        );
    }
}
