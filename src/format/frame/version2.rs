//! The body of today's frames: a record that says what the frame holds, then its columns.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::analysis::Packed;
use super::columns::{Body, push_column, push_record, refill};
use super::text;
use crate::cpu::copy::push_bytes;
use crate::error::Place;
use crate::format::layout_named;
use crate::sentence::{
    AnyBatch, Arguments, Batch, Document, Entities, InDocument, Jump, ModelId, Stage, States,
    TagSet, Unparsed, Words, each_kind,
};

/// Streams store the position: add at the end, and never change a variant.
#[derive(Serialize, Deserialize)]
enum Head<'a> {
    /// The extents, the analysis, its atoms and the text follow.
    Batch {
        origin: String,
        layout: String,
        tag_set: TagSet,
        stage: Stage,
        model: Option<ModelId>,
    },
    Unparsed {
        origin: String,
        line: Option<u64>,
        layout: String,
        text: String,
        cause: String,
    },
    /// These stand before the head of a batch that has them, in any order.
    IdPrefix(String),
    Entities(Entities),
    /// Each with how many sentences in a row are of it, and whether they are its first. An unparsed
    /// sentence may have this too.
    Documents(Vec<(Document, u32, bool)>),
    Jumps(Vec<Jump>),
    Foreign,
    States(Cow<'a, States>),
    Arguments(Cow<'a, Arguments>),
}

fn push_documents(out: &mut Vec<u8>, documents: &[InDocument]) {
    let runs = documents.chunk_by(|a, b| a.document == b.document && !b.is_first);
    let run =
        |run: &[InDocument]| (Document::clone(&run[0].document), run.len() as u32, run[0].is_first);
    if !documents.is_empty() {
        push_record(out, Head::Documents(runs.map(run).collect()));
    }
}

/// `None` if there are more than the frame could have sentences.
fn expanded(runs: Vec<(Document, u32, bool)>, most: usize) -> Option<Vec<InDocument>> {
    let mut documents = Vec::new();
    for (document, count, is_first) in runs {
        let document = Arc::new(document);
        (documents.len() + count as usize <= most).then_some(())?;
        documents.extend((0..count).map(|index| InDocument {
            document: document.clone(),
            is_first: is_first && index == 0,
        }));
    }
    Some(documents)
}

pub fn encode(batch: &AnyBatch, out: &mut Vec<u8>) {
    if let AnyBatch::Words(Batch { analysis: Words { states, .. }, stage, .. }) = batch
        && *stage < Stage::Complete
        && !states.bytes.is_empty()
    {
        push_record(out, Head::States(Cow::Borrowed(states)));
    }
    each_kind!(AnyBatch, batch, batch => {
        if !batch.id_prefix.is_empty() {
            push_record(out, Head::IdPrefix(batch.id_prefix.clone()));
        }
        if let Some(entities) = &batch.entities {
            push_record(out, Head::Entities(entities.clone()));
        }
        if let Some(arguments) = &batch.arguments {
            push_record(out, Head::Arguments(Cow::Borrowed(arguments)));
        }
        push_documents(out, &batch.documents);
        if !batch.jumps.is_empty() {
            push_record(out, Head::Jumps(batch.jumps.clone()));
        }
        if batch.is_foreign {
            push_record(out, Head::Foreign);
        }
        let (origin, layout) = (batch.origin.to_string(), batch.layout.name.into());
        push_record(out, Head::Batch { origin, layout, tag_set: batch.tag_set, stage: batch.stage, model: batch.model });
        push_column(out, &batch.extents);
        batch.analysis.pack(out);
        if batch.packed.is_empty() {
            batch.analysis.pack_atoms(out);
            text::pack(batch, out);
        } else {
            push_bytes(out, &batch.packed);
        }
    });
}

pub fn encode_unparsed(sentence: &Unparsed, out: &mut Vec<u8>) {
    let Unparsed { place, layout, text, cause, document } = sentence.clone();
    push_documents(out, document.as_slice());
    let (origin, layout) = (place.origin.to_string(), layout.name.into());
    push_record(out, Head::Unparsed { origin, line: place.line, layout, text, cause });
}

fn fill<K: Packed>(batch: &mut Batch<K>, mut body: Body<'_>, hands_on: bool) -> Option<()> {
    refill(&mut batch.extents, body.column()?)?;
    batch.analysis.unpack(&mut body)?;
    let atoms_and_text = body.0;
    batch.analysis.unpack_atoms(&mut body)?;
    batch.is_consistent().then_some(())?;
    if hands_on && batch.stage >= Stage::Featurized && K::has_atoms(batch) {
        push_bytes(&mut batch.packed, atoms_and_text);
        return Some(());
    }
    text::unpack(batch, body)
}

/// Unpacks the text of words that was only to be handed on. `None` if it is damaged.
pub fn unpack_text(batch: &mut Batch<Words>) -> Option<()> {
    let packed = std::mem::take(&mut batch.packed);
    let mut body = Body(&packed);
    body.column()?;
    text::unpack(batch, body)
}

/// `None` if the frame is damaged.
pub fn decode(
    bytes: &[u8],
    slot: &mut Option<AnyBatch>,
    hands_on: bool,
) -> Option<Option<Unparsed>> {
    let mut body = Body(bytes);
    let (mut id_prefix, mut entities, mut documents, mut jumps, mut is_foreign) =
        Default::default();
    let (mut states, mut arguments) = (States::default(), None);
    loop {
        match body.record()? {
            Head::IdPrefix(own) => id_prefix = own,
            Head::Entities(own) => entities = Some(own),
            Head::Documents(runs) => documents = expanded(runs, bytes.len())?,
            Head::Jumps(own) => jumps = own,
            Head::Foreign => is_foreign = true,
            Head::States(own) => states = own.into_owned(),
            Head::Arguments(own) => arguments = Some(own.into_owned()),
            Head::Unparsed { origin, line, layout, text, cause } => {
                let (place, layout) =
                    (Place { origin: origin.into(), line }, layout_named(&layout)?);
                return Some(Some(Unparsed {
                    place,
                    layout,
                    text,
                    cause,
                    document: Vec::pop(&mut documents),
                }));
            }
            Head::Batch { origin, layout, tag_set, stage, model } => {
                let layout = layout_named(&layout)?;
                layout.can_have(tag_set).then_some(())?;
                let batch = AnyBatch::renew(slot, &origin.into(), layout);
                batch.set_arguments(arguments);
                if let AnyBatch::Words(words) = batch {
                    words.analysis.states = states;
                }
                return each_kind!(AnyBatch, batch, batch => {
                    (batch.tag_set, batch.stage, batch.model, batch.id_prefix) = (tag_set, stage, model, id_prefix);
                    (batch.entities, batch.documents, batch.jumps, batch.is_foreign) = (entities, documents, jumps, is_foreign);
                    fill(batch, body, hands_on).map(|()| None)
                });
            }
        }
    }
}
