//! Writes a JSON line.

use serde::Serialize;

use super::escape::push_escaped;
use super::keys::{KEYS, Key};
use super::kinds::JsonKind;
use super::line::VERSION;
use super::object::{Object, push_object, push_objects, push_quoted};
use crate::format::columns::places::written_rows;
use crate::format::columns::{conll_rows, rearrange};
use crate::format::definition::{Claim, Context, Format, Reader, Reads, Writer};
use crate::format::documents::document_of;
use crate::format::entities::{add_entities, text_of_entity};
use crate::format::running_text::DOCUMENT;
use crate::format::source_lines::source_lines;
use crate::format::unparsed::Quoted;
use crate::sentence::{
    AnySentence, Chunk, Counting, InDocument, Kind, Layout, Sentence, Stage, moved_jumps,
};

const HELP: &str = "JSON, one sentence a line; every stage reads it too";

pub static JSONL: Format = Format {
    name: "jsonl",
    reader: Some(Reader {
        claim: Claim::Firm(|line, _| is_json_line(line)),
        ..Reader::new("JSON lines, as --to jsonl writes them", Reads::JsonLines)
    }),
    writer: Some(Writer {
        bunsetsu: Some(write),
        words: Some(write),
        tags: Some(write),
        needs_bunsetsu: false,
        ..Writer::new(HELP, write_unparsed)
    }),
};

/// Whether a line is JSON rather than the token `{"`.
fn is_json_line(line: &str) -> bool {
    let line = line.trim_ascii();
    let body = line.strip_prefix('{').unwrap_or_default().trim_ascii_start();
    body.starts_with('"') && !line.contains('\t') && body.contains("\":")
}

/// A line that leaves out the keys that the user does not want.
struct Line<'a, 'b> {
    object: &'a mut Object<'b>,
    dropped_keys: u32,
}

impl Line<'_, '_> {
    fn wants(&self, key: Key) -> bool {
        self.dropped_keys & (1 << key as u32) == 0
    }

    /// `push` appends the key's value.
    #[inline]
    fn add(&mut self, key: Key, push: impl FnOnce(&mut Vec<u8>)) {
        if self.wants(key) {
            push(self.object.key(KEYS[key as usize]));
        }
    }

    fn add_if(&mut self, key: Key, value: Option<impl Serialize>) {
        if let Some(value) = value.filter(|_| self.wants(key)) {
            self.object.value(KEYS[key as usize], value);
        }
    }
}

fn push_document(out: &mut Vec<u8>, InDocument { document, .. }: &InDocument) {
    push_object(out, |object| {
        object.value("number", document.number);
        document.texts().for_each(|(name, value)| object.field(name, value));
    });
}

/// The sentence's lines in the format that it came in, and their layout.
fn source<K: JsonKind>(
    sentence: &Sentence<'_, K>,
    context: &Context,
) -> (Vec<u8>, &'static Layout) {
    let (any, batch) = (K::any(*sentence), sentence.batch);
    // A finished parse replaces the input's links, so that no answer leaks into a result.
    let Some(write) = K::own_writer(context.own).filter(|_| batch.stage == Stage::Complete) else {
        let (lines, layout) = source_lines(&any);
        return (lines.into_owned().into(), layout);
    };
    let (mut lines, mut layout) =
        (Vec::with_capacity(128 * sentence.len() + 256), batch.layout.lined());
    write(&mut lines, sentence, context);
    add_entities(&mut lines, 0, context.own, any);
    if layout.columns.is_none() {
        return (lines, layout);
    }
    if !rearrange::has_room(layout, batch.stage) {
        layout = &conll_rows::LAYOUT;
    }
    (rearrange::from_standard(layout, &String::from_utf8_lossy(&lines)).into(), layout)
}

fn add_start(written: &mut Object<'_>, line: u64, start: u64, text: &str) {
    written.value("line", line);
    written.value("start", start);
    written.text("text", text);
}

/// A sentence of raw text as it was written, and where it starts.
fn push_written<K: Kind>(out: &mut Vec<u8>, sentence: &Sentence<'_, K>) {
    push_object(out, |written| {
        add_start(written, sentence.line(), sentence.offset(), sentence.text());
        if sentence.in_document().is_some_and(|own| own.document.counting == Counting::FromStart) {
            written.value("in_record", true);
        }
        let jumps = Vec::from_iter(moved_jumps(&sentence.batch.jumps, sentence.span().range(), 0));
        if !jumps.is_empty() {
            written.value("jumps", jumps);
        }
    });
}

fn write<K: JsonKind>(out: &mut Vec<u8>, sentence: &Sentence<'_, K>, context: &Context) {
    let (batch, document) = (sentence.batch, document_of(sentence));
    push_object(out, |object| {
        let mut line = Line { object, dropped_keys: context.style.dropped_keys };
        line.add_if(Key::Version, Some(VERSION));
        if let Some(document) = &document {
            line.add(Key::Doc, |out| push_document(out, document));
        }
        line.add(Key::Text, |out| K::push_text(out, sentence, 0..sentence.len()));
        line.add(Key::Tokens, |out| K::push_tokens(out, sentence));
        line.add(Key::Units, |out| K::push_units(out, sentence, context));
        line.add_if(Key::Nbest, Some(K::list(sentence)).filter(|list| !list.is_empty()));
        if let Some(entities) = sentence.entities() {
            line.add(Key::Entities, |out| {
                push_objects(out, entities, |entity, Chunk { words, kind }| {
                    entity.text("text", &text_of_entity(K::any(*sentence), words.clone()));
                    entity.text("label", kind);
                    entity.number("start", words.start);
                    entity.number("end", words.end);
                })
            });
        }
        line.add_if(Key::Stage, Some(batch.stage));
        line.add_if(Key::Model, batch.model.map(|id| id.to_string()));
        line.add_if(Key::Rechunked, K::is_rechunked(sentence).then_some(true));
        line.add_if(Key::Search, K::search(sentence));
        if [Key::Format, Key::Tagset, Key::Source].into_iter().any(|key| line.wants(key)) {
            let (lines, layout) = source(sentence, context);
            line.add_if(Key::Format, Some(layout.name));
            line.add_if(
                Key::Tagset,
                Some(batch.tag_set).filter(|&tag_set| tag_set != layout.tag_set),
            );
            line.add(Key::Source, |out| push_quoted(out, |out| push_escaped(out, &lines)));
        }
        if !batch.layout.has_lines() && (batch.layout.is_japanese() || batch.layout == &DOCUMENT) {
            line.add(Key::Written, |out| push_written(out, sentence));
        } else if let AnySentence::Words(words) = K::any(*sentence)
            && let Some((number, start, text)) = written_rows(&words)
        {
            line.add(Key::Written, |out| {
                push_object(out, |own| add_start(own, number, start, &text))
            });
        }
        line.add_if(Key::OpensDoc, document.is_some_and(|own| own.is_first).then_some(true));
        line.add_if(Key::Foreign, batch.is_foreign.then_some(true));
    });
    out.push(b'\n');
}

/// It keeps all its keys, since without them nothing would show what went wrong.
fn write_unparsed(out: &mut Vec<u8>, Quoted { sentence, cause, .. }: &Quoted<'_>) {
    push_object(out, |line| {
        line.value("version", VERSION);
        if let Some(document) = &sentence.document {
            push_document(line.key("doc"), document);
        }
        line.text("error", cause);
        line.text("format", sentence.layout.name);
        line.text("source", &sentence.text);
        if sentence.document.as_ref().is_some_and(|own| own.is_first) {
            line.value("opens_doc", true);
        }
    });
    out.push(b'\n');
}
