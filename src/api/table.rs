//! The rows that many texts give, as columns for the Python package. No tree is made.

#![allow(missing_docs, reason = "no part of the API")]

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::parts::TokenRef;
use super::prose::{Locator, parse_each};
use super::tree::{ranges, written};
use super::{Error, ErrorKind, Parser, Query};
use crate::format::Reads;
use crate::query::{Columns, Nodes};
use crate::sentence::{AnySentence, Chunk, each_kind};
use crate::stage::Wants;
use crate::tokenize::shortlist::Shortlist;

/// What each row is of.
pub enum Rows<'a> {
    Tokens,
    Entities,
    /// With columns as `--print` takes them.
    Matches(&'a Query, Option<&'a str>),
}

#[derive(Clone, Copy)]
pub enum Cell {
    /// Its place among the table's strings.
    Text(u32),
    Number(usize),
    Empty,
}

#[derive(Default)]
pub struct Table {
    pub titles: Vec<String>,
    /// Row after row.
    pub cells: Vec<Cell>,
    pub strings: Vec<String>,
    /// For each row, the index of its text.
    pub texts: Vec<usize>,
    places: FxHashMap<String, u32>,
}

const SENTENCE_TITLES: [&str; 2] = ["sentence", "sentence_start"];
const TOKEN_TITLES: [&str; 10] =
    ["index", "text", "lemma", "pos", "subpos", "unit", "head", "label", "start", "end"];
const ENTITY_TITLES: [&str; 4] = ["text", "label", "start", "end"];

/// One sentence, while its rows are being added.
struct Source<'a> {
    sentence: AnySentence<'a>,
    text: &'a str,
    /// In characters of its whole text.
    start: usize,
    line: u64,
}

impl Source<'_> {
    /// The characters of each token, and its bytes in the sentence.
    fn places(&self) -> Vec<(Range<usize>, Range<usize>)> {
        let (mut passed, mut chars) = (0, self.start);
        let mut reach = |byte: usize| {
            chars += self.text[std::mem::replace(&mut passed, byte)..byte].chars().count();
            chars
        };
        let bytes = each_kind!(AnySentence, self.sentence, own => ranges(&own));
        bytes.into_iter().map(|own| (reach(own.start)..reach(own.end), own)).collect()
    }
}

impl Table {
    fn push(&mut self, text: &str) {
        let place = self.places.get(text).copied().unwrap_or_else(|| {
            self.places.insert(text.into(), self.strings.len() as u32);
            self.strings.push(text.into());
            self.strings.len() as u32 - 1
        });
        self.cells.push(Cell::Text(place));
    }

    /// `own` has the cells of the row's sentence, once it has had a row.
    fn end_row(&mut self, source: &Source<'_>, own: &mut Option<[Cell; 2]>) {
        self.cells.extend(*own.get_or_insert_with(|| {
            self.strings.push(source.text.into());
            [Cell::Text(self.strings.len() as u32 - 1), Cell::Number(source.start)]
        }));
    }

    fn add_tokens(&mut self, source: &Source<'_>) {
        let (nodes, places, mut own) = (Nodes::new(source.sentence), source.places(), None);
        for unit in 0..nodes.len() {
            let label = match (source.sentence, nodes.labels(unit)) {
                (AnySentence::Bunsetsu(_), [_, kind]) => kind.unwrap_or("D"),
                (_, [label, _]) => label.unwrap_or("_"),
            };
            for index in nodes.tokens(unit) {
                let (token, chars) = (TokenRef::of(source.sentence, index, 0..0), &places[index].0);
                self.cells.push(Cell::Number(index));
                [token.text, token.lemma, token.pos, token.subpos]
                    .iter()
                    .for_each(|field| self.push(field));
                self.cells.extend([
                    Cell::Number(unit),
                    nodes.head(unit).map_or(Cell::Empty, Cell::Number),
                ]);
                self.push(label);
                self.cells.extend([chars.start, chars.end].map(Cell::Number));
                self.end_row(source, &mut own);
            }
        }
    }

