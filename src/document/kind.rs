//! What a kind of document must do.

use super::records::Records;

/// Far above any real record, and low enough to hold in memory.
pub const MOST_RECORD_BYTES: usize = 64 << 20;

pub fn too_large() -> String {
    format!(
        "this record is larger than {} MB; divide it, or check the file's line breaks",
        MOST_RECORD_BYTES >> 20
    )
}

/// Adds to a file that must be read whole.
pub fn gather(whole: &mut Vec<u8>, more: &[u8], most: usize, kind: &str) -> Result<(), String> {
    whole.extend_from_slice(more);
    if whole.len() > most {
        return Err(format!(
            "this {kind} is larger than {} MB, and must be read whole; divide it into several files",
            most >> 20
        ));
    }
    Ok(())
}

/// An error is one that the whole file has. A broken record goes to `records`, in its place.
pub trait Kind {
    /// Otherwise it is given whatever each read brings.
    fn takes_lines(&self) -> bool {
        true
    }

    /// Takes the file's next line, with its newline.
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String>;

    /// The file has ended.
    fn finish(&mut self, _: &mut Records) -> Result<(), String> {
        Ok(())
    }

    /// Whether `finish` has given only some of the records, and must be called again.
    fn has_more(&self) -> bool {
        false
    }
}
