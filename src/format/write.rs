//! Writes a batch with a format's writer for its kind, or with that of the format that it came in.

use super::columns::conll::{CONLLU, named_links};
use super::columns::conll_rows::given_links;
use super::columns::rearrange;
use super::definition::{Context, DocumentComments, Format, Style, WriteSentence, Writer};
use super::documents::{comments, document_of, is_document_comment};
use super::entities::add_entities;
use super::foreign::as_bunsetsu;
use super::highlight::paint_lines;
use super::quote::quote;
use super::read::{restore_any_tokens, restore_tokens};
use super::table::{FORMATS, STREAM, own_writer};
use crate::error::{Error, Result};
use crate::sentence::{
    AnyBatch, Batch, Bunsetsu, InDocument, Kind, Sentence, Stage, Tags, Unparsed, Words, each_kind,
};

trait Writable: Kind {
    fn pick(writer: &Writer) -> Option<WriteSentence<Self>>;
    /// Whether the sentence's own lines already say all that is known of it.
    fn is_untouched(sentence: &Sentence<'_, Self>) -> bool;

    fn lacks_bunsetsu(_: &Sentence<'_, Self>) -> bool {
        false
    }
}

impl Writable for Bunsetsu {
    fn pick(writer: &Writer) -> Option<WriteSentence<Self>> {
        writer.bunsetsu
    }

    fn is_untouched(sentence: &Sentence<'_, Self>) -> bool {
        let is_as_given = || sentence.links() == sentence.gold_links() && sentence.has_gold_units();
        sentence.batch.stage == Stage::Read && (sentence.units().is_empty() || is_as_given())
    }

    fn lacks_bunsetsu(sentence: &Sentence<'_, Self>) -> bool {
        sentence.lacks_units()
    }
}

impl Writable for Words {
    fn pick(writer: &Writer) -> Option<WriteSentence<Self>> {
        writer.words
    }

    fn is_untouched(sentence: &Sentence<'_, Self>) -> bool {
        sentence.links().is_empty()
            || (sentence.batch.stage == Stage::Read
                && named_links(sentence) == given_links(sentence))
    }
}

impl Writable for Tags {
    fn pick(writer: &Writer) -> Option<WriteSentence<Self>> {
        writer.tags
    }

