//! The model file: a magic line, then version, length and checksum, then the body in bincode.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Labels, Model, Parser, Parts, TrainingRun, WordParts};
use crate::feature::{Decision, FEATURE_SET, Templates};
use crate::learn::{Classifier, MOST_TEMPLATES, Screen, Vocabulary};
use crate::sentence::{ModelId, TagSet};

pub const MAGIC: &[u8] = b"\x89kakari model\n";
const VERSION: u32 = 1;
const MOST_BYTES: usize = 1 << 30;

#[derive(Serialize, Deserialize)]
struct Body<'a> {
    feature_set: u32,
    tag_sets: Vec<TagSet>,
    runs: Vec<TrainingRun>,
    sure_score: f32,
    #[serde(borrow)]
    kind: Kind<'a>,
    #[serde(borrow)]
    parts: Vec<Part<'a>>,
}

/// What a model holds besides its classifiers.
#[derive(Serialize, Deserialize)]
enum Kind<'a> {
    Bunsetsu {
        #[serde(with = "serde_bytes")]
        sure_gaps: &'a [u8],
    },
    Words {
        label_set: Labels,
        beam: u16,
        needs_tags: bool,
        #[serde(with = "serde_bytes")]
        vocabulary: &'a [u8],
    },
}

const WORD_DECISIONS: [Decision; 4] =
    [Decision::Action, Decision::ActionLabel, Decision::Head, Decision::Label];

#[derive(Serialize, Deserialize)]
struct Part<'a> {
    name: &'a str,
    templates: String,
    scale: f32,
    #[serde(with = "serde_bytes")]
    weights: &'a [u8],
}

fn name_of(decision: Decision) -> &'static str {
    match decision {
        Decision::Chunk => "chunks",
        Decision::Link => "links",
        Decision::Type => "types",
        Decision::Action => "actions",
        Decision::ActionLabel => "action labels",
        Decision::Head => "heads",
        Decision::Label => "labels",
    }
}

fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MOST_BYTES>()
}

fn part<const N: usize>(decision: Decision, classifier: &Classifier<N>) -> Part<'_> {
    Part {
        name: name_of(decision),
        templates: classifier.templates().list(),
        scale: classifier.scale(),
        weights: classifier.weights(),
    }
}

pub fn encode(model: &Model) -> (Vec<u8>, ModelId) {
    let (sure_score, kind, parts) = match &model.parser {
        Parser::Bunsetsu(Parts { sure_gaps, chunks, links, sure_score, types }) => (
            *sure_score,
            Kind::Bunsetsu { sure_gaps: sure_gaps.cells() },
            vec![
                part(Decision::Chunk, chunks),
                part(Decision::Link, links),
                part(Decision::Type, types),
            ],
        ),
        Parser::Words(words @ WordParts { beam, needs_tags, .. }) => (
            words.sure_score,
            Kind::Words {
                label_set: words.label_set.clone(),
                beam: *beam,
                needs_tags: *needs_tags,
                vocabulary: words.vocabulary.bits(),
            },
            std::iter::zip(WORD_DECISIONS, words.classifiers()).map(|(d, c)| part(d, c)).collect(),
        ),
    };
    let (tag_sets, runs) = (model.tag_sets.clone(), model.runs.clone());
    let body = Body { feature_set: FEATURE_SET, tag_sets, runs, sure_score, kind, parts };
    let body = bincode::serde::encode_to_vec(body, config()).expect("memory takes any model");
    let checksum = crc32fast::hash(&body);
    let header = [VERSION, body.len() as u32, checksum].map(u32::to_le_bytes);
    ([MAGIC, header.as_flattened(), &body].concat(), ModelId(checksum))
}

/// Reads no further than the magic line of a file that is not a model, however large it is.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    file.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == MAGIC {
        file.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

const CUT_OFF: &str = "the model is empty or cut off; its training or its copying did not finish";
const DAMAGED: &str = "the model is damaged; copy or train it again";

