//! Reads a JSON line, and checks that its parts agree.

use std::collections::BTreeMap;

use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use super::line::{JsonUnit, Line, UnparsedLine, VERSION};
use super::lists::{self, MISMATCH};
use super::{arguments, written};
use crate::error::{Error, Place, excerpt};
use crate::format::read::read_text;
use crate::format::running_text::JAPANESE;
use crate::format::table::layout_named;
use crate::format::{given_graph, named_links};
use crate::sentence::{
    AnyBatch, Batch, Bunsetsu, CaseLabel, Chunk, Counting, Kind, Layout, Link, ModelId, Proof,
    Stage, TagSet, Tags, Task, Unit, Unparsed, WordLink, Words, each_kind, is_entity_kind,
    label_number,
};

use crate::term::WordTree;

const UNCOVERED: &str = "`units` must cover the tokens in order, from `start` 0";

/// Whether a line of JSON is one of ours, though perhaps a damaged one or one of a later version.
pub fn is_own_line(line: &[u8]) -> bool {
    let has = |key: &str| memchr::memmem::find(line, format!("\"{key}\":").as_bytes()).is_some();
    let is_of_sentence =
        has("units") || has("stage") || has("surface") || (has("error") && has("format"));
    let is_bare =
        || serde_json::from_slice(line).is_ok_and(|keys: BTreeMap<String, u32>| keys.len() == 1);
    (has("version") && (is_of_sentence || is_bare()))
        || (has("units") && has("stage") && has("source"))
}

#[derive(Deserialize)]
struct SurfaceOnly {
    surface: String,
}

/// The sentence that an earlier stage marked as unparsed, if the line is of one.
pub fn read_unparsed(line: &[u8], place: Place) -> Option<Unparsed> {
    let line: UnparsedLine = serde_json::from_slice(line).ok()?;
    let layout = layout_named(&line.format).filter(|_| line.version == VERSION)?;
    let document = line.doc.map(|doc| doc.of_sentence(line.opens_doc, Counting::ByLine));
    Some(Unparsed { place, layout, text: line.source, cause: line.error, document })
}

fn parse(bytes: &[u8]) -> Result<Line<SurfaceOnly>, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let parsed = serde_json::from_slice::<Line<SurfaceOnly>>(bytes);
    let version = match &parsed {
        Ok(line) => line.version,
        Err(_) => serde_json::from_slice(bytes).map_or(VERSION, |line: Versioned| line.version),
    };
    if version != VERSION {
        return Err(format!("this line has version {version}, not {VERSION}; upgrade kakari"));
    }
    parsed.map_err(|error| {
        format!("not a sentence as `--to jsonl` writes it: {}", json_fault(&error))
    })
}

/// The cause without its line number, which is always 1.
pub fn json_fault(error: &serde_json::Error) -> String {
    error.to_string().replace(" at line 1 column", " at column")
}

/// What all the sentences of a batch share.
#[derive(Clone, Copy, PartialEq)]
pub struct Shared {
    pub layout: &'static Layout,
    tag_set: TagSet,
    stage: Stage,
    model: Option<ModelId>,
    rechunked: bool,
    listed: Option<Task>,
    /// A batch of words has links for all of them or for none.
    has_word_links: bool,
    has_entities: bool,
    has_arguments: bool,
    has_document: bool,
    is_foreign: bool,
}

pub struct ParsedLine {
    line: Line<SurfaceOnly>,
    pub shared: Shared,
}

