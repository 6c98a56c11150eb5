//! The body of today's frames: a record that says what the frame holds, then its columns.

use serde::{Deserialize, Serialize};

use super::analysis::Packed;
use super::columns::{Body, push_column, push_record, refill};
use super::text;
use crate::cpu::copy::push_bytes;
use crate::error::Place;
use crate::format::layout_named;
use crate::sentence::{AnyBatch, Batch, Entities, ModelId, Stage, TagSet, Unparsed, each_kind};

/// Streams store the position: add at the end, and never change a variant.
#[derive(Serialize, Deserialize)]
enum Head {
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
    /// These two stand before the head of a batch that has them.
    IdPrefix(String),
    Entities(Entities),
}

pub fn encode(batch: &AnyBatch, out: &mut Vec<u8>) {
    each_kind!(AnyBatch, batch, batch => {
        if !batch.id_prefix.is_empty() {
            push_record(out, Head::IdPrefix(batch.id_prefix.clone()));
        }
        if let Some(entities) = &batch.entities {
            push_record(out, Head::Entities(entities.clone()));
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
    let Unparsed { place, layout, text, cause } = sentence.clone();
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

/// `None` if the frame is damaged.
pub fn decode(
    bytes: &[u8],
    slot: &mut Option<AnyBatch>,
    hands_on: bool,
) -> Option<Option<Unparsed>> {
    let mut body = Body(bytes);
    let (id_prefix, head) = match body.record()? {
        Head::IdPrefix(prefix) => (prefix, body.record()?),
        head => (String::new(), head),
    };
    let (entities, head) = match head {
        Head::Entities(entities) => (Some(entities), body.record()?),
        head => (None, head),
    };
    match head {
        Head::IdPrefix(_) | Head::Entities(_) => None,
        Head::Unparsed { origin, line, layout, text, cause } => {
            let place = Place { origin: origin.into(), line };
            Some(Some(Unparsed { place, layout: layout_named(&layout)?, text, cause }))
        }
        Head::Batch { origin, layout, tag_set, stage, model } => {
            let layout = layout_named(&layout)?;
            layout.can_have(tag_set).then_some(())?;
            each_kind!(AnyBatch, AnyBatch::renew(slot, &origin.into(), layout), batch => {
                (batch.tag_set, batch.stage, batch.model, batch.id_prefix) = (tag_set, stage, model, id_prefix);
                batch.entities = entities;
                fill(batch, body, hands_on).map(|()| None)
            })
        }
    }
}