    fn add_entities(&mut self, source: &Source<'_>) {
        let entities = each_kind!(AnySentence, source.sentence, own => Vec::from_iter(own.entities().into_iter().flatten()));
        let (places, mut own) =
            (if entities.is_empty() { Vec::new() } else { source.places() }, None);
        for Chunk { words, kind } in entities {
            let (first, last) = (&places[words.start], &places[words.end - 1]);
            self.push(&source.text[first.1.start..last.1.end]);
            self.push(kind);
            self.cells.extend([first.0.start, last.0.end].map(Cell::Number));
            self.end_row(source, &mut own);
        }
    }

    fn add_matches(
        &mut self,
        source: &Source<'_>,
        query: &Query,
        columns: &Columns,
    ) -> Result<(), Error> {
        let (nodes, mut own) = (Nodes::new(source.sentence), None);
        for found in query.find(&nodes)? {
            for (index, value) in columns.row(&nodes, &found).enumerate() {
                match &*columns.titles[index] {
                    "meta.line" => self.push(&source.line.to_string()),
                    _ => self.push(&value),
                }
            }
            self.end_row(source, &mut own);
        }
        Ok(())
    }
}

/// The user's, or the request's own, or else the form of each of its nodes.
fn columns_of(query: &Query, named: Option<&str>) -> Result<Columns, Error> {
    let all = query.query.names(0).join(",");
    Columns::new(named.or(query.columns()).unwrap_or(&all), &query.query).map_err(Error::usage)
}

/// A parser keeps its last, since one takes longer to make than a chunk of texts to search.
fn shortlist_for(query: &Query, parser: &Parser) -> Option<Arc<Shortlist>> {
    let required = query.query.required()?;
    let last = parser.shortlist.clone().filter(|last| last.required == required);
    Some(last.unwrap_or_else(|| Shortlist::new(required).into())).inspect(|own| own.put_to_use())
}

/// An error comes with the index of its text, if it has one. `goes_on` is asked after each sentence.
pub fn table_of(
    parser: &mut Parser,
    texts: &[&str],
    rows: &Rows<'_>,
    skips_bad: bool,
    goes_on: impl FnMut() -> bool,
) -> Result<Table, (Option<usize>, Error)> {
    let (mut table, mut wants, mut columns) = (Table::default(), parser.wants.clone(), None);
    wants.entities = matches!(rows, Rows::Entities);
    table.titles = match rows {
        Rows::Tokens => TOKEN_TITLES.map(String::from).into(),
        Rows::Entities => ENTITY_TITLES.map(String::from).into(),
        Rows::Matches(query, named) => {
            let (own, mut needs) =
                (columns_of(query, *named).map_err(|error| (None, error))?, query.query.needs);
            own.add_needs(&mut needs);
            let search = Wants::for_search(needs);
            let links = if parser.format == Some(Reads::Text) { search.links } else { wants.links };
            wants = Wants {
                links,
                cases: search.cases,
                arguments: search.arguments,
                entities: search.entities,
                ..wants
            };
            columns.insert((query, own)).1.titles.clone()
        }
    };
    table.titles.extend(SENTENCE_TITLES.map(String::from));
    let usual = std::mem::replace(&mut parser.wants, wants);
    parser.settings.shortlist = columns.as_ref().and_then(|own| shortlist_for(own.0, parser));
    let parsed = parse_each(parser, texts, goes_on);
    (parser.wants, parser.shortlist) = (usual, parser.settings.shortlist.take());
    for (index, (parsed, text)) in parsed.into_iter().zip(texts).enumerate() {
        let mut locator = Locator::new(text);
        for result in parsed.sentences {
            let added = result.and_then(|own| {
                let (sentence, line) = (own.sentence(), own.line() - parsed.lines_before);
                let text = &each_kind!(AnySentence, sentence, own => written(&own));
                let start = locator.find(sentence, line).map_or(0, |offset| offset.chars);
                let source = Source { sentence, text, start, line };
                match (&columns, rows) {
                    (Some((query, columns)), _) => table.add_matches(&source, query, columns)?,
                    (_, Rows::Entities) => table.add_entities(&source),
                    _ => table.add_tokens(&source),
                }
                Ok(())
            });
            match added {
                Err(error) if !(skips_bad && error.kind() == ErrorKind::Sentence) => {
                    return Err((Some(index), error));
                }
                _ => {}
            }
        }
        table.texts.resize(table.cells.len() / table.titles.len(), index);
    }
    Ok(table)
}
