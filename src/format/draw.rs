//! Output for people: a sentence on one line, and CaboCha's staircase.

use unicode_width::UnicodeWidthStr;

use super::markup::{doubt, push_line, push_link, push_number};
use super::token::{plain_text, unit_texts};
use crate::sentence::Sentence;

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
pub fn write_tree(out: &mut Vec<u8>, sentence: &Sentence<'_>) {
    let texts = unit_texts(sentence);
    let overhang = |(index, text): (usize, &String)| text.width().saturating_sub(2 * index);
    let margin = texts.iter().enumerate().map(overhang).max().unwrap_or(0);
    let mut is_awaited = vec![false; texts.len()];
    for (index, (text, link)) in texts.iter().zip(sentence.links()).enumerate() {
        let mut line = " ".repeat(margin + 2 * index - text.width()) + text;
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
        match link
            .case()
            .map(|label| label.to_string())
            .or(doubt(*link).map(|doubt| format!("({doubt})")))
        {
            Some(note) => push_line(out, &format!("{line}  {note}")),
            None => push_line(out, line.trim_end_matches(' ')),
        }
    }
    out.extend_from_slice(b"EOS\n");
}
