//! A tree in the terminal: CaboCha's staircase for bunsetsu, and for words, each under its head.

use unicode_width::UnicodeWidthStr;

use super::line;
use crate::format::bytes::print::push_line;
use crate::format::columns::conll::named_links;
use crate::format::definition::{Context, DocumentComments, Format, Writer};
use crate::format::highlight::{paint, paint_unit};
use crate::format::japanese::markup::{END_OF_SENTENCE, doubt};
use crate::format::unparsed;
use crate::sentence::{Bunsetsu, Head, Sentence, Words, is_forest};

pub static TREE: Format = Format {
    name: "tree",
    reader: None,
    writer: Some(Writer {
        bunsetsu: Some(write_staircase),
        words: Some(write_outline),
        tags: Some(line::write_tags),
        documents: DocumentComments::Plain,
        ..Writer::new("A drawing to look at", |out, quoted| {
            let ending = if quoted.sentence.layout.is_japanese() { END_OF_SENTENCE } else { "" };
            unparsed::write_above(out, quoted, ending);
        })
    }),
};

/// The terminal's colours for lines, for labels and for what is open or unproven.
const DIM: &str = "2";
const LABEL: &str = "36";
const ALARM: &str = "1;31";

/// A control character in a word would move the cursor, or worse.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Each bunsetsu ends two columns past the one above. Dashes run from it to its type's letter,
/// which stands above the end of its head, and `|` carries the link down.
fn write_staircase(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, context: &Context) {
    let colours = context.style.colours;
    let texts: Vec<_> = line::marked_units(sentence).iter().map(|text| printable(text)).collect();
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
        let text = paint_unit(text, sentence, index, colours);
        push_line(out, &format!("{indent}{text}{before}{mark}{after}{}", note.unwrap_or_default()));
    }
    out.extend_from_slice(b"EOS\n");
}

/// Each word is indented under its head, after its label. An open word starts a tree of its own.
fn write_outline(out: &mut Vec<u8>, sentence: &Sentence<'_, Words>, context: &Context) {
    let (links, colours) = (&named_links(sentence), context.style.colours);
    if !is_forest(links) {
        line::write_words(out, sentence, context);
        return out.push(b'\n');
    }
    let forms = line::marked_surfaces(sentence);
    let (mut children, mut pending) = (vec![Vec::new(); links.len()], Vec::new());
    for (word, link) in links.iter().enumerate().rev() {
        match link.word() {
            Some(head) => children[head].push(word),
            None => pending.push((word, String::new(), "", "")),
        }
    }
    while let Some((word, indent, branch, continuation)) = pending.pop() {
        let (label, colour) = if links[word].head == Head::Unknown {
            ("?", ALARM)
        } else {
            (links[word].label, LABEL)
        };
        let (lines, label) = (
            paint(&format!("{indent}{branch}"), DIM, colours),
            paint(&printable(label), colour, colours),
        );
        push_line(
            out,
            &format!(
                "{lines}{label} {} ({})",
                paint_unit(&printable(&forms[word]), sentence, word, colours),
                word + 1
            ),
        );
        for (from_last, &child) in children[word].iter().enumerate() {
            let (branch, next) =
                if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((child, indent.clone() + continuation, branch, next));
        }
    }
    out.push(b'\n');
}
