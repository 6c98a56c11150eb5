//! Writes words that were found in running text as the rows of CoNLL-U or CoNLL-X.

use std::ops::Range;

use super::bunsetsu_labels;
use super::conll_rows::{multiword_tokens, push_links};
use super::deps::deps_of;
use crate::format::bytes::print::push_number;
use crate::format::running_text::DOCUMENT;
use crate::sentence::{NamedLink, Sentence, Words};

/// Adds `SpacesAfter` as UDPipe writes it.
fn push_spaces(misc: &mut Vec<u8>, spaces: &str) {
    misc.extend_from_slice(b"SpacesAfter=");
    for c in spaces.chars() {
        match c {
            ' ' => misc.extend_from_slice(b"\\s"),
            '\t' | '\r' | '\n' => misc.extend(c.escape_default().map(|c| c as u8)),
            _ => misc.extend(format!("\\u{:04X}", u32::from(c)).bytes()),
        }
    }
    misc.push(b'|');
}

/// Adds a token's spacing to `misc`. In a document it has a `place`: its line and its characters.
fn push_misc(misc: &mut Vec<u8>, (gap, is_spaced): (&str, bool), place: Option<(u64, Range<u64>)>) {
    let Some((line, range)) = place else {
        match is_spaced {
            false => misc.extend_from_slice(b"SpaceAfter=No"),
            // What it has already ends in a bar.
            true if misc.pop().is_none() => misc.push(b'_'),
            true => {}
        }
        return;
    };
    misc.extend_from_slice(b"Line=");
    push_number(misc, line as usize);
    misc.push(b'|');
    match gap {
        "" => misc.extend_from_slice(b"SpaceAfter=No|"),
        " " => {}
        _ => {
            misc.extend_from_slice(if is_spaced { b"" } else { b"SpaceAfter=No|" });
            push_spaces(misc, gap)
        }
    }
    misc.extend_from_slice(b"TokenRange=");
    push_number(misc, range.start as usize);
    misc.push(b':');
    push_number(misc, range.end as usize);
}

/// Such Japanese has no paragraphs and no DEPS, and UD wants all of a file alike.
pub fn is_among_plain_japanese(sentence: &Sentence<'_, Words>) -> bool {
    sentence.batch.is_foreign && sentence.in_document().is_none()
}

/// `links` come with whether they are a whole tree.
pub fn write_new_rows(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Words>,
    (links, is_tree): (Option<&[NamedLink<'_>]>, bool),
    is_conllu: bool,
) {
    let (words, multiwords) = (sentence.tokens(), multiword_tokens(sentence));
    let is_japanese = sentence.batch.tag_set.is_japanese();
    let starts = links.filter(|_| is_japanese && is_conllu && is_tree).map(bunsetsu_labels::starts);
    let spacing = |word: usize| {
        let mut gap = sentence.space_after(word);
        // UD forbids `SpaceAfter=No` before a new document.
        if is_japanese
            && gap.is_empty()
            && word + 1 == words.len()
            && sentence.in_document().is_some()
        {
            gap = " ";
        }
        (gap, !is_conllu || word + 1 == words.len() || gap.contains(char::is_whitespace))
    };
    let is_document = is_conllu && sentence.batch.layout == &DOCUMENT;
    let places = Vec::from_iter(sentence.token_places().take_while(|_| is_document));
    if is_conllu {
        if sentence.opens_paragraph() && !is_among_plain_japanese(sentence) {
            out.extend_from_slice(b"# newpar\n");
        }
        out.extend(format!("# sent_id = {}\n# text =", sentence.place_id()).bytes());
        for (index, word) in words.iter().enumerate() {
            if index == 0
                || word.multiword.is_empty()
                || word.multiword != words[index - 1].multiword
            {
                out.extend((index == 0 || spacing(index - 1).1).then_some(b' '));
                out.extend_from_slice(
                    sentence
                        .value(if word.multiword.is_empty() { word.form } else { word.multiword })
                        .as_bytes(),
                );
            }
        }
        out.push(b'\n');
    }
    let (mut multiwords, mut misc) =
        (multiwords.iter().filter(|_| is_conllu).peekable(), Vec::new());
    let has_deps = is_conllu && is_tree && !is_among_plain_japanese(sentence);
    let graph = links.filter(|_| has_deps).and_then(|links| deps_of(sentence, links));
    for (index, word) in words.iter().enumerate() {
        if let Some((range, form)) = multiwords.next_if(|(range, _)| range.start == index) {
            let place = places
                .get(index)
                .map(|(line, first)| (*line, first.start..places[range.end - 1].1.end));
            misc.clear();
            push_misc(&mut misc, spacing(range.end - 1), place);
            out.extend(format!("{}-{}\t{form}\t_\t_\t_\t_\t", index + 1, range.end).bytes());
            push_links(out, [b"_", b"_", b"_", &misc], None, None);
        }
        push_number(out, index + 1);
        for field in [word.form, word.lemma, word.upos.through(word.xpos), word.feats] {
            out.push(b'\t');
            out.extend_from_slice(sentence.value(field).as_bytes());
        }
        out.push(b'\t');
        let link = links.and_then(|links| links.get(index)).copied();
        misc.clear();
        if let Some(starts) = &starts {
            misc.extend_from_slice(if starts[index] {
                b"BunsetuBILabel=B|"
            } else {
                b"BunsetuBILabel=I|"
            });
        }
        push_misc(&mut misc, spacing(index), places.get(index).cloned());
        let misc = if word.multiword.is_empty() { &misc[..] } else { b"_" };
        let deps = graph.as_ref().map_or("_", |all| &all[index]).as_bytes();
        push_links(
            out,
            [b"_", b"_", deps, misc],
            link,
            link.filter(|_| has_deps && graph.is_none()),
        );
    }
}
