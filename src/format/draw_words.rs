//! A tree of words for people: on one line, or one word a line under its head.

use super::draw::{ALARM, DIM, LABEL, paint, printable};
use super::markup::push_line;
use super::token::surfaces;
use crate::sentence::{Head, Sentence, WordLink, is_forest};

/// Writes `1:Cats→2:nsubj 2:purr→0:root`, numbered as in CoNLL, with `→?` for an open link.
pub fn write_text(out: &mut Vec<u8>, sentence: &Sentence<'_>, links: &[WordLink<'_>]) {
    let word = |((form, link), number): ((_, &WordLink<'_>), usize)| match link.head {
        Head::Word(head) => format!("{number}:{form}→{}:{}", head + 1, link.label),
        Head::Root => format!("{number}:{form}→0:{}", link.label),
        Head::Unknown => format!("{number}:{form}→?"),
    };
    push_line(out, &surfaces(sentence).zip(links).zip(1..).map(word).collect::<Vec<_>>().join(" "));
}

/// Each word is indented under its head, after its label. An open word starts a tree of its own.
pub fn write_tree(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    links: &[WordLink<'_>],
    colours: bool,
) {
    if !is_forest(links) {
        write_text(out, sentence, links);
        return out.push(b'\n');
    }
    let forms: Vec<_> = surfaces(sentence).collect();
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
        push_line(out, &format!("{lines}{label} {} ({})", printable(&forms[word]), word + 1));
        for (from_last, &child) in children[word].iter().enumerate() {
            let (branch, next) =
                if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((child, indent.clone() + continuation, branch, next));
        }
    }
    out.push(b'\n');
}
