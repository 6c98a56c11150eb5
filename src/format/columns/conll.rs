//! CoNLL-U and CoNLL-X: a row for each word, and a blank line after each sentence.

use super::conll_rows::{
    DEPREL, DEPS, Dialect, HEAD, LAYOUT, MISC, columns, given_links, push_links, push_row,
};
use super::deps::{deps_of, given_graph};
use super::dialects::is_unnumbered_row;
use super::morphemes::write_morphemes;
use super::new_rows::{is_among_plain_japanese, write_new_rows};
use crate::format::bytes::numbers::is_number;
use crate::format::bytes::print::push_line;
use crate::format::bytes::split::Positions;
use crate::format::definition::{Claim, DocumentComments, Format, Reader, Reads, Writer};
use crate::format::entities::mark_conllu;
use crate::format::unparsed::{self, Quoted};
use crate::sentence::{Head, NamedLink, Sentence, Span, Stage, Tags, WordLink, Words};

pub static CONLLU: Format = Format {
    name: "conllu",
    reader: Some(Reader {
        claim: Claim::Firm(is_row),
        ..Reader::new("CoNLL-U, or CoNLL-U Plus", Reads::Tokens(&[&LAYOUT]))
    }),
    writer: Some(Writer {
        bunsetsu: Some(|out, sentence, _| write_morphemes(out, sentence, None, Dialect::U)),
        words: Some(|out, sentence, _| {
            write_words(out, sentence, new_links(sentence).as_deref(), Dialect::U)
        }),
        tags: Some(|out, sentence, _| write_tags(out, sentence, Dialect::U)),
        takes_bare_words: true,
        copies_lines: |batch| batch.layout() == &LAYOUT,
        own_layouts: &[&LAYOUT],
        entities: Some(mark_conllu),
        documents: DocumentComments::WithStarts,
        ..Writer::new("CoNLL-U: a tree of words", |out, sentence| {
            write_unparsed(out, sentence, Dialect::U)
        })
    }),
};

pub static CONLLX: Format = Format {
    name: "conllx",
    reader: Some(Reader::new(
        "CoNLL-X, even cut short; CoNLL-2009, CoreNLP's columns or MaltTab",
        Reads::Tokens(&[&LAYOUT]),
    )),
    writer: Some(Writer {
        bunsetsu: Some(|out, sentence, _| write_morphemes(out, sentence, None, Dialect::X)),
        words: Some(|out, sentence, _| {
            write_words(out, sentence, new_links(sentence).as_deref(), Dialect::X)
        }),
        tags: Some(|out, sentence, _| write_tags(out, sentence, Dialect::X)),
        takes_bare_words: true,
        copies_lines: |batch| batch.layout() == &LAYOUT,
        ..Writer::new("CoNLL-X: the same without comments", |out, sentence| {
            write_unparsed(out, sentence, Dialect::X)
        })
    }),
};

/// Whether a file's first line that is not a comment is a row, even a broken one.
fn is_row(line: &str, is_japanese_token: bool) -> bool {
    let is_id = |id: &str| id.starts_with(|c: char| c.is_ascii_digit()) && id.is_ascii();
    let columns = line.split('\t').count();
    let is_numbered = line.split('\t').next().is_some_and(is_id);
    (is_numbered && columns >= 10)
        || (!is_japanese_token && ((is_numbered && columns >= 4) || is_unnumbered_row(line)))
}

/// UD's tools want a tree, and its scorer wants every character, so the words hang on the first.
fn write_unparsed(out: &mut Vec<u8>, quoted: &Quoted<'_>, dialect: Dialect) {
    // DEPS must be filled in all of a file's sentences or in none, and a parse of words fills it.
    let has_deps = dialect == Dialect::U && !quoted.sentence.layout.is_japanese();
    let Quoted { words, id, .. } = quoted;
    let mut rows = format!("# sent_id = {id}\n# text = {}\n", words.join(" "));
    for (word, number) in words.iter().zip(1..) {
        let (head, label) = if number == 1 { (0, "root") } else { (1, "dep") };
        let deps = if has_deps { format!("{head}:{label}") } else { "_".into() };
        rows += &format!("{number}\t{word}\t_\tX\t_\t_\t{head}\t{label}\t{deps}\t_\n");
    }
    unparsed::write_above(out, quoted, &rows);
}

/// The links that have been decided, or if there are none, those that the sentence came with.
pub fn named_links<'a>(sentence: &Sentence<'a, Words>) -> Vec<NamedLink<'a>> {
    match sentence.links() {
        [] => given_links(sentence),
        links => sentence.named_links(links, WordLink::head),
    }
}

/// The sentence's links, unless they are still those that it came with.
fn new_links<'a>(sentence: &Sentence<'a, Words>) -> Option<Vec<NamedLink<'a>>> {
    let links = (!sentence.links().is_empty()).then(|| named_links(sentence))?;
    (sentence.batch.stage != Stage::Read || links != given_links(sentence)).then_some(links)
}