impl ParsedLine {
    pub fn new(bytes: &[u8]) -> Result<Self, String> {
        let line = parse(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))?;
        let layout = layout_named(&line.format).filter(|layout| layout.has_lines());
        let layout =
            layout.ok_or_else(|| format!("no `format` is named {}", excerpt(&line.format)))?;
        let model = line.model.as_deref().map(|id| u32::from_str_radix(id, 16).map(ModelId));
        let shared = Shared {
            layout: if line.written.is_some() && layout == JAPANESE.lined() {
                &JAPANESE
            } else {
                layout
            },
            tag_set: line
                .tagset
                .filter(|&tag_set| layout.can_have(tag_set))
                .unwrap_or(layout.tag_set),
            stage: line.stage,
            model: model.transpose().map_err(|_| "`model` is not a model's id")?,
            rechunked: line.rechunked,
            listed: lists::task_of(&line.nbest),
            has_document: line.doc.is_some(),
            is_foreign: line.foreign,
            has_entities: line.entities.is_some(),
            has_arguments: line.units.iter().any(|unit| unit.arguments.is_some()),
            has_word_links: !layout.is_japanese() && !line.units.is_empty(),
        };
        Ok(Self { line, shared })
    }

    /// Appends the sentence, which is on line `number`, to a batch of those that share what it does.
    pub fn append_to(&self, batch: &mut AnyBatch, number: u64) -> Result<(), String> {
        let count = batch.len();
        self.append(batch, number).inspect_err(|_| batch.truncate(count))
    }

    fn read_source(&self, any: &mut AnyBatch, number: u64) -> Result<(), String> {
        let (line, index) = (&self.line, any.len());
        read_text(any, line.source.as_bytes(), 1).map_err(|error| match error {
            Error::Data { place, cause } => {
                format!("line {} of `source`: {cause}", place.line.unwrap_or(1))
            }
            other => other.to_string(),
        })?;
        if any.len() != index + 1 {
            return Err("`source` must hold exactly one sentence".into());
        }
        each_kind!(AnyBatch, any, batch => batch.extents[index].line = number);
        Ok(())
    }

    fn append(&self, any: &mut AnyBatch, number: u64) -> Result<(), String> {
        let (Self { line, shared }, index) = (self, any.len());
        match (&mut *any, line.written.as_ref().filter(|_| !shared.layout.has_lines())) {
            (AnyBatch::Bunsetsu(batch), Some(written)) => {
                let mut lined = AnyBatch::new(&batch.origin, shared.layout.lined());
                self.read_source(&mut lined, number)?;
                if let AnyBatch::Bunsetsu(lined) = lined {
                    written::append(batch, &lined.sentence(0), written)?;
                }
            }
            (any, _) => self.read_source(any, number)?,
        }
        each_kind!(AnyBatch, &mut *any, batch => (batch.tag_set, batch.stage, batch.model) = (shared.tag_set, shared.stage, shared.model));
        let is_in_record = line.written.as_ref().is_some_and(|written| written.in_record);
        let counting = if is_in_record { Counting::FromStart } else { Counting::ByLine };
        each_kind!(AnyBatch, &mut *any, batch => {
            batch.documents.extend(line.doc.as_ref().map(|doc| doc.of_sentence(line.opens_doc, counting)));
            batch.is_foreign = line.foreign;
        });
        lists::read_list(any, &line.nbest)?;
        match any {
            AnyBatch::Bunsetsu(batch) => self.add_bunsetsu(batch, index)?,
            AnyBatch::Words(batch) => self.add_words(batch, index)?,
            AnyBatch::Tags(batch) => self.check_tags(batch, index)?,
        }
        each_kind!(AnyBatch, &mut *any, batch => self.add_entities(batch, index))?;
        let composed = |surface: &str| surface.nfc().collect::<String>();
        let listed = line.tokens.iter().map(|token| composed(&token.surface));
        if !line.tokens.is_empty()
            && !any.sentence(index).surfaces().iter().map(|surface| composed(surface)).eq(listed)
        {
            return Err(
                "`tokens` differ from `source`, which is what is parsed; edit `source`".into()
            );
        }
        Ok(())
    }

    fn add_entities<K: Kind>(&self, batch: &mut Batch<K>, index: usize) -> Result<(), String> {
        let Some(listed) = &self.line.entities else { return Ok(()) };
        let (tokens, mut end) = (batch.sentence(index).token_range(), 0);
        let entities = batch.entities.get_or_insert_default();
        for entity in listed {
            let (words, kind) = (usize::from(entity.start)..usize::from(entity.end), &entity.label);
            if words.start < end
                || words.is_empty()
                || words.end > tokens.len()
                || !is_entity_kind(kind)
            {
                return Err("`entities` must be runs of the tokens, in order, each with a `label` of one word".into());
            }
            end = words.end;
            entities.push(tokens.start, Chunk { words, kind });
        }
        Ok(())
    }

    fn add_bunsetsu(&self, batch: &mut Batch<Bunsetsu>, index: usize) -> Result<(), String> {
        let (line, trees) = (&self.line, &mut batch.analysis.trees);
        for unit in &line.units {
            let case = |name| {
                CaseLabel::named(name)
                    .ok_or_else(|| format!("{} is not a case label", excerpt(name)))
            };
            let link = Link::new(
                unit.head.map(|head| head as usize),
                unit.kind.unwrap_or_default(),
                unit.score,
            );
            trees.links.push(link.with_case(unit.label.as_deref().map(case).transpose()?));
            trees.units.push(Unit {
                start: unit.start,
                head_word: unit.head_word.saturating_sub(unit.start),
                function_word: unit.function_word.saturating_sub(unit.start),
            });
        }
        if let Some(name) = line.search.as_deref().filter(|_| !line.units.is_empty()) {
            let proof =
                Proof::named(name).ok_or("`search` is not optimal, unproven or infeasible")?;
            let root = trees.links.len() - 1;
            trees.links[root] = trees.links[root].with_proof(Some(proof));
        }
        trees.ends[index] = trees.units.len() as u32;
        batch.analysis.rechunked = line.rechunked;
        if self.shared.has_arguments {
            batch
                .arguments
                .get_or_insert_default()
                .push(index, arguments::of_bunsetsu(&line.units)?);
        }

        let sentence = batch.sentence(index);
        let ends_agree =
            |(at, unit): (usize, &JsonUnit)| unit.end as usize == sentence.tokens_of(at).end;
        check(
            sentence.has_fitting_list(),
            sentence.has_fitting_units() && line.units.iter().enumerate().all(ends_agree),
        )
    }

    fn add_words(&self, batch: &mut Batch<Words>, index: usize) -> Result<(), String> {
        let (units, Words { labels, links, .. }) = (&self.line.units, &mut batch.analysis);
        for unit in units {
            let label = unit
                .label
                .as_deref()
                .filter(|label| !label.is_empty() && !label.contains(char::is_control));
            let label = label_number(labels, label.unwrap_or("_"));
            links.push(match (unit.head, unit.guess) {
                (Some(head), _) => WordLink::to_word(head as usize, label, unit.score),
                _ if unit.root => WordLink::root(label, unit.score),
                (None, Some(guess)) => {
                    WordLink::to_word(guess as usize, label, unit.score).as_guess()
                }
                (None, None) => WordLink::OPEN,
            });
        }
        if self.shared.has_arguments && units.len() == batch.sentence(index).len() {
            let mut all = batch.arguments.take().unwrap_or_default();
            let sentence = batch.sentence(index);
            let of_tree = || WordTree::new(sentence, named_links(&sentence)).links_as_graph();
            all.push(index, given_graph(&sentence).unwrap_or_else(of_tree));
            batch.arguments = Some(all);
        }
        let sentence = batch.sentence(index);
        let is_one_word_each = units.len() == sentence.len()
            && units.iter().zip(0..).all(|(unit, word)| (unit.start, unit.end) == (word, word + 1));
        check(
            sentence.has_fitting_list() && sentence.has_fitting_tag_list(),
            is_one_word_each || (units.is_empty() && batch.stage == Stage::Read),
        )
    }

    fn check_tags(&self, batch: &Batch<Tags>, index: usize) -> Result<(), String> {
        check(
            batch.sentence(index).has_fitting_tag_list(),
            self.line.units.is_empty() && batch.stage == Stage::Read,
        )
    }
}

fn check(list_fits: bool, units_fit: bool) -> Result<(), String> {
    match (list_fits, units_fit) {
        (false, _) => Err(MISMATCH.into()),
        (_, false) => Err(UNCOVERED.into()),
        _ => Ok(()),
    }
}
