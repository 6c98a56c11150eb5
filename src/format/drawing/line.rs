//! A sentence and its analysis on one line.

use crate::format::bytes::print::{push_line, push_number};
use crate::format::columns::conll::named_links;
use crate::format::definition::Context;
use crate::format::highlight::paint_unit;
use crate::format::japanese::markup::{doubt, push_link};
use crate::sentence::{Bunsetsu, Chunk, Head, Kind, NamedLink, Sentence, Tags, Words, chunks};

/// Each token's surface. An entity stands between tags, as in CaboCha's trees: `<PERSON>太郎</PERSON>`.
pub fn marked_surfaces<K: Kind>(sentence: &Sentence<'_, K>) -> Vec<String> {
    let mut surfaces = Vec::from_iter(sentence.surfaces().map(String::from));
    for Chunk { words, kind } in sentence.entities().into_iter().flatten() {
        surfaces[words.start].insert_str(0, &format!("<{kind}>"));
        surfaces[words.end - 1] += &format!("</{kind}>");
    }
    surfaces
}

pub fn marked_units(sentence: &Sentence<'_, Bunsetsu>) -> Vec<String> {
    let surfaces = marked_surfaces(sentence);
    (0..sentence.units().len()).map(|unit| surfaces[sentence.tokens_of(unit)].concat()).collect()
}

/// Writes `0:猫が→1D 1:鳴く。`, with `→?` for an open link. With no bunsetsu, the bare text.
pub fn write_bunsetsu(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, context: &Context) {
    let links = sentence.links();
    if links.is_empty() {
        return push_line(out, &marked_surfaces(sentence).concat());
    }
    for (index, (text, link)) in marked_units(sentence).iter().zip(links).enumerate() {
        let is_last = index + 1 == links.len();
        push_number(out, index);
        out.push(b':');
        out.extend(paint_unit(text, sentence, index, context.style.colours).bytes());
        if link.head().is_some() {
            out.extend_from_slice("→".as_bytes());
            push_link(out, link.head(), link.kind());
            out.extend(link.case().iter().flat_map(|label| format!(":{label}").into_bytes()));
        } else if !is_last {
            out.extend_from_slice("→?".as_bytes());
        }
        out.extend(doubt(*link).iter().flat_map(|doubt| format!(" ({doubt})").into_bytes()));
        out.push(if is_last { b'\n' } else { b' ' });
    }
}

/// Writes `1:Cats→2:nsubj 2:purr→0:root`, numbered as in CoNLL, with `→?` for an open link.
pub fn write_words(out: &mut Vec<u8>, sentence: &Sentence<'_, Words>, context: &Context) {
    let links = &named_links(sentence);
    let word = |((form, link), number): ((_, &NamedLink<'_>), usize)| match link.head {
        Head::Word(head) => format!("{number}:{form}→{}:{}", head + 1, link.label),
        Head::Root => format!("{number}:{form}→0:{}", link.label),
        Head::Unknown => format!("{number}:{form}→?"),
    };
    push_line(
        out,
        &marked_surfaces(sentence)
            .iter()
            .enumerate()
            .map(|(word, form)| paint_unit(form, sentence, word, context.style.colours))
            .zip(links)
            .zip(1..)
            .map(word)
            .collect::<Vec<_>>()
            .join(" "),
    );
}

/// Writes `[NP The cat] [VP sat] .`
pub fn write_tags(out: &mut Vec<u8>, sentence: &Sentence<'_, Tags>, _: &Context) {
    let mut words = marked_surfaces(sentence);
    for chunk in chunks(sentence.tags(None)) {
        words[chunk.words.start].insert_str(0, &format!("[{} ", chunk.kind));
        words[chunk.words.end - 1].push(']');
    }
    push_line(out, &words.join(" "));
}
