//! The binary stream: a header, frames of one batch each, and an end mark.

use std::borrow::Cow;

use bytemuck::Pod;
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::copy::{Appender, copy_bytes, push_text};
use crate::feature::FEATURE_SET;
use crate::sentence::{Batch, ModelId, Source, Stage, Task};

#[cfg(target_endian = "big")]
compile_error!("streams hold a batch's arrays as they lie in little-endian memory");

pub const MAGIC: &[u8] = b"\x89kakari stream\n";
const VERSION: u32 = 1;
/// Two little-endian `u32`s follow the magic line, and start each frame.
pub const PREFIX_BYTES: usize = 8;
/// A frame of no bytes.
pub const END_MARK: [u8; PREFIX_BYTES] = [0; PREFIX_BYTES];
pub const MOST_FRAME_BYTES: usize = 1 << 28;

pub const DAMAGED: &str = "the stream is damaged; make it again from its source";

#[derive(Serialize, Deserialize)]
struct Frame<'a> {
    origin: &'a str,
    source: Source,
    stage: Stage,
    model: Option<ModelId>,
    rechunked: bool,
    labels: Cow<'a, [String]>,
    listed: Option<Task>,
    has_lost_gold: bool,
    fault: Option<&'a str>,
    /// The text, then the arrays in the order of [`Batch`]'s fields.
    #[serde(borrow)]
    columns: [&'a Bytes; 11],
}

fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MOST_FRAME_BYTES>()
}

fn prefix(first: u32, second: u32) -> [u8; PREFIX_BYTES] {
    bytemuck::cast([first, second])
}

fn split_prefix(prefix: &[u8]) -> [u32; 2] {
    bytemuck::pod_read_unaligned(&prefix[..PREFIX_BYTES])
}

pub fn header() -> Vec<u8> {
    [MAGIC, &prefix(VERSION, FEATURE_SET)].concat()
}

/// Reads what follows the magic line, and says whether the stream's atoms are of our feature set.
pub fn read_header(prefix: &[u8]) -> Result<bool, String> {
    match split_prefix(prefix) {
        [VERSION, feature_set] => Ok(feature_set == FEATURE_SET),
        [version, _] => {
            Err(format!("the stream has format version {version}, not {VERSION}; upgrade kakari"))
        }
    }
}

/// The length of the frame that starts with `prefix`, or `None` at the end mark.
pub fn frame_length(prefix: &[u8]) -> Result<Option<usize>, &'static str> {
    match split_prefix(prefix).map(|number| number as usize) {
        [0, 0] => Ok(None),
        [length @ 1..=MOST_FRAME_BYTES, _] => Ok(Some(PREFIX_BYTES + length)),
        _ => Err(DAMAGED),
    }
}

fn column<T: Pod>(items: &[T]) -> &Bytes {
    Bytes::new(bytemuck::cast_slice(items))
}

/// Appends the batch's frame: its length, its checksum, and the batch in bincode.
pub fn encode(batch: &Batch, out: &mut Vec<u8>) {
    // Long lists could pass the limit, which those of one sentence cannot.
    if batch.len() > 1 && size_of_val(&batch.lists.links[..]) > MOST_FRAME_BYTES / 16 {
        let mut single = Batch::default();
        return batch.sentences().for_each(|sentence| {
            single.copy_sentence(&sentence);
            encode(&single, out);
        });
    }
    let frame = Frame {
        origin: &batch.origin,
        source: batch.source,
        stage: batch.stage,
        model: batch.model,
        rechunked: batch.rechunked,
        labels: (&batch.labels).into(),
        listed: batch.lists.task,
        fault: batch.fault.as_deref(),
        has_lost_gold: batch.lists.has_lost_gold,
        columns: [
            column(batch.text.as_bytes()),
            column(&batch.extents),
            column(&batch.tokens),
            column(&batch.units),
            column(&batch.links),
            column(&batch.atoms),
            column(&batch.gold_units),
            column(&batch.gold_links),
            column(&batch.lists.entries),
            column(&batch.lists.links),
            column(&batch.lists.gold_tags),
        ],
    };
    let start = out.len();
    out.extend_from_slice(&[0; PREFIX_BYTES]);
    bincode::serde::encode_into_std_write(frame, &mut Appender(out), config())
        .expect("memory takes any frame");
    let (head, body) = out[start..].split_at_mut(PREFIX_BYTES);
    head.copy_from_slice(&prefix(body.len() as u32, crc32fast::hash(body)));
}

fn refill<T: Pod>(items: &mut Vec<T>, bytes: &[u8]) -> Option<()> {
    bytes.len().is_multiple_of(size_of::<T>()).then(|| {
        items.resize(bytes.len() / size_of::<T>(), T::zeroed());
        copy_bytes(bytemuck::cast_slice_mut(items), bytes);
    })
}

/// Refills `batch` from a whole frame. A damaged frame leaves it empty.
pub fn decode(bytes: &[u8], batch: &mut Batch) -> Result<(), &'static str> {
    try_decode(bytes, batch).ok_or_else(|| {
        *batch = Batch::default();
        DAMAGED
    })
}

fn try_decode(bytes: &[u8], batch: &mut Batch) -> Option<()> {
    let (prefix, body) = bytes.split_at(PREFIX_BYTES);
    (split_prefix(prefix)[1] == crc32fast::hash(body)).then_some(())?;
    let (frame, _): (Frame<'_>, _) =
        bincode::serde::borrow_decode_from_slice(body, config()).ok()?;
    let [
        text,
        extents,
        tokens,
        units,
        links,
        atoms,
        gold_units,
        gold_links,
        entries,
        listed_links,
        gold_tags,
    ] = frame.columns;
    batch.origin = frame.origin.into();
    (batch.source, batch.stage) = (frame.source, frame.stage);
    (batch.model, batch.rechunked) = (frame.model, frame.rechunked);
    batch.labels = frame.labels.into_owned();
    batch.fault = frame.fault.map(String::from);
    batch.fields.clear();
    batch.text.clear();
    push_text(&mut batch.text, simdutf8::basic::from_utf8(text).ok()?);
    refill(&mut batch.extents, extents)?;
    refill(&mut batch.tokens, tokens)?;
    refill(&mut batch.units, units)?;
    refill(&mut batch.links, links)?;
    refill(&mut batch.atoms, atoms)?;
    refill(&mut batch.gold_units, gold_units)?;
    refill(&mut batch.gold_links, gold_links)?;
    (batch.lists.task, batch.lists.has_lost_gold) = (frame.listed, frame.has_lost_gold);
    refill(&mut batch.lists.entries, entries)?;
    refill(&mut batch.lists.links, listed_links)?;
    refill(&mut batch.lists.gold_tags, gold_tags)?;
    batch.is_consistent().then_some(())
}
