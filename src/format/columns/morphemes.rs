//! Writes Japanese tokens as the rows of CoNLL-U or CoNLL-X.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::conll_rows::{Dialect, push_link};
use crate::format::bytes::print::{push_line, push_number};
use crate::format::documents::document_of;
use crate::format::japanese::markup::{doubt, id_or_place};
use crate::format::universal::{UniversalWord, head_word, links_of, words};
use crate::sentence::{Bunsetsu, Group, NamedLink, Sentence, Stage, carry_links};

/// CoNLL-U must be in Unicode's composed form.
fn composed(text: &str) -> Cow<'_, str> {
    if is_nfc(text) { text.into() } else { text.nfc().collect() }
}

fn write_comments(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Bunsetsu>,
    words: &[UniversalWord<'_>],
) {
    let comments = || sentence.markup_before(0).lines().filter(|line| line.starts_with('#'));
    out.extend_from_slice(b"# sent_id = ");
    push_line(out, &id_or_place(sentence));
    out.extend_from_slice(b"# text = ");
    if words.iter().all(|word| word.is_plain) {
        words.iter().for_each(|word| out.extend_from_slice(word.surface.as_bytes()));
        out.push(b'\n');
    } else {
        let text: String = words.iter().map(|word| &*word.surface).collect();
        push_line(out, &composed(&text.trim().replace('\r', " ")));
    }
    comments().for_each(|comment| push_line(out, comment));
    if let Some(doubt) = sentence.links().last().copied().and_then(doubt) {
        push_line(out, &format!("# search = {doubt}"));
    }
}

#[inline(always)]
fn push_column(out: &mut Vec<u8>, column: &str) {
    out.push(b'\t');
    out.extend_from_slice(if column.is_empty() { b"_" } else { column.as_bytes() });
}

/// Writes a row up to its DEPS.
#[inline(always)]
fn push_word(out: &mut Vec<u8>, word: &UniversalWord<'_>, link: NamedLink<'_>, has_deps: bool) {
    for column in [&word.surface, &word.lemma] {
        if word.is_plain {
            push_column(out, column)
        } else {
            push_column(out, composed(column).trim())
        }
    }
    push_column(out, word.upos_as(link.label));
    push_column(out, word.xpos());
    out.extend_from_slice(b"\t_\t");
    push_link(out, link, b'\t');
    out.push(b'\t');
    if has_deps {
        push_link(out, link, b':')
    } else {
        out.push(b'_')
    }
    out.push(b'\t');
}

/// The links between the words that are not white space.
fn without_spaces<'a>(links: &[NamedLink<'a>], words: &[UniversalWord<'_>]) -> Vec<NamedLink<'a>> {
    let kept = (0..words.len()).filter(|&index| !words[index].is_space());
    let group = |(to, from): (usize, usize)| Group { from: from..from + 1, to: to..to + 1 };
    carry_links(links, &Vec::from_iter(kept.enumerate().map(group)))
}

/// Without `links`, they are made from those of the bunsetsu. White space cannot be a word in CoNLL, so it is left to the
/// `text` comment, and a sentence of nothing else is not written.
pub fn write_morphemes(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Bunsetsu>,
    links: Option<&[NamedLink<'_>]>,
    dialect: Dialect,
) {
    let (is_conllu, words) = (dialect == Dialect::U, words(sentence));
    if words.iter().all(UniversalWord::is_space) {
        return;
    }
    let mut links = links.map_or_else(|| links_of(sentence, &words), Vec::from);
    if words.iter().any(UniversalWord::is_space) {
        links = without_spaces(&links, &words);
    }
    if is_conllu {
        write_comments(out, sentence, &words);
    }
    let mut places = (!sentence.batch.layout.has_lines()).then(|| sentence.token_places());
    // UD forbids `SpaceAfter=No` before a new document or paragraph.
    let may_meet_english = sentence.batch.is_foreign || document_of(sentence).is_some();
    // DEPS must be filled in all of a file's sentences or in none, and a parse of words fills it.
    let has_deps = is_conllu && may_meet_english && sentence.batch.stage == Stage::Complete;
    let (units, unit_links) = (sentence.units(), sentence.links());
    let (mut number, mut units_begun, mut units_written) = (0, 0, 0);
    for (index, word) in words.iter().enumerate() {
        let place = places.as_mut().and_then(Iterator::next);
        units_begun +=
            usize::from(units.get(units_begun).is_some_and(|unit| unit.start as usize == index));
        if word.is_space() {
            continue;
        }
        number += 1;
        push_number(out, number);
        push_word(out, word, links[number - 1], has_deps);
        if !is_conllu {
            out.extend_from_slice(b"_\n");
            continue;
        }
        let misc = out.len();
        if let Some(unit) = units_begun.checked_sub(1) {
            let is_first = std::mem::replace(&mut units_written, units_begun) < units_begun;
            out.extend_from_slice(if is_first {
                b"BunsetuBILabel=B|"
            } else {
                b"BunsetuBILabel=I|"
            });
            if let Some(label) =
                unit_links[unit].case().filter(|_| head_word(sentence, &words, unit) == index)
            {
                out.extend(format!("CaseLabel={label}|").bytes());
            }
        }
        if let Some((line, _)) = place {
            out.extend_from_slice(b"Line=");
            push_number(out, line as usize);
            out.push(b'|');
        }
        let next = words.get(index + 1).filter(|next| !next.is_plain);
        let is_spaced = (may_meet_english && number == links.len())
            || !word.is_plain && word.surface.ends_with(char::is_whitespace)
            || next.is_some_and(|next| next.surface.starts_with(char::is_whitespace));
        if !is_spaced {
            out.extend_from_slice(b"SpaceAfter=No|");
        }
        match place {
            Some((_, range)) => {
                out.extend_from_slice(b"TokenRange=");
                push_number(out, range.start as usize);
                out.push(b':');
                push_number(out, range.end as usize);
            }
            None if out.len() == misc => out.push(b'_'),
            None => _ = out.pop(),
        }
        out.push(b'\n');
    }
    out.push(b'\n');
}
