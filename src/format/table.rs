//! The table of formats. `--from`, `--to`, their help and detection are all made from it.

use std::sync::LazyLock;

use super::columns::{conll, conll_rows, conll2000, dialects};
use super::definition::{Format, Reader, Reads, Writer};
use super::drawing::{dot, html, tree};
use super::japanese::{cabocha, knp, kyoto, lattice, mecab_tokens};
use super::{documents, jsonl, plain, running_text};
use crate::sentence::Layout;

/// Where a line fits the layouts of several, the first of them is chosen.
pub static FORMATS: &[&Format] = &[
    &lattice::CABOCHA,
    &lattice::MECAB,
    &cabocha::STRICT,
    &cabocha::XML,
    &knp::KNP,
    &knp::JUMAN,
    &kyoto::KYOTO,
    &conll::CONLLU,
    &conll::CONLLX,
    &conll2000::CONLL2000,
    &plain::TEXT,
    &documents::JSON,
    &documents::CSV,
    &documents::TSV,
    &documents::XLSX,
    &documents::WET,
    &documents::WIKI,
    &documents::AOZORA,
    &documents::MARKDOWN,
    &documents::SUBTITLES,
    &plain::HORIZONTAL,
    &plain::VERTICAL,
    &tree::TREE,
    &dot::DOT,
    &html::HTML,
    &jsonl::write::JSONL,
    &STREAM,
    &GRAPH,
];

/// A stream holds whole batches, so `frame` reads and writes it.
pub static STREAM: Format = Format {
    name: "stream",
    reader: Some(Reader::new("The binary stream that a stage writes", Reads::Stream)),
    writer: Some(Writer::new("The binary stream that the next stage reads", |_, _| ())),
};

static GRAPH: Format = Format {
    name: "graph",
    reader: Some(Reader::new("Ready graphs as JSON lines, for sem-parse alone", Reads::Graphs)),
    writer: None,
};

/// What a bad sentence is taken to be in, where nothing tells.
pub static DEFAULT_LAYOUT: &Layout = &mecab_tokens::JUMAN;

/// Each layout once, in the order of the table.
static LAYOUTS: LazyLock<Vec<&'static Layout>> = LazyLock::new(|| {
    let mut layouts = Vec::new();
    for format in FORMATS {
        if let Some(Reader { reads: Reads::Tokens(read), .. }) = format.reader {
            layouts.extend(Vec::from_iter(
                read.iter().copied().filter(|layout| !layouts.contains(layout)),
            ));
        }
    }
    layouts
});

pub static JAPANESE_LAYOUTS: LazyLock<Vec<&Layout>> =
    LazyLock::new(|| LAYOUTS.iter().copied().filter(|layout| layout.is_japanese()).collect());

pub static CONLL_LAYOUTS: &[&Layout] = &[&conll_rows::LAYOUT];

pub fn layout_named(name: &str) -> Option<&'static Layout> {
    LAYOUTS
        .iter()
        .chain(&running_text::LAYOUTS)
        .copied()
        .find(|layout| layout.name == name)
        .or_else(|| dialects::named(name))
}

/// The writer of the format that a layout belongs to. Tokens that lack bunsetsu get one that does
/// without them, if there is one.
pub fn own_writer(layout: &'static Layout, lacks_bunsetsu: bool) -> &'static Writer {
    let writers = FORMATS.iter().filter_map(|format| format.writer.as_ref());
    let layout = if layout.columns.is_some() { &conll_rows::LAYOUT } else { layout.lined() };
    let own = writers.filter(|writer| writer.own_layouts.contains(&layout));
    own.min_by_key(|writer| lacks_bunsetsu && writer.needs_bunsetsu)
        .expect("each layout has a writer")
}
