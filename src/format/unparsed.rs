//! A sentence that `--on-error pass` kept in its place. In text it is comments, its cause and then
//! its lines, above an empty sentence: so it reads as nothing to any other program.

use super::bytes::print::push_line;
use crate::sentence::Unparsed;

pub const MARK: &str = "# unparsed: ";
const QUOTE: &str = "# | ";

pub fn write_cause(out: &mut Vec<u8>, sentence: &Unparsed) {
    push_line(out, &format!("{MARK}{}", sentence.cause));
}

/// `ending` is the format's empty sentence.
pub fn write_above(out: &mut Vec<u8>, sentence: &Unparsed, ending: &str) {
    write_cause(out, sentence);
    sentence
        .text
        .lines()
        .for_each(|line| push_line(out, &format!("{QUOTE}{}", line.replace('\r', " "))));
    push_line(out, ending);
}

pub fn write_above_eos(out: &mut Vec<u8>, sentence: &Unparsed) {
    write_above(out, sentence, "EOS");
}

/// The cause and the lines of a sentence that an earlier stage marked.
pub fn read(bytes: &[u8]) -> Option<(String, String)> {
    let marked = str::from_utf8(bytes).ok()?.trim_start().strip_prefix(MARK)?;
    let quoted = marked.lines().filter_map(|line| Some(format!("{}\n", line.strip_prefix(QUOTE)?)));
    Some((marked.lines().next()?.into(), quoted.collect()))
}
