//! The column DEPS, which has UD's enhanced graph.

use super::conll_rows::{DEPREL, DEPS, HEAD, rows};
use crate::sentence::{Argument, Head, NamedLink, Sentence, Words, is_argument_label};

/// The graph that a sentence came with, unless that only repeats its tree. Empty nodes are left out.
pub fn given_graph<'a>(sentence: &Sentence<'a, Words>) -> Option<Vec<Argument<'a>>> {
    let (mut found, mut is_enhanced) = (Vec::new(), false);
    for (word, row) in rows(sentence).enumerate().filter(|_| sentence.batch.layout.has_lines()) {
        for (head, label) in row[DEPS].split('|').filter_map(|link| link.split_once(':')) {
            is_enhanced |= (head, label) != (row[HEAD], row[DEPREL]);
            let head = head.parse::<usize>().ok().and_then(|head| head.checked_sub(1));
            let head = head.filter(|&head| head < sentence.len() && is_argument_label(label));
            found.extend(head.map(|head| Argument::new(head, label, word)));
        }
    }
    found.sort_by_key(|own| own.predicate);
    is_enhanced.then_some(found)
}

/// Each word's DEPS, if its sentence's arguments have been decided.
pub fn deps_of(sentence: &Sentence<'_, Words>, links: &[NamedLink<'_>]) -> Option<Vec<String>> {
    let mut arguments = sentence.arguments()?;
    arguments.sort_by(|a, b| (a.predicate, &a.label).cmp(&(b.predicate, &b.label)));
    let of_root = |link: &NamedLink<'_>| match link.head {
        Head::Root => format!("0:{}", link.label),
        _ => String::new(),
    };
    let mut all = Vec::from_iter(links.iter().map(of_root));
    for argument in &arguments {
        let Some(deps) = argument.unit().and_then(|word| all.get_mut(word)) else { continue };
        let (bar, mut number) = (if deps.is_empty() { "" } else { "|" }, itoa::Buffer::new());
        deps.extend([bar, number.format(argument.predicate + 1), ":", &argument.label]);
    }
    all.iter_mut().filter(|deps| deps.is_empty()).for_each(|deps| deps.push('_'));
    Some(all)
}