/// The root, if the links are a whole tree.
fn root_of(links: Option<&[NamedLink<'_>]>) -> Option<usize> {
    let links = links.filter(|links| links.iter().all(|link| link.head != Head::Unknown))?;
    links.iter().position(|link| link.head == Head::Root)
}

/// Writes a sentence with `links`, or without them, with its own.
pub fn write_words(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Words>,
    links: Option<&[NamedLink<'_>]>,
    dialect: Dialect,
) {
    if sentence.batch.layout.has_lines() {
        rewrite_rows(out, sentence, links, dialect == Dialect::U);
    } else {
        write_new_rows(out, sentence, (links, root_of(links).is_some()), dialect == Dialect::U);
    }
    out.push(b'\n');
}

/// Whether `--keep-links` has kept the links that the sentence came with: only those have no score.
fn is_kept(sentence: &Sentence<'_, Words>) -> bool {
    let is_kept = |(given, link): (NamedLink<'_>, &WordLink)| {
        given.head == Head::Unknown || (link.score == 0.0 && link.head() == given.word())
    };
    sentence.links().iter().any(|link| link.score == 0.0)
        && given_links(sentence).into_iter().zip(sentence.links()).all(is_kept)
}

fn rewrite_rows(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_, Words>,
    links: Option<&[NamedLink<'_>]>,
    is_conllu: bool,
) {
    let (text, mut start) = (&sentence.batch.text, sentence.span().start as usize);
    let bytes = |span: Span| &text.as_bytes()[span.range()];
    // The old enhanced graph would contradict a new tree, and a file with empty nodes must have one
    // throughout. So DEPS repeats the new tree, where a comment shows that the file is CoNLL-U.
    let root = root_of(links).filter(|_| !is_among_plain_japanese(sentence)).filter(|_| {
        let has_comment = bytes(sentence.span()).trim_ascii_start().starts_with(b"#");
        is_conllu && (has_comment || sentence.batch.arguments.is_some())
    });
    let mut new_links = links.unwrap_or_default().iter().copied();
    let graph = root.and(links).and_then(|links| deps_of(sentence, links));
    let keeps_graph = sentence.batch.stage == Stage::Complete
        && is_kept(sentence)
        && (graph.is_none() || given_graph(sentence) == sentence.arguments());
    let mut graph = graph.iter().flatten().filter(|_| !keeps_graph);
    for end in Positions::new(text, sentence.span(), b'\n') {
        let line = Span::new(std::mem::replace(&mut start, end + 1), end);
        if bytes(line).starts_with(b"#") {
            if is_conllu {
                push_line(out, line.of(text));
            }
            continue;
        }
        let line = Span { end: line.start + bytes(line).trim_ascii_end().len() as u32, ..line };
        let Some(row) = columns(text, line) else { continue };
        let is_word = is_number(bytes(row[0]));
        if !is_word && !is_conllu {
            continue;
        }
        let (mut deps, mut misc) = (bytes(row[DEPS]), bytes(row[MISC]));
        // CoNLL-X has a projective head and its label where CoNLL-U has DEPS and MISC.
        let has_projective_head = is_number(deps);
        let stays = keeps_graph
            && deps != b"_"
            && !has_projective_head
            && is_conllu
            && (!is_word || bytes(row[HEAD]) != b"_");
        if (links.is_some() && !stays) || has_projective_head == is_conllu {
            deps = b"_";
            if has_projective_head || !is_conllu {
                misc = b"_";
            }
        }
        let link = if is_word { new_links.next() } else { None };
        let on_root = |root| {
            bytes(row[0])
                .contains(&b'.')
                .then_some(NamedLink { head: Head::Word(root), label: "dep" })
        };
        let mut enhanced = root.filter(|_| !stays).and_then(|root| link.or_else(|| on_root(root)));
        if let Some(own) = link.and_then(|_| graph.next()) {
            (deps, enhanced) = (own.as_bytes(), None);
        }
        out.extend_from_slice(bytes(Span { end: row[HEAD].start, ..line }));
        push_links(out, [bytes(row[HEAD]), bytes(row[DEPREL]), deps, misc], link, enhanced);
    }
}

/// Writes columns as rows, with the chunk tag in MISC if there is room for it.
fn write_tags(out: &mut Vec<u8>, sentence: &Sentence<'_, Tags>, dialect: Dialect) {
    for (token, number) in sentence.tokens().iter().zip(1_u32..) {
        let [word, pos, chunk] =
            [token.word, token.pos, token.chunk].map(|field| sentence.value(field));
        let has_chunk = dialect == Dialect::U && !chunk.is_empty();
        let misc = if has_chunk { format!("Chunk={chunk}") } else { "_".into() };
        push_row(
            out,
            [&number.to_string(), word, "_", "_", pos, "_", "_", "_", "_", &misc],
            None,
            false,
        );
    }
    out.push(b'\n');
}
