//! A sentence that `--on-error pass` kept in its place. In text it is comments, its cause and then
//! its lines, above an empty sentence: so it reads as nothing to any other program.

use super::bytes::print::push_line;
use crate::sentence::Unparsed;

pub const MARK: &str = "# unparsed: ";
pub const QUOTE: &str = "# | ";
/// These stand for what would make a quoted line a token.
pub const TAB: &str = "␉";
pub const SPACE: &str = "␠";

/// An unparsed sentence, ready for any writer.
pub struct Quoted<'a> {
    pub sentence: &'a Unparsed,
    /// Without control characters.
    pub cause: String,
    /// Its lines, as comments that no reader takes for tokens.
    pub lines: Vec<String>,
    /// As far as its lines show them. There is at least one.
    pub words: Vec<String>,
    pub id: String,
}

pub fn write_cause(out: &mut Vec<u8>, quoted: &Quoted<'_>) {
    push_line(out, &format!("{MARK}{}", quoted.cause));
}

/// `ending` is the format's empty sentence.
pub fn write_above(out: &mut Vec<u8>, quoted: &Quoted<'_>, ending: &str) {
    write_cause(out, quoted);
    quoted.lines.iter().for_each(|line| push_line(out, line));
    push_line(out, ending);
}

pub fn write_above_eos(out: &mut Vec<u8>, quoted: &Quoted<'_>) {
    write_above(out, quoted, "EOS");
}

/// The cause and the lines of a sentence that an earlier stage marked.
pub fn read(bytes: &[u8]) -> Option<(String, String)> {
    let text = str::from_utf8(bytes).ok()?.trim_start();
    let above = text
        .split_inclusive('\n')
        .take_while(|line| line.starts_with("# doc_") || line.starts_with("# newdoc"));
    let marked = text[above.map(str::len).sum()..].strip_prefix(MARK)?;
    let quoted = marked.lines().filter_map(|line| {
        Some(format!("{}\n", line.strip_prefix(QUOTE)?.replace(TAB, "\t").replace(SPACE, " ")))
    });
    Some((marked.lines().next()?.into(), quoted.collect()))
}
