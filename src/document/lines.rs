//! Plain text, of which each line is a document.

use super::kind::Kind;
use super::prose::Prose;
use super::records::Records;
use crate::sentence::{Counting, Position};

pub struct Lines;

impl Kind for Lines {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        records.note_text_field();
        records.open(None, Counting::FromStart, |_| None);
        records
            .push(Prose::whole(line.trim_ascii_end().into(), Position { line: number, offset: 0 }));
        Ok(())
    }
}
