//! KNP's `<rel>` tags, in which a predicate's basic phrase names those that fill its cases.

use memchr::memchr_iter;

use super::knb;
use super::markup::sentence_id;
use crate::format::bytes::split::lines;
use crate::sentence::{Argument, Bunsetsu, Case, CaseLabel, Filler, Link, Referent, Sentence};

const START: &str = "<rel ";
const END: &str = "\"/>";

/// The targets that stand for each [`Referent`].
const UNSPOKEN: [&str; 4] = ["著者", "読者", "不特定:人", "前文"];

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

/// `named` has the target's surface, the sentence's id and the target's basic phrase.
pub fn tag(case: &str, named: Result<(&str, &str, usize), Referent>, is_further: bool) -> String {
    let start = format!("{START}type=\"{case}\"{}", if is_further { " mode=\"AND\"" } else { "" });
    match named.map(|(target, id, phrase)| (target.replace('"', "”"), id, phrase)) {
        Ok((target, id, phrase)) => {
            format!("{start} target=\"{target}\" sid=\"{id}\" id=\"{phrase}{END}")
        }
        Err(referent) => format!("{start} target=\"{}{END}", UNSPOKEN[referent as usize]),
    }
}

/// Each basic phrase's first token, its bunsetsu and its line.
fn phrases_of<'a>(sentence: &Sentence<'a, Bunsetsu>) -> Vec<(usize, usize, &'a str)> {
    let phrase = |token: usize| {
        // The last line, which in the KNB corpus may be a `*` line.
        let line = lines(sentence.markup_before(token)).filter(|own| own.starts_with(['+', '*']));
        let later = sentence.gold_units().partition_point(|unit| unit.start as usize <= token);
        Some((token, later.saturating_sub(1), line.last()?))
    };
    (0..sentence.len()).filter_map(phrase).collect()
}

/// Those that its tags give to the bunsetsu that it came with, if it has such tags. A noun within a
/// predicate's bunsetsu has arguments of its own, which are left out. Its batch needs its tokens.
pub fn tagged_arguments(sentence: &Sentence<'_, Bunsetsu>) -> Option<Vec<Argument<'static>>> {
    let has_tags = ["<rel ", "<C用;"].iter().any(|tag| sentence.text().contains(tag));
    (sentence.batch.layout.has_basic_phrases && has_tags).then_some(())?;
    let (phrases, own_id) = (phrases_of(sentence), sentence_id(sentence).unwrap_or_default());
    let is_predicate = |token: usize| {
        let own = sentence.morpheme(token);
        sentence.batch.tag_set.role(own.pos, &own.subpos, own.conjugation_type).is_predicate()
    };
    let (mut found, mut first) = (Vec::<Argument<'_>>::new(), 0);
    for own in phrases.chunk_by(|a, b| a.1 == b.1) {
        first += own.len();
        let end = phrases.get(first).map_or(sentence.len(), |next| next.0);
        let last = (own[0].0..end).rfind(|&token| is_predicate(token)).unwrap_or(end);
        let (_, predicate, tags) = own[own.partition_point(|phrase| phrase.0 <= last) - 1];
        let unit = |phrase: usize| Some(Filler::Unit(phrases.get(phrase)?.1));
        let filler = |tag: &str| match (attribute(tag, "sid"), attribute(tag, "target")?) {
            // It is only another choice for the same case.
            _ if attribute(tag, "mode").is_some_and(|mode| mode != "AND") => None,
            (Some(id), _) if id == own_id => unit(attribute(tag, "id")?.parse().ok()?),
            (Some(_), _) => Some(Filler::Unspoken(Referent::Earlier)),
            (None, target) if target.starts_with("不特定") => {
                Some(Filler::Unspoken(Referent::Someone))
            }
            (None, target) => {
                let number = UNSPOKEN.iter().position(|&known| known == target)?;
                Some(Filler::Unspoken(Referent::ALL[number]))
            }
        };
        let fillers = case_tags(tags).map(|(tag, case)| (case, filler(tag)));
        for (case, filler) in fillers.chain(knb::arguments(tags).map(|own| (own.0, unit(own.1)))) {
            let filler = filler.filter(|&own| own != Filler::Unit(predicate));
            let new =
                filler.map(|filler| Argument { predicate, label: case.name().into(), filler });
            let mut earlier = found.iter().rev().take_while(|own| own.predicate == predicate);
            let new = new.filter(|new| earlier.all(|own| own != new));
            found.extend(new);
        }
    }
    Some(found)
}

/// The links that a sentence came with, with the labels that its `<rel>` tags give them: a link
/// has one where either of its bunsetsu fills a case of the other.
pub fn labelled_gold_links(sentence: &Sentence<'_, Bunsetsu>) -> Vec<Link> {
    let mut links = sentence.gold_links().to_vec();
    if !sentence.batch.layout.has_basic_phrases || links.iter().any(|link| link.case().is_some()) {
        return links;
    }
    let phrases = phrases_of(sentence);
    let own_id = sentence_id(sentence).unwrap_or_default();
    // From the right, so that a direct argument and a bunsetsu's last phrase come first.
    for &(_, predicate, tags) in phrases.iter().rev() {
        let own_tags = case_tags(tags).filter(|(tag, _)| attribute(tag, "sid") == Some(own_id));
        let named =
            own_tags.filter_map(|(tag, case)| Some((case, attribute(tag, "id")?.parse().ok()?)));
        for (case, phrase) in named.chain(knb::arguments(tags)) {
            let Some(&(_, argument, _)) =
                phrases.get(phrase).filter(|phrase| phrase.1 != predicate)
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