    fn is_untouched(_: &Sentence<'_, Self>) -> bool {
        true
    }
}

/// Appends the batch, and cuts it before a sentence that the format cannot hold. Without a format,
/// it is written in its own.
pub fn write_batch(
    out: &mut Vec<u8>,
    batch: &mut AnyBatch,
    format: Option<&'static Format>,
    style: Style,
) -> Result<()> {
    let mut writer = format.and_then(|format| format.writer.as_ref());
    if batch.is_foreign() && batch.layout().is_japanese() {
        writer = writer.or(CONLLU.writer.as_ref());
    } else if let AnyBatch::Words(words) = batch
        && writer.map_or(words.is_foreign, |writer| {
            writer.words.is_none()
                && writer.bunsetsu.is_some()
                && (words.is_foreign || !words.documents.is_empty())
        })
    {
        restore_tokens(words)?;
        return write_sentences(out, &mut as_bunsetsu(words), writer, style);
    }
    let has_entities = each_kind!(AnyBatch, &*batch, batch => batch.entities.is_some());
    if has_entities
        || !(writer.unwrap_or_else(|| own_writer(batch.layout(), false)).copies_lines)(batch)
    {
        restore_any_tokens(batch)?;
    }
    each_kind!(AnyBatch, batch, batch => write_sentences(out, batch, writer, style))
}

fn write_sentences<K: Writable>(
    out: &mut Vec<u8>,
    batch: &mut Batch<K>,
    chosen: Option<&'static Writer>,
    style: Style,
) -> Result<()> {
    let layout = batch.layout;
    let own_writers = [false, true].map(|lacks_bunsetsu| own_writer(layout, lacks_bunsetsu));
    let keeps_columns = rearrange::has_room(layout, batch.stage)
        && (batch.entities.is_none()
            || ["NE", "MISC"].iter().any(|name| rearrange::has_column(layout, name)));
    for index in 0..batch.len() {
        let sentence = batch.sentence(index);
        let lacks_bunsetsu = K::lacks_bunsetsu(&sentence);
        let own = own_writers[usize::from(lacks_bunsetsu)];
        let writer = chosen.unwrap_or(own);
        // CoNLL-U and CoNLL-X share a layout, so naming either asks for a conversion.
        let is_own = chosen.is_none() || (layout.is_japanese() && std::ptr::eq(writer, own));
        let start = out.len();
        match K::pick(writer) {
            _ if sentence.is_document_mark() => {
                if (chosen.is_none() && keeps_columns) || writer.own_layouts.contains(&layout) {
                    out.extend_from_slice(sentence.text().as_bytes());
                }
            }
            _ if is_own && layout.has_lines() && K::is_untouched(&sentence) => {
                out.extend_from_slice(sentence.text().as_bytes())
            }
            Some(write)
                if !lacks_bunsetsu
                    || !writer.needs_bunsetsu
                    || (writer.takes_bare_words && !layout.has_lines()) =>
            {
                write(out, &sentence, &Context { style, own })
            }
            _ => {
                let error = unwritable(&sentence);
                batch.truncate(index);
                return Err(error);
            }
        }
        if batch.entities.is_some() && !sentence.is_document_mark() {
            add_entities(out, start, writer, K::any(sentence));
        }
        if writer.documents != DocumentComments::None
            && let Some(document) = document_of(&sentence)
        {
            add_document(out, start, writer, &document);
        }
        if style.colours && !batch.matched.is_empty() {
            paint_lines(out, start, &sentence);
        }
        if chosen.is_none() && keeps_columns {
            let standard = out.split_off(start);
            out.extend(
                rearrange::from_standard(layout, &String::from_utf8_lossy(&standard)).bytes(),
            );
        }
    }
    Ok(())
}

/// Puts the comments above the sentence that has been written from `start` on, unless it has kept them.
fn add_document(out: &mut Vec<u8>, start: usize, writer: &Writer, document: &InDocument) {
    let mut above = out[start..]
        .split(|&byte| byte == b'\n')
        .take_while(|line| line.starts_with(b"#") || line.is_empty());
    if out.len() > start && !above.any(is_document_comment) {
        let lines = comments(document, writer.documents == DocumentComments::WithStarts);
        out.extend_from_slice(lines.as_bytes());
        out[start..].rotate_right(lines.len());
    }
}

fn unwritable<K: Writable>(sentence: &Sentence<'_, K>) -> Error {
    if K::lacks_bunsetsu(sentence) {
        return sentence.place().error(
            "this sentence has no bunsetsu, which the output format needs; \
             pass it through `featurize`, or use --to mecab or --to juman",
        );
    }
    let able = FORMATS.iter().filter(|format| format.writer.as_ref().and_then(K::pick).is_some());
    let names = Vec::from_iter(able.map(|format| format.name)).join(", ");
    let layout = sentence.batch.layout;
    let what = if layout.is_japanese() { "Japanese" } else { layout.lined().title };
    sentence.place().refusal(format!("{what} can be written only as {names} or {}", STREAM.name))
}

pub fn write_unparsed(out: &mut Vec<u8>, sentence: &Unparsed, format: Option<&'static Format>) {
    let writer = format.and_then(|format| format.writer.as_ref());
    let (writer, start) = (writer.unwrap_or_else(|| own_writer(sentence.layout, false)), out.len());
    (writer.unparsed)(out, &quote(sentence));
    if let Some(document) =
        sentence.document.as_ref().filter(|_| writer.documents != DocumentComments::None)
    {
        add_document(out, start, writer, document);
    }
}