/// The body and its checksum, if the file is whole.
fn unwrap_body(bytes: &[u8]) -> Result<(&[u8], u32), String> {
    let Some(rest) = bytes.strip_prefix(MAGIC) else {
        let cause = "not a kakari model; `train-stream` writes one";
        return Err(if MAGIC.starts_with(bytes) { CUT_OFF } else { cause }.into());
    };
    let (header, body) = rest.split_first_chunk::<12>().ok_or(CUT_OFF)?;
    let [version, length, checksum] =
        bytemuck::cast::<_, [[u8; 4]; 3]>(*header).map(u32::from_le_bytes);
    if version != VERSION {
        return Err(format!(
            "the model has format version {version}, not {VERSION}; upgrade kakari"
        ));
    }
    if body.len() < length as usize {
        return Err(CUT_OFF.into());
    }
    if body.len() > length as usize || crc32fast::hash(body) != checksum {
        return Err(DAMAGED.into());
    }
    Ok((body, checksum))
}

/// `keep` says how the weights outlive `bytes`.
pub fn decode<'a>(
    bytes: &'a [u8],
    keep: fn(&'a [u8]) -> Cow<'static, [u8]>,
) -> Result<Model, String> {
    let (body, checksum) = unwrap_body(bytes)?;
    let (body, _): (Body<'a>, _) =
        bincode::serde::borrow_decode_from_slice(body, config()).map_err(|_| DAMAGED)?;
    if body.feature_set != FEATURE_SET {
        return Err(format!(
            "the model has feature set {}, not {FEATURE_SET}; upgrade kakari",
            body.feature_set
        ));
    }
    let parser = match &body.kind {
        Kind::Bunsetsu { sure_gaps } => Parser::Bunsetsu(Parts {
            sure_gaps: Screen::new(keep(sure_gaps)).ok_or(DAMAGED)?,
            sure_score: body.sure_score,
            chunks: classifier(&body, Decision::Chunk, keep)?,
            links: classifier(&body, Decision::Link, keep)?,
            types: classifier(&body, Decision::Type, keep)?,
        }),
        Kind::Words { label_set, beam, needs_tags, vocabulary } => {
            let [actions, action_labels, heads, labels] =
                WORD_DECISIONS.map(|decision| classifier(&body, decision, keep));
            let parts = WordParts {
                actions: actions?,
                action_labels: action_labels?,
                heads: heads?,
                labels: labels?,
                label_set: label_set.clone(),
                sure_score: body.sure_score,
                beam: *beam,
                needs_tags: *needs_tags,
                vocabulary: Vocabulary::new(keep(vocabulary)).ok_or(DAMAGED)?,
            };
            let has_room = parts.classifiers().iter().all(|table| {
                table.weights().len() >= Labels::MOST && table.templates().count() <= MOST_TEMPLATES
            });
            Parser::Words(
                (has_room && label_set.is_sound() && *beam > 0).then_some(parts).ok_or(DAMAGED)?,
            )
        }
    };
    if body
        .tag_sets
        .iter()
        .any(|&tags| (tags == TagSet::Conll) != matches!(parser, Parser::Words(_)))
    {
        return Err(DAMAGED.into());
    }
    Ok(Model { id: ModelId(checksum), tag_sets: body.tag_sets, runs: body.runs, parser })
}

fn classifier<'a, const N: usize>(
    body: &Body<'a>,
    decision: Decision,
    keep: fn(&'a [u8]) -> Cow<'static, [u8]>,
) -> Result<Classifier<N>, String> {
    let part = body.parts.iter().find(|part| part.name == name_of(decision)).ok_or(DAMAGED)?;
    let templates = Templates::parse(&part.templates, &decision.inventory()).map_err(|cause| {
        format!("the model's templates cannot be used: {cause}; upgrade kakari")
    })?;
    Ok(Classifier::new(templates, keep(part.weights), part.scale).ok_or(DAMAGED)?)
}
