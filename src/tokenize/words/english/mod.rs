//! Splits English text into words as UD's English Web Treebank does.

mod abbreviations;
mod ends;

pub use ends::Ahead;

use unicode_segmentation::UnicodeSegmentation;

use crate::characters::{is_hidden_in_words, is_word_char, looks_like_apostrophe, separates_words};
use crate::tokenize::address;
use abbreviations::{is_exclaimed_name, keeps_stop};

/// Prefixes that keep their hyphen.
const PREFIXES: &str = "e co re non anti pre post mid semi multi ex pro sub un inter intra over counter mis de bi \
    vice neo ultra micro mega cross extra";
/// Words that are two without an apostrophe to show it, each with a bar where it divides.
const FUSED: [&str; 32] = [
    "can|not",
    "gon|na",
    "wan|na",
    "got|ta",
    "out|ta",
    "a|lot",
    "do|nt",
    "does|nt",
    "did|nt",
    "is|nt",
    "are|nt",
    "was|nt",
    "were|nt",
    "has|nt",
    "have|nt",
    "had|nt",
    "ca|nt",
    "wo|nt",
    "could|nt",
    "would|nt",
    "should|nt",
    "ai|nt",
    "i|m",
    "i|ve",
    "you|re",
    "you|ve",
    "they|re",
    "that|s",
    "what|s",
    "there|s",
    "he|s",
    "she|s",
];
const CLITICS: [&str; 6] = ["s", "m", "d", "re", "ve", "ll"];
/// Words that have lost their first letters to an apostrophe.
const ELIDED: &str = "em tis twas til cause bout n";
/// What follows the first letter of a degree such as `M.Phil.`
const DEGREES: &str = "phil sc ed eng litt mus arch tech div";
const UNITS: &str = "am pm k m mm cm km kg lb lbs oz mg gb mb ft mph min mins hr hrs yrs";

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ')
}

/// Whether a mark that only looks like an apostrophe stands for one, as it does before a clitic.
fn is_apostrophe_before(mark: char, next: &str) -> bool {
    let is_clitic = || CLITICS.iter().chain(&["t"]).any(|own| own.eq_ignore_ascii_case(next));
    is_apostrophe(mark) || looks_like_apostrophe(mark) && is_clitic()
}

/// Whether the digits after a word's stop are a footnote's mark, as in `grew.4 Costs`.
fn is_footnote(word: &str, after: &str, later: &str) -> bool {
    let is_note = |number: &str| {
        (1..=3).contains(&number.len()) && number.bytes().all(|own| own.is_ascii_digit())
    };
    after.split([',', '-', '–']).all(is_note)
        && word.len() > 1
        && word.chars().all(char::is_alphabetic)
        && word.ends_with(char::is_lowercase)
        && !keeps_stop(word, "", after)
        && !later.starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit())
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The length of the marks at the start of `text` that make one token.
fn marks_length(text: &str, first: char) -> usize {
    let is_face =
        |face: &&str| text.strip_prefix(*face).is_some_and(|rest| !rest.starts_with(is_word_char));
    if let Some(face) =
        [":-)", ":-(", ";-)", ":)", ":(", ";)", ":D", ":P", "=)", "<3"].into_iter().find(is_face)
    {
        return face.len();
    }
    match first {
        '.' | '!' | '?' => run_length(text, |c| matches!(c, '.' | '!' | '?')),
        '-' | '=' | '*' | '_' | '+' | '~' | '<' | '>' | '#' | '$' | ',' => {
            run_length(text, |c| c == first)
        }
        _ if first.is_ascii() => 1,
        _ => text.graphemes(true).next().map_or(0, str::len),
    }
}

/// Whether the `mark` between two runs of letters or digits keeps them in one token.
fn joins(word: &str, mark: char, after: &str) -> bool {
    let next = &after[..run_length(after, is_word_char)];
    let are_digits = word.ends_with(|c: char| c.is_ascii_digit())
        && next.starts_with(|c: char| c.is_ascii_digit());
    match mark {
        _ if next.is_empty() => false,
        ',' | ':' => are_digits,
        '/' => are_digits || (word.len() == 1 && next.len() == 1),
        // A telephone number stays whole, and a range does not.
        '-' if are_digits => {
            word.contains('-')
                || after[next.len()..].starts_with('-')
                || (word.len() != next.len() && next.len() > 3)
        }
        '-' => word.len() <= 7 && is_listed(PREFIXES, word),
        '.' => {
            !next.starts_with(char::is_uppercase)
                || next.len() == 1
                || word.len() == 1 && is_listed(DEGREES, next)
                || !next.contains(char::is_lowercase)
        }
        '&' => word.len() <= 2 && next.len() <= 2,
        _ => mark == '_' || is_apostrophe_before(mark, next),
    }
}

