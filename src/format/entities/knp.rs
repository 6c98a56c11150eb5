//! Entities as KNP tags them: `<NE:PERSON:山田太郎>` on the basic phrase in which one ends, and
//! `<NE:PERSON:head>` and so on for each of its tokens.

use super::columns::lines;
use super::{Cursor, Marked};
use crate::format::japanese::knp_tokens::LAYOUT;
use crate::format::japanese::markup::phrase_line;
use crate::sentence::{AnySentence, Chunk, Kind, Sentence, each_kind};

const OPENING: &str = "<NE:";

/// The kind and the value of each of a line's tags.
fn tags(line: &str) -> impl Iterator<Item = (&str, &str)> {
    line.split(OPENING).skip(1).filter_map(|tag| tag.split_once('>')?.0.split_once(':'))
}

fn without_tags(line: &str) -> String {
    let old = tags(line).map(|(kind, value)| format!("{OPENING}{kind}:{value}>"));
    let kept = old.fold(line.to_owned(), |line, tag| line.replacen(&tag, "", 1));
    if kept.len() < line.len() { kept.trim_ascii_end().into() } else { kept }
}

fn of_tokens<'a, K: Kind>(sentence: &Sentence<'a, K>) -> Vec<Chunk<'a>> {
    let mut found = Vec::<Chunk<'_>>::new();
    for (token, span) in sentence.spans().iter().enumerate() {
        let Some((kind, place)) = tags(span.of(&sentence.batch.text)).next() else { continue };
        match found.last_mut().filter(|last| (last.words.end, last.kind) == (token, kind)) {
            Some(last) if matches!(place, "middle" | "tail" | "I" | "E") => last.words.end += 1,
            _ => found.push(Chunk { words: token..token + 1, kind }),
        }
    }
    found
}

/// An entity that starts or ends within a token is left out.
pub(super) fn given<'a, K: Kind>(sentence: &Sentence<'a, K>) -> Vec<Chunk<'a>> {
    let by_token = of_tokens(sentence);
    if !by_token.is_empty() || !sentence.text().contains(OPENING) {
        return by_token;
    }
    let surfaces = Vec::from_iter(sentence.surfaces());
    let is_phrase = |line: &&str| line.starts_with(['+', '*']);
    let line_above = |token| sentence.markup_before(token).lines().rfind(is_phrase);
    let start_of = |mut text: &str, end: usize| {
        (0..end)
            .rev()
            .map_while(|token| {
                text = text.strip_suffix(&*surfaces[token])?;
                Some((token, text.is_empty()))
            })
            .find_map(|(token, is_whole)| is_whole.then_some(token))
    };
    let mut found = Vec::<Chunk<'_>>::new();
    for (first, line) in (0..sentence.len()).filter_map(|token| Some((token, line_above(token)?))) {
        let last = (first + 1..sentence.len()).find(|&next| line_above(next).is_some());
        for (kind, text) in tags(line) {
            let mut places = (first + 1..=last.unwrap_or(sentence.len()))
                .filter_map(|end| Some(start_of(text, end)?..end));
            let words =
                places.find(|words| found.last().is_none_or(|last| last.words.end <= words.start));
            found.extend(words.map(|words| Chunk { words, kind }));
        }
    }
    found
}

fn add_tag(line: &mut String, kind: &str, value: &str) {
    line.extend([if line.ends_with('>') { "" } else { " " }, OPENING, kind, ":", value, ">"]);
}

pub fn mark_knp(out: &mut Vec<u8>, written: &[u8], marked: &Marked<'_>) {
    let (mut cursor, mut token, mut phrase) = (Cursor::new(marked), 0, None);
    let mut kept = Vec::<String>::new();
    for line in lines(written).map(String::from_utf8_lossy) {
        let mut line = without_tags(&line);
        if phrase_line(&line, '+').is_some() {
            phrase = Some(kept.len());
        } else if LAYOUT.is_token(&line) && !(token > 0 && (LAYOUT.is_alternative)(&line)) {
            if let Some(Chunk { words, kind }) = cursor.at(token) {
                let (is_first, is_last) = (words.start == token, words.end == token + 1);
                let places = [["middle", "tail"], ["head", "single"]];
                add_tag(&mut line, kind, places[usize::from(is_first)][usize::from(is_last)]);
                if let Some(phrase) = phrase.filter(|_| is_last) {
                    let text =
                        each_kind!(AnySentence, marked.sentence, own => own.text_of(words.clone()));
                    add_tag(&mut kept[phrase], kind, &text.replace('<', "＜").replace('>', "＞"));
                }
            }
            token += 1;
        }
        kept.push(line);
    }
    kept.iter().for_each(|line| out.extend(line.bytes().chain(*b"\n")));
}
