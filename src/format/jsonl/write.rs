//! Writes a JSON line.

use serde::Serialize;

use super::{Atoms, JsonUnit, Line, Unparsed, VERSION, lists};
use crate::error::Result;
use crate::format::{Token, own_format, plain_text, unit_texts, write_sentence};
use crate::sentence::{Batch, Fields, Link, Sentence, Source, Stage, Unit};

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
        nbest: lists::write_list(sentence),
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

pub fn write_unparsed(out: &mut Vec<u8>, format: Source, text: &str, cause: &str) {
    let line = Unparsed { version: VERSION, error: cause.into(), format, source: text.into() };
    serde_json::to_writer(&mut *out, &line).expect("memory takes any line");
    out.push(b'\n');
}
