//! Writes a JSON line.

use serde::Serialize;

use super::line::{Atoms, JsonEntity, JsonUnit, Line, UnparsedLine, VERSION, Written};
use super::lists::{self, JsonAnalysis};
use crate::format::columns::{conll_rows, rearrange};
use crate::format::definition::{Claim, Context, Format, Reader, Reads, WriteSentence, Writer};
use crate::format::entities::add_entities;
use crate::format::running_text::DOCUMENT;
use crate::format::source_lines::source_lines;
use crate::format::unparsed::Quoted;
use crate::sentence::{
    Bunsetsu, Chunk, Kind, MorphemeText, Sentence, Stage, Tags, Unparsed, Words,
};

const HELP: &str = "JSON, one sentence a line; every stage reads it too";

pub static JSONL: Format = Format {
    name: "jsonl",
    reader: Some(Reader {
        claim: Claim::Firm(|line, _| is_json_line(line)),
        ..Reader::new("JSON lines, as --to jsonl writes them", Reads::JsonLines)
    }),
    writer: Some(Writer {
        bunsetsu: Some(write_bunsetsu),
        words: Some(write_words),
        tags: Some(write_tags),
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

#[derive(Serialize)]
struct JsonMorpheme<'a> {
    #[serde(flatten)]
    fields: MorphemeText<'a>,
    #[serde(flatten)]
    place: Option<JsonPlace>,
}

#[derive(Serialize)]
struct JsonPlace {
    line: u64,
    start: u64,
    end: u64,
}

impl JsonPlace {
    fn new((line, range): (u64, std::ops::Range<u64>)) -> Self {
        Self { line, start: range.start, end: range.end }
    }
}

#[derive(Serialize)]
struct JsonWord<'a> {
    surface: &'a str,
    lemma: &'a str,
    upos: &'a str,
    xpos: &'a str,
    feats: &'a str,
    #[serde(flatten)]
    place: Option<JsonPlace>,
}

#[derive(Serialize)]
struct JsonColumns<'a> {
    surface: &'a str,
    pos: &'a str,
    chunk: Option<&'a str>,
}

/// A line with no units. `write_own` writes the sentence in the format that it came in.
fn line<K: Kind, T>(
    sentence: &Sentence<'_, K>,
    (context, write_own): (&Context, Option<WriteSentence<K>>),
    tokens: impl Iterator<Item = T>,
    nbest: Vec<JsonAnalysis>,
) -> Line<T> {
    let any = K::any(*sentence);
    let (batch, (mut source, mut layout)) = (sentence.batch, source_lines(&any));
    // A finished parse replaces the input's links, so that no answer leaks into a result.
    if let Some(write) = write_own.filter(|_| batch.stage == Stage::Complete) {
        let mut rewritten = Vec::new();
        write(&mut rewritten, sentence, context);
        add_entities(&mut rewritten, 0, context.own, any);
        if !rearrange::has_room(layout, batch.stage) && layout.columns.is_some() {
            layout = &conll_rows::LAYOUT;
        }
        source = rearrange::from_standard(layout, &String::from_utf8_lossy(&rewritten)).into();
    }
    let entity = |Chunk { words, kind }| JsonEntity {
        text: sentence.text_of(words.clone()),
        label: kind.into(),
        start: words.start as u16,
        end: words.end as u16,
    };
    Line {
        entities: sentence.entities().map(|entities| entities.map(entity).collect()),
        version: VERSION,
        text: sentence.joined_surfaces(),
        tokens: tokens.collect(),
        units: Vec::new(),
        nbest,
        stage: batch.stage,
        model: batch.model.map(|id| id.to_string()),
        rechunked: false,
        search: None,
        format: layout.name.into(),
        tagset: Some(batch.tag_set).filter(|&tag_set| tag_set != layout.tag_set),
        source: source.into_owned(),
        written: None,
    }
}

/// The atoms of one of a batch's units, which only `featurize` shows.
fn atoms(
    stage: Stage,
    atoms: &[u32],
    (unit, units): (usize, usize),
    names: Option<&'static [&'static str]>,
) -> Option<Atoms> {
    let width = atoms.len() / units;
    (stage == Stage::Featurized && width > 0)
        .then(|| Atoms { values: atoms[unit * width..][..width].to_vec(), names })
}

fn push_json(out: &mut Vec<u8>, line: &impl Serialize) {
    serde_json::to_writer(&mut *out, line).expect("memory takes any line");
    out.push(b'\n');
}

