//! The model file: a magic line, then version, length and checksum, then the body in bincode.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::body::{self, DAMAGED, Keep, MOST_BYTES};
use super::{Model, Reranker};
use crate::sentence::ModelId;

pub const MAGIC: &[u8] = b"\x89kakari model\n";
const VERSION: u32 = 1;

pub fn encode(model: &Model) -> (Vec<u8>, ModelId) {
    wrap(&body::encode(model))
}

/// Puts the header before a body.
pub fn wrap(body: &[u8]) -> (Vec<u8>, ModelId) {
    let checksum = crc32fast::hash(body);
    let header = [VERSION, body.len() as u32, checksum].map(u32::to_le_bytes);
    ([MAGIC, header.as_flattened(), body].concat(), ModelId(checksum))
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

/// The body and the checksum that it should have.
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
    if body.len() > length as usize {
        return Err(DAMAGED.into());
    }
    Ok((body, checksum))
}

pub fn decode<'a>(bytes: &'a [u8], keep: Keep<'a>) -> Result<Model, String> {
    let (body, checksum) = unwrap_body(bytes)?;
    if crc32fast::hash(body) != checksum {
        return Err(DAMAGED.into());
    }
    let model = body::decode(body, ModelId(checksum), keep)?;
    model.rerankers.iter().all(Reranker::is_sound).then_some(model).ok_or(DAMAGED.into())
}

/// Skips the checksum, which would bring every page of a built-in model into memory at start-up.
pub fn decode_trusted(bytes: &'static [u8]) -> Result<Model, String> {
    let (body, checksum) = unwrap_body(bytes)?;
    body::decode(body, ModelId(checksum), Into::into)
}
