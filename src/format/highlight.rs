//! Shows on a terminal which parts of a sentence a request matched.

use super::bytes::numbers::number;
use super::japanese::markup::phrase_line;
use crate::sentence::{Kind, Sentence};

const MATCHED: &str = "1;31";

pub fn paint(text: &str, colour: &str, colours: bool) -> String {
    if colours && !text.is_empty() { format!("\x1b[{colour}m{text}\x1b[0m") } else { text.into() }
}

pub fn paint_unit<K: Kind>(
    text: &str,
    sentence: &Sentence<'_, K>,
    unit: usize,
    colours: bool,
) -> String {
    paint(text, MATCHED, colours && sentence.batch.matched.contains(&unit))
}

/// Paints what has been written from `start` on, if its units are rows, or stand under `*` lines.
pub fn paint_lines<K: Kind>(out: &mut Vec<u8>, start: usize, sentence: &Sentence<'_, K>) {
    let (written, mut opened) = (out.split_off(start), 0_usize);
    for line in String::from_utf8_lossy(&written).lines() {
        opened +=
            usize::from(phrase_line(line, '*').is_some() || line.contains("\tBunsetuBILabel=B"));
        let unit = match sentence.batch.layout.is_japanese() {
            true => opened.checked_sub(1).filter(|_| line != "EOS"),
            false => line.split_once('\t').and_then(|(id, _)| number(id)?.checked_sub(1)),
        };
        out.extend(
            unit.map_or(line.into(), |unit| paint_unit(line, sentence, unit, true))
                .bytes()
                .chain(*b"\n"),
        );
    }
}
