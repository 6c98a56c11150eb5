//! Finds the bunsetsu of a tree of UD Japanese from its labels.

use crate::sentence::NamedLink;

/// A word with one of these is in the bunsetsu of its head.
fn is_inner(label: &str) -> bool {
    matches!(label, "case" | "aux" | "punct" | "compound" | "mark" | "fixed" | "cop" | "nummod")
}

/// For each word, whether it starts a bunsetsu.
pub fn starts(links: &[NamedLink<'_>]) -> Vec<bool> {
    let mut owners = Vec::from_iter(0..links.len());
    let inner_heads = Vec::from_iter(
        links
            .iter()
            .map(|link| link.word().filter(|&head| head < links.len() && is_inner(link.label))),
    );
    // Function words follow their heads, and the parts of a compound come before theirs.
    for word in (0..links.len()).rev().chain(0..links.len()) {
        owners[word] = inner_heads[word].map_or(word, |head| owners[head]);
    }
    let is_function = |word: usize| inner_heads[word].is_some_and(|head| head < word);
    Vec::from_iter(
        (0..links.len())
            .map(|word| word == 0 || (owners[word] != owners[word - 1] && !is_function(word))),
    )
}
