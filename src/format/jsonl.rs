//! JSON lines: what a stream holds, one sentence a line.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::json_lists::{self, JsonAnalysis};
use super::read::read_text;
use super::token::{Token, plain_text, surfaces, unit_texts};
use super::{own_format, write_sentence};
use crate::error::{Error, Place, Result, excerpt};
use crate::sentence::{
    Batch, CaseLabel, Fields, Link, LinkType, ModelId, Proof, Sentence, Source, Stage, Unit,
    label_number,
};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Line<T> {
    version: u32,
    #[serde(default)]
    text: String,
    #[serde(default = "Vec::new")]
    tokens: Vec<T>,
    units: Vec<JsonUnit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    nbest: Vec<JsonAnalysis>,
    stage: Stage,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    model: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    rechunked: bool,
    /// How `sem-parse` ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    search: Option<String>,
    format: Source,
    source: String,
}

#[derive(Deserialize)]
struct SurfaceOnly {
    surface: String,
}

#[derive(Serialize, Deserialize)]
struct JsonUnit {
    #[serde(default)]
    text: String,
    start: u32,
    end: u32,
    head_word: u32,
    function_word: u32,
    head: Option<u32>,
    /// A bunsetsu's link has a type, and perhaps a case label. A word's has a label.
    #[serde(rename = "type", default, skip_serializing_if = "Option::is_none")]
    kind: Option<LinkType>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    root: bool,
    /// The head that the first pass was not sure of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    guess: Option<u32>,
    score: f32,
    /// Not read back: made again from the tokens, so that a saved line outlives its feature set.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    atoms: Option<Atoms>,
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

#[derive(Serialize)]
#[serde(untagged)]
enum JsonToken<'a> {
    Japanese(Token<'a>),
    Word { surface: &'a str, lemma: &'a str, upos: &'a str, xpos: &'a str, feats: &'a str },
    Columns { surface: &'a str, pos: &'a str, chunk: Option<&'a str> },
}

impl<'a> JsonToken<'a> {
    fn new(batch: &'a Batch, fields: &Fields) -> Self {
        let columns =
            [fields.surface, fields.lemma, fields.pos, fields.subpos, fields.conjugation_form];
        let [surface, lemma, upos, xpos, feats] = columns.map(|span| span.of(&batch.text));
        match batch.source {
            Source::Conll => Self::Word { surface, lemma, upos, xpos, feats },
            Source::Columns => Self::Columns {
                surface,
                pos: xpos,
                chunk: Some(fields.rest.of(&batch.text)).filter(|tag| !tag.is_empty()),
            },
            _ => Self::Japanese(Token::new(batch, fields)),
        }
    }
}

struct Atoms {
    values: Vec<u32>,
    names: Option<&'static [&'static str]>,
}

impl Serialize for Atoms {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        match self.names {
            Some(names) => serializer.collect_map(names.iter().zip(&self.values)),
            None => self.values.serialize(serializer),
        }
    }
}

fn json_units(sentence: &Sentence<'_>, names: Option<&'static [&'static str]>) -> Vec<JsonUnit> {
    let batch = sentence.batch;
    let width = batch.atoms.len() / batch.units.len().max(1);
    let json_unit = |(index, text)| {
        let (unit, link): (Unit, Link) = (sentence.units()[index], sentence.links()[index]);
        let values = &batch.atoms[(sentence.unit_range().start + index) * width..][..width];
        JsonUnit {
            text,
            start: unit.start,
            end: sentence.tokens_of(index).end as u32,
            head_word: sentence.head_word(index) as u32,
            function_word: sentence.function_word(index) as u32,
            head: link.head().map(|head| head as u32),
            kind: (batch.source != Source::Conll).then(|| link.kind()),
            label: match batch.source {
                Source::Conll if !link.is_root() && link.head_or_guess().is_none() => None,
                Source::Conll => batch.labels.get(link.label() as usize).cloned(),
                _ => link.case().map(|label| label.to_string()),
            },
            root: link.is_root(),
            guess: link.head_or_guess().filter(|_| link.is_open()).map(|head| head as u32),
            score: link.score,
            atoms: (batch.stage == Stage::Featurized && width > 0)
                .then(|| Atoms { values: values.to_vec(), names }),
        }
    };
    unit_texts(sentence).into_iter().enumerate().map(json_unit).collect()
}

pub fn write(
    out: &mut Vec<u8>,
    sentence: &Sentence<'_>,
    atom_names: Option<&'static [&'static str]>,
) -> Result<()> {
    let batch = sentence.batch;
    // A finished parse replaces the input's links, so that no answer leaks into a result.
    let is_finished = batch.stage == Stage::Complete;
    let source = if is_finished {
        let mut rewritten = Vec::new();
        write_sentence(&mut rewritten, sentence, own_format(sentence))?;
        String::from_utf8_lossy(&rewritten).into_owned()
    } else {
        sentence.span().of(&batch.text).into()
    };
    let line = Line {
        version: VERSION,
        text: plain_text(sentence),
        tokens: sentence.fields().iter().map(|fields| JsonToken::new(batch, fields)).collect(),
        units: json_units(sentence, atom_names),
        nbest: json_lists::write_list(sentence),
        stage: batch.stage,
        model: batch.model.map(|id| id.to_string()),
        rechunked: batch.rechunked && !is_finished,
        search: sentence
            .links()
            .last()
            .filter(|_| batch.source != Source::Conll)
            .and_then(|root| root.proof())
            .map(|proof| proof.name().into()),
        format: batch.source,
        source,
    };
    serde_json::to_writer(&mut *out, &line).map_err(|e| sentence.place().error(e.to_string()))?;
    out.push(b'\n');
    Ok(())
}

/// The line of a sentence that was not parsed.
#[derive(Serialize, Deserialize)]
struct Unparsed {
    version: u32,
    error: String,
    format: Source,
    source: String,
}

pub fn write_unparsed(out: &mut Vec<u8>, format: Source, text: &str, cause: &str) {
    let line = Unparsed { version: VERSION, error: cause.into(), format, source: text.into() };
    serde_json::to_writer(&mut *out, &line).expect("memory takes any line");
    out.push(b'\n');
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
    let kind = (line.format, line.stage, model, line.rechunked, json_lists::task_of(&line.nbest));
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

    json_lists::read_list(batch, &line.nbest)?;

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
