//! KNP format, whose basic phrases are written to agree with the bunsetsu, and Juman++'s, which is
//! KNP's without either.

use std::borrow::Cow;

use super::knp_tokens::{LAYOUT, alternative, alternative_tag, push_token};
use super::markup::{
    id_or_place, link_tag, phrase_line, push_link, sentence_id, without_link_tags,
};
use super::rel;
use super::write::{TokenLines, write_comments};
use crate::format::bytes::print::push_line;
use crate::format::bytes::split::lines;
use crate::format::definition::{Context, DocumentComments, Format, Reader, Reads, Writer};
use crate::format::entities::mark_knp;
use crate::format::unparsed::write_above_eos;
use crate::sentence::{AnyBatch, Argument, Bunsetsu, Filler, LinkType, Sentence};

pub static KNP: Format = Format {
    name: "knp",
    reader: Some(Reader::new("KNP format", Reads::Tokens(&[&LAYOUT]))),
    writer: Some(Writer {
        bunsetsu: Some(write_knp),
        copies_lines: |batch| batch.layout() == &LAYOUT && !has_cases(batch),
        own_layouts: &[&LAYOUT],
        entities: Some(mark_knp),
        documents: DocumentComments::Plain,
        ..Writer::new("KNP format", write_above_eos)
    }),
};

pub static JUMAN: Format = Format {
    name: "juman",
    reader: Some(Reader::new("Juman++'s tokens", Reads::Tokens(&[&LAYOUT]))),
    writer: Some(Writer {
        bunsetsu: Some(write_juman),
        needs_bunsetsu: false,
        copies_lines: |batch| batch.layout() == &LAYOUT,
        own_layouts: &[&LAYOUT],
        entities: Some(mark_knp),
        documents: DocumentComments::Plain,
        ..Writer::new("Tokens alone, as Juman++ prints them", write_above_eos)
    }),
};

static LINES: TokenLines =
    TokenLines { layouts: &[&LAYOUT], convert: push_token, write_found: None };

/// A case is written as a `<rel>` tag, which quotes the surface of its target.
fn has_cases(batch: &AnyBatch) -> bool {
    matches!(batch, AnyBatch::Bunsetsu(batch) if batch.arguments.is_some() || batch.analysis.trees.links.iter().any(|link| link.case().is_some()))
}

/// A basic phrase: its first token, and the tags of its line.
struct Phrase<'a> {
    start: usize,
    tags: Cow<'a, str>,
}

/// The tags of the input's `*` or `+` line before a token, if there is such a line. Tags refer to
/// basic phrases by number, so they are dropped when the bunsetsu are found anew.
fn tags_before<'a>(sentence: &Sentence<'a, Bunsetsu>, token: usize, mark: char) -> Option<&'a str> {
    let gap = sentence.markup_before(token);
    if sentence.batch.analysis.rechunked || gap.len() <= 1 {
        return None;
    }
    lines(gap).find_map(|line| phrase_line(line, mark)).map(|line| line.tags)
}

fn push_phrase_line(out: &mut Vec<u8>, mark: u8, head: Option<usize>, kind: LinkType, tags: &str) {
    out.extend_from_slice(&[mark, b' ']);
    push_link(out, head, kind);
    if !tags.is_empty() {
        out.push(b' ');
    }
    push_line(out, tags);
}

fn write_token_with_alternatives(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Bunsetsu>,
    token: usize,
) {
    LINES.write_token(out, sentence, token);
    for tag in lines(sentence.markup_before(token + 1)).filter_map(alternative_tag) {
        if out.last() != Some(&b'>') {
            out.push(b' ');
        }
        out.extend_from_slice(tag.as_bytes());
    }
    out.push(b'\n');
}

