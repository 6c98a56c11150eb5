//! JSON lines: one object a line, of which some keys have the text.

mod object;
mod values;

use serde_json::value::RawValue;

use self::object::{MOST_DEPTH, Object, as_text, is_too_deep, with_nulls};
pub use self::values::JsonValues;
use super::kind::Kind;
use super::records::{FIELD, Records};
use super::references::unescaped;
use crate::error::{Cause, excerpt};
use crate::format::jsonl::json_fault;
use crate::sentence::Counting;

const TEXT_KEYS: [&str; 2] = ["text", "content"];
/// The last is OSCAR's.
const ID_KEYS: [&str; 3] = ["id", "_id", "warc_headers.warc-record-id"];

/// A value that should be text.
struct Found<'a> {
    /// The path that led to it, with a key for each star.
    path: String,
    stars: Vec<String>,
    value: &'a RawValue,
}

fn filled(path: &str, stars: &[String]) -> String {
    let mut stars = stars.iter();
    let keys = path
        .split('.')
        .map(|key| (key == "*").then(|| stars.next()).flatten().map_or(key, |own| own));
    Vec::from_iter(keys).join(".")
}

/// Says whether the record has the path at all. One that ends at a list takes each item.
fn find_texts<'a>(object: &Object<'a>, path: &str, texts: &mut Vec<Found<'a>>) -> bool {
    let mut is_found = false;
    object.find(path, &mut Vec::new(), &mut |stars, value| {
        is_found = true;
        let path = if stars.is_empty() { path.into() } else { filled(path, stars) };
        if value.get().starts_with('[') {
            let items: Vec<&RawValue> = serde_json::from_str(value.get()).unwrap_or_default();
            texts.extend(items.into_iter().enumerate().map(|(index, value)| Found {
                path: format!("{path}.{index}"),
                stars: [stars, &[index.to_string()]].concat(),
                value,
            }));
        } else {
            texts.push(Found { path, stars: stars.into(), value });
        }
    });
    is_found
}

fn push_texts(object: &Object<'_>, texts: Vec<Found<'_>>, line: u64, records: &mut Records) {
    let selection = records.selection.clone();
    for Found { path, stars, value } in texts {
        if selection.fields.len() > 1 || !stars.is_empty() {
            let beside = selection.keep.iter().filter(|name| name.contains('*'));
            let beside =
                beside.filter_map(|name| Some((&**name, object.text(&filled(name, &stars))?)));
            records.mark([(FIELD, path)].into_iter().chain(beside));
        }
        records.push_field(as_text(value).into_owned().into(), line);
    }
}

#[derive(Default)]
pub struct JsonLines {
    /// In Wikipedia's search dumps, a page's id is on a line of its own above it.
    id_above: Option<String>,
}

impl JsonLines {
    fn read_record(&mut self, json: &[u8], line: u64, records: &mut Records) {
        let mut object = Object::default();
        let outcome = object.read(json);
        if let Some(mended) = outcome.is_err().then(|| with_nulls(json)).flatten() {
            return self.read_record(&mended, line, records);
        }
        let above = std::mem::replace(&mut self.id_above, object.text("index._id"));
        let id = ID_KEYS.into_iter().find_map(|key| object.text(key)).or(above);
        let (selection, mut texts) = (records.selection.clone(), Vec::new());
        let has_usual_key = selection.fields.is_empty()
            && TEXT_KEYS.iter().any(|key| find_texts(&object, key, &mut texts));
        if has_usual_key || outcome.is_err() {
            records.note_text_field();
        }
        for field in selection.fields.iter().filter(|field| find_texts(&object, field, &mut texts))
        {
            records.note_text_in(field);
        }
        records.note_fields(object.0.iter().map(|(key, _)| &**key));
        // wikiextractor escapes a title as it does the text.
        let is_escaped =
            |name: &str| name == "title" && object.0.iter().any(|(key, _)| key == "revid");
        records.open(id, Counting::FromStart, |name| {
            object.text(name).map(|value| if is_escaped(name) { unescaped(&value) } else { value })
        });
        let cause = match (
            outcome,
            texts.iter().find(|text| !text.value.get().starts_with(['"', 'n'])),
        ) {
            _ if is_too_deep(json) => {
                format!("this record is nested more than {MOST_DEPTH} deep; flatten it with jq")
            }
            (Err(_), _) if str::from_utf8(json).is_err_and(|error| error.error_len().is_some()) => {
                return records.push_broken(line, json, Cause::Encoding);
            }
            (Err(error), _) => format!(
                "this record is not a whole JSON object ({}); mend or remove its line",
                json_fault(&error)
            ),
            (Ok(()), Some(Found { path, value, .. })) => format!(
                "the field {} is {}, and not a string; name another with --field, such as `messages.*.content`",
                excerpt(path),
                excerpt(value.get())
            ),
            (Ok(()), None) => return push_texts(&object, texts, line, records),
        };
        records.push_broken(line, json, cause);
    }
}

impl Kind for JsonLines {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_end();
        if !line.is_empty() {
            self.read_record(line, number, records);
        }
        Ok(())
    }
}
