//! Finds tokens by one yes-or-no decision at each gap between letters, and learns those decisions.

use unicode_normalization::char::is_combining_mark;

use crate::characters::{is_hidden_in_words, separates_words, straight};
use crate::classifier::{Features, Learner, Screen};
use crate::feature::compiled::WordEnds;
use crate::feature::{GapAtoms, Letter, Salted, WordSoFar, letters_hash};
use crate::model::WordFinder;
use crate::sentence::Span;

fn typed(c: char) -> char {
    if matches!(c, '´' | 'ʼ' | '′') { '\'' } else { straight(c) }
}

/// Refills `letters` with those of a text, which it `folds` to a typewriter's marks or not.
pub fn read_letters(text: &str, folds: bool, letters: &mut Vec<Letter>) {
    letters.clear();
    let (mut follows_space, mut follows_joiner) = (true, false);
    for (start, c) in text.char_indices() {
        let is_attached = !c.is_ascii()
            && (follows_joiner
                || is_combining_mark(c)
                || is_hidden_in_words(c)
                || matches!(c, '\u{200c}' | '\u{200d}' | '🏻'..='🏿'));
        match letters.last_mut() {
            _ if separates_words(c) => follows_space = true,
            Some(last) if is_attached && !follows_space => last.end = (start + c.len_utf8()) as u32,
            _ if is_hidden_in_words(c) => {}
            _ => {
                let letter = Letter::new(
                    if folds { typed(c) } else { c },
                    start,
                    std::mem::take(&mut follows_space),
                );
                letters.push(Letter { end: (start + c.len_utf8()) as u32, ..letter });
            }
        }
        follows_joiner = c == '\u{200d}';
    }
}

pub fn token_hash(token: &str, folds: bool) -> u32 {
    let mut letters = Vec::new();
    read_letters(token, folds, &mut letters);
    letters_hash(&letters)
}

/// Asks `ends_word` about each gap in turn, with the word so far.
fn walk(letters: &[Letter], mut ends_word: impl FnMut(usize, WordSoFar) -> bool) {
    let mut word = WordSoFar::default();
    for gap in 1..letters.len() {
        word.add(&letters[gap - 1]);
        if ends_word(gap, word) {
            word.end();
        }
    }
}

/// Appends the tokens that the letters make.
pub fn find(finder: &WordFinder, letters: &[Letter], salted: &mut Salted, tokens: &mut Vec<Span>) {
    let (Some(first), Some(last)) = (letters.first(), letters.last()) else { return };
    let mut start = first.start;
    walk(letters, |gap, word| {
        let next = &letters[gap];
        let ends = (next.follows_space && !finder.has_spaces_in_words)
            || finder.sure_gaps.verdict(GapAtoms::key(letters, gap)).unwrap_or_else(|| {
                let atoms = GapAtoms::new(letters, gap, word, |word| {
                    finder.known.flags(word) & WordFinder::TOKEN != 0
                });
                finder.gaps.templates().salt(atoms.as_slice(), salted);
                finder.gaps.score::<WordEnds>(salted) > 0.0
            });
        if ends {
            tokens.push(Span {
                start: std::mem::replace(&mut start, next.start),
                end: letters[gap - 1].end,
            });
        }
        ends
    });
    tokens.push(Span { start, end: last.end });
}

/// Whether one of the `gold` tokens starts at a gap.
pub fn is_boundary(letters: &[Letter], gap: usize, gold: &[Span]) -> bool {
    gold.binary_search_by_key(&letters[gap].start, |token| token.start).is_ok()
}

/// Learns the gaps from byte `from` on that the screen leaves.
pub fn learn(
    learner: &mut Learner,
    screen: &Screen,
    (letters, gold, from): (&[Letter], &[Span], u32),
    is_known: impl Fn(u32) -> bool,
) {
    let mut features = Features::default();
    walk(letters, |gap, word| {
        let answer = is_boundary(letters, gap, gold);
        if letters[gap].start >= from && screen.verdict(GapAtoms::key(letters, gap)).is_none() {
            learner.extract(
                GapAtoms::new(letters, gap, word, &is_known).as_slice(),
                0,
                &mut features,
            );
            learner.classify(&features, learner.score(&features), answer);
        }
        answer
    });
}