/// The length of the mark that starts a word, as in `.NET` and `'em`, if one starts this piece of text.
fn leading_mark_length(piece: &str) -> usize {
    let Some(mark) = piece.chars().next().filter(|&c| c == '.' || is_apostrophe(c)) else {
        return 0;
    };
    let rest = &piece[mark.len_utf8()..];
    let word = &rest[..run_length(rest, is_word_char)];
    let is_word = match (mark, word.as_bytes()) {
        ('.', []) | ('.', [b'A'..=b'Z', b'a'..=b'z', ..] | [b'I' | b'A']) => word == "Net",
        ('.', _) | (_, [b'0'..=b'9', b'0'..=b'9', b's']) => true,
        // A curly one points away from a quotation that it would open.
        ('’', _) => !word.is_empty(),
        _ => is_listed(ELIDED, word) && !word.eq_ignore_ascii_case("cause"),
    };
    if is_word { mark.len_utf8() } else { 0 }
}

/// The length of the token at the start of `text`, which has no white space and is not empty. `before` is the token
/// before it, and `later` the text after the next space.
fn token_length(text: &str, before: &str, later: &str) -> usize {
    let mut end = run_length(text, is_word_char);
    if end == 0 {
        return marks_length(text, text.chars().next().unwrap_or_default());
    } else if end < text.len()
        && let Some(length) = address::in_spaced_text(&text[..text.floor_char_boundary(2000)])
    {
        return length.max(end);
    }
    let digits = run_length(text, |c| c.is_ascii_digit());
    while let Some(mark) = text[end..].chars().next() {
        let after = &text[end + mark.len_utf8()..];
        if !joins(&text[..end], mark, after)
            || mark == '.' && is_footnote(&text[..end], after, later)
        {
            let word = &text[..end];
            let ahead = if after.is_empty() { later } else { after };
            let is_kept = match mark {
                '.' => !after.starts_with('.') && keeps_stop(word, before, ahead),
                '!' => is_exclaimed_name(word) && !after.starts_with('!'),
                '/' => word == "w",
                // It marks a plural owner, or the lost `g` of `goin'`.
                _ => {
                    is_apostrophe(mark)
                        && (word.ends_with('s') && after.is_empty() || lost_its_g(word))
                }
            };
            if is_kept {
                end += mark.len_utf8() + clitic_length(after);
            }
            break;
        }
        end += mark.len_utf8() + run_length(after, is_word_char);
    }
    let number = if digits > 0 { run_length(&text[..end], |c| !c.is_alphabetic()) } else { 0 };
    if number > 0 && is_listed(UNITS, &text[number..end]) { number } else { end }
}

fn lost_its_g(word: &str) -> bool {
    word.len() > 3 && word.ends_with("in") && word.starts_with(char::is_lowercase)
}

/// The length of the `'s` at the start of `text`.
fn clitic_length(text: &str) -> usize {
    let rest = text.strip_prefix(is_apostrophe).and_then(|rest| rest.strip_prefix('s'));
    rest.filter(|rest| !rest.starts_with(is_word_char)).map_or(0, |rest| text.len() - rest.len())
}

/// Where a token that is two words divides: `do|n't`, `it|'s`, `can|not`.
fn division(token: &str) -> Option<usize> {
    let Some((at, apostrophe)) = token.char_indices().rfind(|&(_, c)| looks_like_apostrophe(c))
    else {
        let bar = |fused: &&str| {
            let at = (fused.len() == token.len() + 1
                && fused.as_bytes()[0] == token.as_bytes()[0] | 0x20)
                .then(|| fused.find('|'))??;
            let (first, second) = token.split_at_checked(at)?;
            (first.eq_ignore_ascii_case(&fused[..at])
                && second.eq_ignore_ascii_case(&fused[at + 1..]))
            .then_some(at)
        };
        return FUSED.iter().find_map(bar);
    };
    let (before, after) = (&token[..at], &token[at + apostrophe.len_utf8()..]);
    if after.eq_ignore_ascii_case("t") && before.ends_with(['n', 'N']) {
        return Some(at - 1).filter(|&at| at > 0);
    }
    let is_clitic = after.is_empty() && !lost_its_g(before)
        || CLITICS.iter().any(|clitic| clitic.eq_ignore_ascii_case(after));
    let is_decade = before.ends_with('0') && !before.contains(char::is_alphabetic);
    (is_clitic && !before.is_empty() && !is_decade).then_some(at)
}