fn write_bunsetsu(out: &mut Vec<u8>, sentence: &Sentence<'_, Bunsetsu>, context: &Context) {
    let (analysis, stage) = (&sentence.batch.analysis, sentence.batch.stage);
    let names = context.style.atom_names.map(|names| names.bunsetsu);
    let unit = |(index, text): (usize, String)| {
        let (tokens, link) = (sentence.tokens_of(index), sentence.links()[index]);
        JsonUnit {
            text,
            start: tokens.start as u32,
            end: tokens.end as u32,
            head_word: sentence.head_word(index) as u32,
            function_word: sentence.function_word(index) as u32,
            head: link.head().map(|head| head as u32),
            kind: Some(link.kind()),
            label: link.case().map(|label| label.to_string()),
            score: link.score,
            atoms: atoms(
                stage,
                &analysis.atoms,
                (sentence.unit_range().start + index, analysis.trees.units.len()),
                names,
            ),
            ..JsonUnit::default()
        }
    };
    let is_raw = !sentence.batch.layout.has_lines();
    let mut places = is_raw.then(|| sentence.token_places());
    let tokens = (0..sentence.len()).map(|token| {
        let place = places.as_mut().and_then(Iterator::next);
        JsonMorpheme { fields: sentence.morpheme(token), place: place.map(JsonPlace::new) }
    });
    let line = Line {
        written: is_raw.then(|| Written {
            line: sentence.line(),
            start: sentence.offset(),
            text: sentence.text().into(),
        }),
        units: sentence.unit_texts().into_iter().enumerate().map(unit).collect(),
        rechunked: analysis.rechunked && stage != Stage::Complete,
        search: sentence
            .links()
            .last()
            .and_then(|root| root.proof())
            .map(|proof| proof.name().into()),
        ..line(sentence, (context, context.own.bunsetsu), tokens, lists::of_bunsetsu(sentence))
    };
    push_json(out, &line);
}

fn write_words(out: &mut Vec<u8>, sentence: &Sentence<'_, Words>, context: &Context) {
    let (analysis, stage) = (&sentence.batch.analysis, sentence.batch.stage);
    let names = context.style.atom_names.map(|names| names.word);
    let units =
        sentence.links().iter().zip(sentence.surfaces()).zip(0..).map(|((link, text), word)| {
            let has_label = link.is_root() || link.head_or_guess().is_some();
            JsonUnit {
                text: text.into(),
                start: word,
                end: word + 1,
                head_word: word,
                function_word: word,
                head: link.head().map(|head| head as u32),
                kind: None,
                label: analysis.labels.get(link.label() as usize).filter(|_| has_label).cloned(),
                root: link.is_root(),
                guess: link.head_or_guess().filter(|_| link.is_open()).map(|head| head as u32),
                score: link.score,
                atoms: atoms(
                    stage,
                    &analysis.atoms,
                    (sentence.token_range().start + word as usize, analysis.links.len()),
                    names,
                ),
            }
        });
    let mut places = sentence.token_places().take_while(|_| sentence.batch.layout == &DOCUMENT);
    let tokens = sentence.tokens().iter().map(|word| {
        let [surface, lemma, upos, xpos, feats] =
            [word.form, word.lemma, word.upos, word.xpos, word.feats]
                .map(|field| sentence.value(field));
        JsonWord { surface, lemma, upos, xpos, feats, place: places.next().map(JsonPlace::new) }
    });
    let line = line(sentence, (context, context.own.words), tokens, lists::of_words(sentence));
    push_json(out, &Line { units: units.collect(), ..line });
}

fn write_tags(out: &mut Vec<u8>, sentence: &Sentence<'_, Tags>, context: &Context) {
    let tokens = sentence.tokens().iter().map(|token| {
        let [surface, pos, chunk] =
            [token.word, token.pos, token.chunk].map(|field| sentence.value(field));
        JsonColumns { surface, pos, chunk: Some(chunk).filter(|tag| !tag.is_empty()) }
    });
    push_json(out, &line(sentence, (context, None), tokens, lists::of_tags(sentence)));
}

fn write_unparsed(out: &mut Vec<u8>, quoted: &Quoted<'_>) {
    let Unparsed { layout, text, .. } = quoted.sentence.clone();
    push_json(
        out,
        &UnparsedLine {
            version: VERSION,
            error: quoted.cause.clone(),
            format: layout.name.into(),
            source: text,
        },
    );
}
