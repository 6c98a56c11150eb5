//! Reads a JSON line, and checks that its parts agree.

use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use super::{JsonUnit, Line, Unparsed, VERSION, lists};
use crate::error::{Error, Place, Result, excerpt};
use crate::format::{read_text, surfaces};
use crate::sentence::{Batch, CaseLabel, Link, ModelId, Proof, Source, Unit, label_number};

#[derive(Deserialize)]
struct SurfaceOnly {
    surface: String,
}

impl JsonUnit {
    fn link(&self, batch: &mut Batch) -> std::result::Result<Link, String> {
        let (head, score) = (self.head.map(|head| head as usize), self.score);
        if batch.source != Source::Conll {
            let case = |name| {
                CaseLabel::named(name)
                    .ok_or_else(|| format!("{} is not a case label", excerpt(name)))
            };
            let case = self.label.as_deref().map(case).transpose()?;
            return Ok(Link::new(head, self.kind.unwrap_or_default(), score).with_case(case));
        }
        let label = self
            .label
            .as_deref()
            .filter(|label| !label.is_empty() && !label.contains(char::is_control));
        let label = label_number(&mut batch.labels, label.unwrap_or("_"));
        Ok(match (head, self.guess) {
            (Some(head), _) => Link::to_word(head, label, score),
            _ if self.root => Link::root(label, score),
            (None, Some(guess)) => Link::to_word(guess as usize, label, score).as_guess(),
            (None, None) => Link::OPEN,
        })
    }
}

pub fn read_unparsed(line: &[u8]) -> Option<(String, String, Source)> {
    let line: Unparsed = serde_json::from_slice(line).ok()?;
    (line.version == VERSION).then_some((line.error, line.source, line.format))
}

/// Whether a line is JSON rather than the token `{"`.
pub fn is_json_line(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    let body = line.strip_prefix(b"{").unwrap_or_default().trim_ascii_start();
    body.starts_with(b"\"") && !line.contains(&b'\t') && body.windows(2).any(|w| w == b"\":")
}

/// Appends the sentence on line `number`. Returns `false`, having done nothing, if it belongs in
/// a batch of its own because its format, stage or model differs from this one's.
pub fn read_line(batch: &mut Batch, bytes: &[u8], number: u64) -> Result<bool> {
    let place = Place::line(&batch.origin, number);
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let line = parse(bytes).map_err(|cause| place.clone().error(cause))?;
    let model = line.model.as_deref().map(|id| u32::from_str_radix(id, 16).map(ModelId));
    let model =
        model.transpose().map_err(|_| place.clone().error("`model` is not a model's id"))?;
    let kind = (line.format, line.stage, model, line.rechunked, lists::task_of(&line.nbest));
    if batch.is_empty() {
        (batch.source, batch.stage, batch.model, batch.rechunked, batch.lists.task) = kind;
    } else if kind != (batch.source, batch.stage, batch.model, batch.rechunked, batch.lists.task) {
        return Ok(false);
    }
    let count = batch.len();
    append(batch, &line, number).map(|()| true).map_err(|cause| {
        batch.truncate(count);
        place.error(cause)
    })
}

fn parse(bytes: &[u8]) -> std::result::Result<Line<SurfaceOnly>, String> {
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

fn append(
    batch: &mut Batch,
    line: &Line<SurfaceOnly>,
    number: u64,
) -> std::result::Result<(), String> {
    let index = batch.len();
    read_text(batch, line.source.as_bytes(), 1).map_err(|error| match error {
        Error::Data { place, cause } => {
            format!("line {} of `source`: {cause}", place.line.unwrap_or(1))
        }
        other => other.to_string(),
    })?;
    if batch.len() != index + 1 {
        return Err("`source` must hold exactly one sentence".into());
    }
    for unit in &line.units {
        batch.units.push(Unit {
            start: unit.start,
            head_word: unit.head_word.saturating_sub(unit.start),
            function_word: unit.function_word.saturating_sub(unit.start),
        });
        let link = unit.link(batch)?;
        batch.links.push(link);
    }
    if let Some(name) =
        line.search.as_deref().filter(|_| !line.units.is_empty() && batch.source != Source::Conll)
    {
        let proof = Proof::named(name).ok_or("`search` is not optimal, unproven or infeasible")?;
        let root = batch.links.len() - 1;
        batch.links[root] = batch.links[root].with_proof(Some(proof));
    }
    batch.extents[index].units_end = batch.units.len() as u32;
    batch.extents[index].line = number;

    lists::read_list(batch, &line.nbest)?;

    let sentence = batch.sentence(index);
    if !sentence.has_fitting_list() {
        return Err("each analysis of `nbest` must have one value for each unit or token, and heads within the sentence".into());
    }
    let ends_agree =
        |(at, unit): (usize, &JsonUnit)| unit.end as usize == sentence.tokens_of(at).end;
    if !sentence.is_consistent() || !line.units.iter().enumerate().all(ends_agree) {
        return Err("`units` must cover the tokens in order, from `start` 0".into());
    }
    let listed = line.tokens.iter().map(|token| token.surface.nfc().collect::<String>());
    if !line.tokens.is_empty()
        && !surfaces(&sentence).map(|surface| surface.nfc().collect::<String>()).eq(listed)
    {
        return Err("`tokens` differ from `source`, which is what is parsed; edit `source`".into());
    }
    Ok(())
}
