//! KNP's `<rel>` tags, in which a predicate's basic phrase names those that fill its cases.

use super::markup::{lines, phrase_line, sentence_id};
use crate::sentence::{Case, CaseLabel, Link, Sentence, Source};

const START: &str = "<rel ";
const END: &str = "\"/>";

/// The `<rel>` tags of a line that name one of our cases, each with it. `ガ≒` counts as `ガ`.
fn case_tags(tags: &str) -> impl Iterator<Item = (&str, Case)> {
    tags.match_indices(START).filter_map(|(start, _)| {
        let tag = &tags[start..start + tags[start..].find(END)? + END.len()];
        Some((tag, Case::named(attribute(tag, " type=\"")?.trim_end_matches('≒'))?))
    })
}

fn attribute<'a>(tag: &'a str, opening: &str) -> Option<&'a str> {
    Some(tag.rsplit_once(opening)?.1.split_once('"')?.0)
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
pub fn labelled_gold_links(sentence: &Sentence<'_>) -> Vec<Link> {
    let mut links = sentence.gold_links().to_vec();
    if sentence.batch.source.is_lattice()
        || sentence.batch.source == Source::Conll
        || links.iter().any(|link| link.case().is_some())
    {
        return links;
    }
    let (units, mut phrases) = (sentence.gold_units(), Vec::new());
    for token in 0..sentence.tokens().len() {
        let unit = units.partition_point(|unit| unit.start as usize <= token).saturating_sub(1);
        let phrase_lines =
            lines(sentence.gap_before(token)).filter_map(|line| phrase_line(line, '+'));
        phrases.extend(phrase_lines.map(|line| (unit, line.tags)));
    }
    let own_id = sentence_id(sentence).unwrap_or_default();
    // From the right, so that a direct argument and a bunsetsu's last phrase come first.
    for &(predicate, tags) in phrases.iter().rev() {
        for (tag, case) in
            case_tags(tags).filter(|(tag, _)| attribute(tag, " sid=\"") == Some(own_id))
        {
            let phrase =
                attribute(tag, " id=\"").and_then(|id| phrases.get(id.parse::<usize>().ok()?));
            let Some(&(argument, _)) = phrase.filter(|phrase| phrase.0 != predicate) else {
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
