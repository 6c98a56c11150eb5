//! The binary stream: a header, frames of one batch each, and an end mark.

mod analysis;
mod atoms;
mod columns;
mod text;
mod version1;
mod version2;

pub use version2::unpack_text;

use crate::feature::FEATURE_SET;
use crate::sentence::{AnyBatch, Unparsed};

#[cfg(target_endian = "big")]
compile_error!("streams hold a batch's arrays as they lie in little-endian memory");

pub const MAGIC: &[u8] = b"\x89kakari stream\n";
const VERSION: u32 = 2;
/// Two little-endian `u32`s follow the magic line, and start each frame.
pub const PREFIX_BYTES: usize = 8;
/// A frame of no bytes.
pub const END_MARK: [u8; PREFIX_BYTES] = [0; PREFIX_BYTES];
pub const MOST_FRAME_BYTES: usize = 1 << 28;

pub const DAMAGED: &str = "the stream is damaged; make it again from its source";

fn prefix(first: u32, second: u32) -> [u8; PREFIX_BYTES] {
    bytemuck::cast([first, second])
}

fn split_prefix(prefix: &[u8]) -> [u32; 2] {
    bytemuck::pod_read_unaligned(&prefix[..PREFIX_BYTES])
}

pub fn header() -> Vec<u8> {
    [MAGIC, &prefix(VERSION, FEATURE_SET)].concat()
}

/// What a stream's header says of its frames.
#[derive(Clone, Copy, PartialEq)]
pub struct Header {
    version: u32,
    has_our_atoms: bool,
}

/// Reads what follows the magic line.
pub fn read_header(prefix: &[u8]) -> Result<Header, String> {
    match split_prefix(prefix) {
        [version @ 1..=VERSION, feature_set] => {
            Ok(Header { version, has_our_atoms: feature_set == FEATURE_SET })
        }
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

/// Appends a frame: the length and the checksum of its body, then the body.
fn push_frame(out: &mut Vec<u8>, push_body: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    out.extend_from_slice(&[0; PREFIX_BYTES]);
    push_body(out);
    let (head, body) = out[start..].split_at_mut(PREFIX_BYTES);
    head.copy_from_slice(&prefix(body.len() as u32, crc32fast::hash(body)));
}

pub fn encode(batch: &AnyBatch, out: &mut Vec<u8>) {
    // Long lists could pass the limit of a frame, which those of one sentence cannot.
    if batch.len() > 1 && analysis::listed_bytes(batch) > MOST_FRAME_BYTES / 16 {
        batch.sentences().for_each(|sentence| encode(&sentence.to_batch(), out));
    } else {
        push_frame(out, |out| version2::encode(batch, out));
    }
}

pub fn encode_unparsed(sentence: &Unparsed, out: &mut Vec<u8>) {
    push_frame(out, |out| version2::encode_unparsed(sentence, out));
}

/// Reads a whole frame. It gives the unparsed sentence if the frame is of one, and otherwise puts a
/// batch in `slot`, and a damaged frame leaves that empty. With `hands_on`, a featurized batch may
/// keep its text packed.
pub fn decode(
    bytes: &[u8],
    header: Header,
    slot: &mut Option<AnyBatch>,
    hands_on: bool,
) -> Result<Option<Unparsed>, &'static str> {
    let (prefix, body) = bytes.split_at(PREFIX_BYTES);
    let decode = || match header.version {
        1 => version1::decode(body, slot),
        _ => version2::decode(body, slot, hands_on && header.has_our_atoms),
    };
    let is_whole = split_prefix(prefix)[1] == crc32fast::hash(body);
    let Some(unparsed) = is_whole.then(decode).flatten() else {
        *slot = None;
        return Err(DAMAGED);
    };
    match slot.as_mut().filter(|_| !header.has_our_atoms) {
        Some(AnyBatch::Bunsetsu(batch)) => batch.analysis.atoms.clear(),
        Some(AnyBatch::Words(batch)) => batch.analysis.atoms.clear(),
        Some(AnyBatch::Tags(_)) | None => {}
    }
    Ok(unparsed)
}
