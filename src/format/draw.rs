//! Output for people: a sentence on one line, and CaboCha's staircase.

use unicode_width::UnicodeWidthStr;

use super::markup::{doubt, push_line, push_link, push_number};
use super::token::{plain_text, unit_texts};
use crate::sentence::Sentence;

/// The terminal's colours for lines, for labels and for what is open or unproven.
pub const DIM: &str = "2";
pub const LABEL: &str = "36";
pub const ALARM: &str = "1;31";

pub fn paint(text: &str, colour: &str, colours: bool) -> String {
    if colours && !text.is_empty() { format!("\x1b[{colour}m{text}\x1b[0m") } else { text.into() }
}

/// A control character in a word would move the cursor, or worse.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Writes `0:猫が→1D 1:鳴く。`, with `→?` for an open link. With no bunsetsu, the bare text.
pub fn write_text(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let links = sentence.links();
    if links.is_empty() {
        return push_line(out, &plain_text(sentence));
    }
    for (index, (text, link)) in unit_texts(sentence).iter().zip(links).enumerate() {
        let is_last = index + 1 == links.len();
        push_number(out, index);
        out.push(b':');
        out.extend_from_slice(text.as_bytes());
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

/// Each bunsetsu ends two columns past the one above. Dashes run from it to its type's letter,
/// which stands above the end of its head, and `|` carries the link down.
pub fn write_tree(out: &mut Vec<u8>, sentence: &Sentence<'_>, colours: bool) {
    let texts: Vec<_> = unit_texts(sentence).iter().map(|text| printable(text)).collect();
    let overhang = |(index, text): (usize, &String)| text.width().saturating_sub(2 * index);
    let margin = texts.iter().enumerate().map(overhang).max().unwrap_or(0);
    let mut is_awaited = vec![false; texts.len()];
    for (index, (text, link)) in texts.iter().zip(sentence.links()).enumerate() {
        let mut line = String::new();
        // A corpus may hold a head that no staircase can show.
        let head = link.head().filter(|&head| index < head && head < texts.len());
        for (column, &awaited) in is_awaited.iter().enumerate().skip(index + 1) {
            let (fill, mark) = match head {
                Some(head) if column < head => ('-', '-'),
                Some(head) if column == head => ('-', char::from(link.kind().letter())),
                None if column == index + 1 => ('?', if awaited { '|' } else { ' ' }),
                _ => (' ', if awaited { '|' } else { ' ' }),
            };
            line.extend([fill, mark]);
        }
        if let Some(head) = head {
            is_awaited[head] = true;
        }
        // Labels stand in a column of their own, to the right of the last bunsetsu.
        let label = link.case().map(|label| paint(&label.to_string(), LABEL, colours));
        let note = label.or(doubt(*link).map(|doubt| paint(&format!("({doubt})"), ALARM, colours)));
        let line = if note.is_some() { &line } else { line.trim_end_matches(' ') };
        let (before, after) = line.split_at(
            line.find(|c: char| c == '?' || c.is_ascii_uppercase()).unwrap_or(line.len()),
        );
        let (mark, after) = after.split_at(after.len().min(1));
        let mark = paint(mark, if mark == "?" { ALARM } else { LABEL }, colours);
        let [before, after] = [before, after].map(|lines| paint(lines, DIM, colours));
        let (indent, note) =
            (" ".repeat(margin + 2 * index - text.width()), note.map(|note| format!("  {note}")));
        push_line(out, &format!("{indent}{text}{before}{mark}{after}{}", note.unwrap_or_default()));
    }
    out.extend_from_slice(b"EOS\n");
}