/// Puts each argument, or else each label, in a `<rel>` tag of its predicate. The input's own tags for cases give way if
/// the labels have been decided anew, and otherwise stand as they are.
fn write_cases(
    sentence: &Sentence<'_, Bunsetsu>,
    phrases: &mut [Phrase<'_>],
    last_phrase_of: &[usize],
) {
    let links = sentence.links();
    if links.last().is_some_and(|root| root.proof().is_some()) {
        phrases
            .iter_mut()
            .for_each(|phrase| phrase.tags = rel::without_case_tags(&phrase.tags).into());
    }
    let arguments = sentence.arguments().unwrap_or_else(|| sentence.labelled_arguments());
    if arguments.is_empty() || phrases.iter().any(|phrase| rel::has_case_tags(&phrase.tags)) {
        return;
    }
    let (surfaces, id) = (Vec::from_iter(sentence.surfaces()), id_or_place(sentence));
    for (index, Argument { predicate, label, filler }) in arguments.iter().enumerate() {
        let named = match *filler {
            Filler::Unit(unit) => {
                Ok((&*surfaces[sentence.head_word(unit)], &*id, last_phrase_of[unit]))
            }
            Filler::Unspoken(referent) => Err(referent),
        };
        let is_further = sentence.batch.arguments.is_some()
            && arguments[..index]
                .last()
                .is_some_and(|own| (own.predicate, &own.label) == (*predicate, label));
        phrases[last_phrase_of[*predicate]]
            .tags
            .to_mut()
            .push_str(&rel::tag(label, named, is_further));
    }
}

/// Within a bunsetsu each basic phrase depends on the next; the last takes the bunsetsu's link,
/// to the last basic phrase of its head.
fn write_knp(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, _: &Context) {
    let mut phrases = Vec::new();
    let mut last_phrase_of = Vec::new();
    for unit in 0..sentence.units().len() {
        let tokens = sentence.tokens_of(unit);
        for start in tokens.clone() {
            let tags = tags_before(sentence, start, '+').or((start == tokens.start).then_some(""));
            phrases.extend(tags.map(|tags| Phrase { start, tags: tags.into() }));
        }
        last_phrase_of.push(phrases.len() - 1);
    }

    write_cases(sentence, &mut phrases, &last_phrase_of);

    write_comments(out, sentence);
    // A `<rel>` tag names its sentence. Readers take the last comment for the id.
    let is_labelled = sentence.batch.arguments.is_some()
        || sentence.links().iter().any(|link| link.case().is_some() || link.proof().is_some());
    if is_labelled && sentence_id(sentence).is_none() {
        push_line(out, &format!("# S-ID:{}", sentence.place_id()));
    }
    let mut phrases = phrases.iter().enumerate().peekable();
    for (unit, link) in sentence.links().iter().enumerate() {
        let tokens = sentence.tokens_of(unit);
        let tags = without_link_tags(tags_before(sentence, tokens.start, '*').unwrap_or(""))
            + &link_tag(*link).unwrap_or_default();
        push_phrase_line(out, b'*', link.head(), link.kind(), &tags);
        for token in tokens {
            if let Some((index, phrase)) = phrases.next_if(|(_, phrase)| phrase.start == token) {
                let (head, kind) = if index == last_phrase_of[unit] {
                    (link.head().and_then(|head| last_phrase_of.get(head).copied()), link.kind())
                } else {
                    (Some(index + 1), LinkType::Dependency)
                };
                push_phrase_line(out, b'+', head, kind, &phrase.tags);
            }
            write_token_with_alternatives(out, sentence, token);
        }
    }
    out.extend_from_slice(b"EOS\n");
}

fn write_juman(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, _: &Context) {
    write_comments(out, sentence);
    for token in 0..sentence.len() {
        LINES.write_token(out, sentence, token);
        out.push(b'\n');
        for line in
            lines(sentence.markup_before(token + 1)).filter(|line| alternative(line).is_some())
        {
            push_line(out, line);
        }
    }
    out.extend_from_slice(b"EOS\n");
}
