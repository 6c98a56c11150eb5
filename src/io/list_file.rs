//! Reads a file of the user's that has one item a line, such as a dictionary.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::{decoded, tidy};
use crate::error::{Error, Place, Result};

const LONGEST_LINE: u64 = 1 << 16;

/// Hands each line that is not blank to `take`, or why it cannot be read, with its number. The file may be compressed, and
/// in any encoding that is detected.
pub fn for_each_line(
    path: &Path,
    mut take: impl FnMut(std::result::Result<&str, &str>, u64) -> std::result::Result<(), String>,
) -> Result<()> {
    let name: std::sync::Arc<str> = path.display().to_string().into();
    let failure = || Error::io(format!("cannot read {name}"));
    let file =
        File::open(path).and_then(|file| decoded(Box::new(file), &name, None)).map_err(failure())?;
    let (mut reader, mut bytes) = (BufReader::new(file), Vec::new());
    for number in 1.. {
        bytes.clear();
        let length =
            reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes).map_err(failure())?;
        let (line, obstacle) = tidy(&bytes);
        let outcome = match obstacle {
            _ if length == 0 => break,
            _ if length as u64 == LONGEST_LINE => {
                Err("this line is far too long for a list of words".into())
            }
            Some(cause) => take(Err(&cause.to_string()), number),
            None if line.trim_ascii().is_empty() => Ok(()),
            None => take(Ok(line.trim_end_matches(['\r', '\n'])), number),
        };
        outcome.map_err(|cause| Place::line(&name, number).refusal(cause))?;
    }
    Ok(())
}
