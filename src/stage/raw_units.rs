//! What the corpora cannot teach about the bunsetsu of raw text, since they have no indents or emoji.

use std::ops::Range;

use crate::characters::is_emoji;
use crate::feature::DescribedToken;
use crate::sentence::{Role, Unit};

fn first_char(word: &DescribedToken) -> char {
    char::from_u32(word.atoms.first_char).unwrap_or_default()
}

fn is_space(word: &DescribedToken) -> bool {
    word.role == Role::Symbol
        && (first_char(word).is_whitespace() || matches!(first_char(word), '\u{200b}' | '\u{feff}'))
}

/// A sentence's words less the white space at its ends, which no feature should see.
pub fn without_margins(words: &[DescribedToken]) -> Range<usize> {
    let (first, last) = (
        words.iter().position(|word| !is_space(word)),
        words.iter().rposition(|word| !is_space(word)),
    );
    first.zip(last).map_or(0..words.len(), |(first, last)| first..last + 1)
}

/// Takes the units from `first` on, which were found without the `indent`. The indent joins the first
/// of them. White space and emoji start none, and a content word after an emoji starts one.
pub fn adjust(words: &[DescribedToken], indent: usize, units: &mut Vec<Unit>, first: usize) {
    let is_picture =
        |word: &DescribedToken| word.role == Role::Symbol && is_emoji(first_char(word));
    if !words.iter().any(|word| is_space(word) || is_picture(word)) {
        return;
    }
    let found = units.split_off(first);
    units.push(Unit::starting_at(0));
    let (mut has_words, mut is_due) = (false, false);
    for (index, word) in words.iter().enumerate().skip(indent) {
        is_due |= found.binary_search_by_key(&((index - indent) as u32), |unit| unit.start).is_ok();
        if is_space(word) || is_picture(word) {
            continue;
        }
        let follows_picture =
            words[..index].iter().rfind(|word| !is_space(word)).is_some_and(is_picture);
        if has_words
            && (is_due || follows_picture && (word.role.is_content() || word.role == Role::Prefix))
        {
            units.push(Unit::starting_at(index));
        }
        (has_words, is_due) = (true, false);
    }
}
