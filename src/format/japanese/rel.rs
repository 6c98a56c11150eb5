//! KNP's `<rel>` tags, in which a predicate's basic phrase names those that fill its cases.

use memchr::memchr_iter;

use super::knb;
use super::markup::sentence_id;
use crate::format::bytes::split::lines;
use crate::sentence::{Bunsetsu, Case, CaseLabel, Link, Sentence};

const START: &str = "<rel ";
const END: &str = "\"/>";

/// The `<rel>` tags of a line that name one of our cases, each with it. `ガ≒` counts as `ガ`.
fn case_tags(tags: &str) -> impl Iterator<Item = (&str, Case)> {
    memchr_iter(b'<', tags.as_bytes()).filter_map(|start| {
        let rest = tags[start..].strip_prefix(START)?;
        let case = Case::named(attribute(rest, "type")?.trim_end_matches('≒'))?;
        let is_end = |&at: &usize| rest[..=at].ends_with(END);
        let end = memchr_iter(b'>', rest.as_bytes()).find(is_end)?;
        Some((&tags[start..=start + START.len() + end], case))
    })
}

/// The first attribute of that name.
fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let mut quotes = memchr_iter(b'"', tag.as_bytes());
    let is_named = |&at: &usize| {
        let before = tag[..at].strip_suffix('=').and_then(|before| before.strip_suffix(name));
        before.is_some_and(|before| before.is_empty() || before.ends_with(' '))
    };
    let start = quotes.find(is_named)? + 1;
    Some(&tag[start..quotes.next()?])
}

pub fn has_case_tags(tags: &str) -> bool {
    case_tags(tags).next().is_some()
}

pub fn without_case_tags(tags: &str) -> String {
    case_tags(tags).fold(tags.into(), |tags: String, (tag, _)| tags.replacen(tag, "", 1))
}

pub fn tag(case: Case, target: &str, sentence_id: &str, phrase: usize) -> String {
    let (case, target) = (case.name(), target.replace('"', "”"));
    format!("{START}type=\"{case}\" target=\"{target}\" sid=\"{sentence_id}\" id=\"{phrase}{END}")
}

/// The links that a sentence came with, with the labels that its `<rel>` tags give them: a link
/// has one where either of its bunsetsu fills a case of the other.
pub fn labelled_gold_links(sentence: &Sentence<'_, Bunsetsu>) -> Vec<Link> {
    let mut links = sentence.gold_links().to_vec();
    if !sentence.batch.layout.has_basic_phrases || links.iter().any(|link| link.case().is_some()) {
        return links;
    }
    let (units, mut phrases) = (sentence.gold_units(), Vec::new());
    for token in 0..sentence.len() {
        let lines = lines(sentence.markup_before(token));
        // The last line, which in the KNB corpus may be a `*` line.
        if let Some(line) = lines.filter(|line| line.starts_with(['+', '*'])).last() {
            let unit = units.partition_point(|unit| unit.start as usize <= token).saturating_sub(1);
            phrases.push((unit, line));
        }
    }
    let own_id = sentence_id(sentence).unwrap_or_default();
    // From the right, so that a direct argument and a bunsetsu's last phrase come first.
    for &(predicate, tags) in phrases.iter().rev() {
        let own_tags = case_tags(tags).filter(|(tag, _)| attribute(tag, "sid") == Some(own_id));
        let named =
            own_tags.filter_map(|(tag, case)| Some((case, attribute(tag, "id")?.parse().ok()?)));
        for (case, phrase) in named.chain(knb::arguments(tags)) {
            let Some(&(argument, _)) = phrases.get(phrase).filter(|phrase| phrase.0 != predicate)
            else {
                continue;
            };
            let link = &mut links[argument.min(predicate)];
            if link.head() == Some(argument.max(predicate)) && link.case().is_none() {
                *link = link.with_case(Some(CaseLabel { case, is_relative: predicate < argument }));
            }
        }
    }
    links
}
