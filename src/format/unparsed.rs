//! A sentence that `--on-error pass` kept in its place. In text it is comments, its cause and then
//! its lines, above an empty sentence: so it reads as nothing to any other program.

use super::markup::{END_OF_SENTENCE, push_line};
use super::{Format, jsonl};
use crate::sentence::{Sentence, Source};

pub const MARK: &str = "# unparsed: ";
const QUOTE: &str = "# | ";

pub fn write(out: &mut Vec<u8>, sentence: &Sentence<'_>, cause: &str, format: Format) {
    let (source, text) = (sentence.batch.source, sentence.span().of(&sentence.batch.text));
    let cause = cause.replace(char::is_control, " ");
    let ending = match format {
        Format::Jsonl { .. } => return jsonl::write_unparsed(out, source, text, &cause),
        Format::Html => return super::html::write_note(out, &format!("unparsed: {cause}")),
        Format::Text | Format::Dot => return push_line(out, &format!("{MARK}{cause}")),
        Format::Tree { .. } if source.is_japanese() => END_OF_SENTENCE,
        Format::Tree { .. } => "",
        Format::Conllu | Format::Conllx | Format::Conll => "1\t_\t_\t_\t_\t_\t_\t_\t_\t_\n",
        Format::Columns => "_ _\n",
        Format::Knp | Format::Kyoto | Format::Cabocha | Format::Juman | Format::Mecab => {
            END_OF_SENTENCE
        }
    };
    push_line(out, &format!("{MARK}{cause}"));
    text.lines().for_each(|line| push_line(out, &format!("{QUOTE}{}", line.replace('\r', " "))));
    push_line(out, ending);
}

/// The cause and the lines of a sentence that an earlier stage marked, and its format if that is told.
pub fn read(bytes: &[u8]) -> Option<(String, String, Option<Source>)> {
    let text = str::from_utf8(bytes).ok()?.trim_start();
    let Some(marked) = text.strip_prefix(MARK) else {
        return jsonl::read_unparsed(bytes)
            .map(|(cause, text, source)| (cause, text, Some(source)));
    };
    let quoted = marked.lines().filter_map(|line| Some(format!("{}\n", line.strip_prefix(QUOTE)?)));
    Some((marked.lines().next()?.into(), quoted.collect(), None))
}