/// Refills `cuts` with where a token divides, in order: `should|n't|'ve`.
pub fn divisions(token: &str, cuts: &mut Vec<usize>) {
    cuts.clear();
    cuts.extend(
        std::iter::successors(division(token), |&cut| {
            token[..cut].contains(looks_like_apostrophe).then(|| division(&token[..cut]))?
        })
        .take(3),
    );
    cuts.reverse();
}

/// How much of a sentence's last token is the mark that ends it, as the stop of `etc.` is.
pub fn final_mark_length(token: &str) -> usize {
    let mut chars = token.chars().rev();
    let mark = chars.next().filter(|&c| c == '.' || is_apostrophe(c));
    mark.filter(|_| chars.next().is_some_and(char::is_alphabetic)).map_or(0, char::len_utf8)
}

/// The tokens of a text, as slices of it.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let is_stray = |c| is_hidden_in_words(c) || matches!(c, '\u{200c}' | '\u{200d}');
    let pieces = text.split(separates_words).map(move |piece| piece.trim_matches(is_stray));
    let (mut pieces, mut rest) = (pieces.filter(|piece| !piece.is_empty()).peekable(), "");
    let (mut is_in_quotes, mut token) = (false, "");
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_stray);
        let mut lead = 0;
        if rest.is_empty() {
            rest = pieces.next()?;
            lead = leading_mark_length(rest);
        } else if matches!(token, "(" | "“" | "\"" | "`") && rest.starts_with('.') {
            lead = leading_mark_length(rest);
        }
        let later = pieces.peek().copied().unwrap_or_default();
        let mut length = lead + token_length(&rest[lead..], token, later);
        // After an opening quote, the apostrophe of `'cats' ` closes it.
        if is_in_quotes
            && let Some(word) =
                rest[..length].strip_suffix(is_apostrophe).filter(|word| !word.is_empty())
        {
            length = word.len();
        }
        (token, rest) = rest.split_at(length);
        if matches!(token, "'" | "‘" | "’") {
            is_in_quotes = token != "’" && rest.starts_with(char::is_alphabetic);
        }
        Some(token)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn words(sentence: &str) -> String {
        let divided = |token: &str| {
            let (mut cuts, mut token) = (Vec::new(), token.to_owned());
            divisions(&token, &mut cuts);
            cuts.iter().rev().for_each(|&cut| token.insert(cut, '|'));
            token
        };
        tokens(sentence).map(divided).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn text_is_split_as_the_treebank_splits_it() {
        for (text, expected) in [
            ("Dr. Lee can't come, she's ill!!", "Dr. Lee ca|n't come , she|'s ill !!"),
            (
                "I cannot pay $1,200.50 (20%) by 5:30pm.",
                "I can|not pay $ 1,200.50 ( 20 % ) by 5:30 pm .",
            ),
            (
                "E-mail a well-known U.S. firm at a.b@c.org.",
                "E-mail a well - known U.S. firm at a.b@c.org .",
            ),
            ("See <http://x.org/a?b=1>... ok :)", "See < http://x.org/a?b=1 > ... ok :)"),
            (
                "The boys' toys and/or 'cats' won’t do",
                "The boys|' toys and / or ' cats ' wo|n’t do",
            ),
            (
                "(See https://x.org/Cat_(animal)), www.y.org (ok)",
                "( See https://x.org/Cat_(animal) ) , www.y.org ( ok )",
            ),
            ("Lee et al. wrote No. 7. No. I'd've 👍🏽", "Lee et al. wrote No. 7 . No . I|'d|'ve 👍🏽"),
            ("You shouldn't've", "You should|n't|'ve"),
            ("Call 555-0100 in 1990-1995 on 1/2/03", "Call 555-0100 in 1990 - 1995 on 1/2/03"),
        ] {
            assert_eq!(words(text), expected);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(3000))]

        #[test]
        fn no_character_is_lost_and_no_word_is_empty(text in "[ a-nstwA1é猫'’.,:@/&$()-]{0,30}") {
            let words = words(&text);
            prop_assert_eq!(words.replace([' ', '|'], ""), text.replace(' ', ""));
            prop_assert!(words.is_empty() || words.split([' ', '|']).all(|word| !word.is_empty()));
        }
    }
}
