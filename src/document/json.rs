//! JSON lines: one object a line, of which one key has the text.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::kind::Kind;
use super::prose::Prose;
use super::records::Records;
use crate::error::Cause;
use crate::error::excerpt;
use crate::format::jsonl::json_fault;
use crate::sentence::{Counting, Position};

const MOST_DEPTH: usize = 128;
const TEXT_KEYS: [&str; 2] = ["text", "content"];
/// The last is OSCAR's.
const ID_KEYS: [&str; 3] = ["id", "_id", "warc_headers.warc-record-id"];

/// An object's keys, each with its value as it is written. So a number keeps all its digits.
#[derive(Default)]
struct Object<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Visitor<'a> for &mut Object<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, _>()? {
            self.0.push((as_text(key), value));
        }
        Ok(())
    }
}

impl<'a> Object<'a> {
    /// After an error it holds the keys before the fault.
    fn read(&mut self, json: &'a [u8]) -> serde_json::Result<()> {
        // As bytes, each value would be checked for UTF-8 again, and more slowly.
        match simdutf8::basic::from_utf8(json) {
            Ok(text) => self.read_from(serde_json::Deserializer::from_str(text)),
            Err(_) => self.read_from(serde_json::Deserializer::from_slice(json)),
        }
    }

    fn read_from(
        &mut self,
        mut deserializer: serde_json::Deserializer<impl serde_json::de::Read<'a>>,
    ) -> serde_json::Result<()> {
        deserializer.deserialize_map(self)?;
        deserializer.end()
    }

    /// A key may hold dots itself, or they may lead into objects and lists.
    fn get(&self, path: &str) -> Option<&'a RawValue> {
        self.0.iter().rev().find_map(|(key, value)| match path.strip_prefix(&**key)? {
            "" => Some(*value),
            rest => within(value, rest.strip_prefix('.')?),
        })
    }

    fn text(&self, path: &str) -> Option<String> {
        self.get(path).map(|value| as_text(value).into())
    }
}

fn within<'a>(value: &'a RawValue, path: &str) -> Option<&'a RawValue> {
    let mut object = Object::default();
    if object.read(value.get().as_bytes()).is_err() {
        let items: Vec<&RawValue> = serde_json::from_str(value.get()).ok()?;
        object.0.extend(
            items.into_iter().enumerate().map(|(index, item)| (index.to_string().into(), item)),
        );
    }
    object.get(path)
}

/// A string's characters, or any other value as it is written. Half of a surrogate pair becomes one
/// replacement character, so that the offsets after it are right.
fn as_text(value: &RawValue) -> Cow<'_, str> {
    let json = value.get();
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) if memchr::memchr(b'\\', inside.as_bytes()).is_none() => inside.into(),
        Some(_) => {
            let mut bytes = serde_json::from_str(json)
                .map_or_else(|_| Vec::new(), serde_bytes::ByteBuf::into_vec);
            for at in Vec::from_iter(memchr::memchr_iter(0xed, &bytes)) {
                if let Some(half @ [_, 0xa0..=0xbf, _]) = bytes.get_mut(at..at + 3) {
                    half.copy_from_slice("\u{fffd}".as_bytes());
                }
            }
            simdutf8::basic::from_utf8(&bytes).unwrap_or_default().to_owned().into()
        }
        None if json == "null" => "".into(),
        None => json.into(),
    }
}

fn is_too_deep(json: &[u8]) -> bool {
    if memchr::memchr2_iter(b'{', b'[', json).nth(MOST_DEPTH).is_none() {
        return false;
    }
    let (mut depth, mut is_in_string, mut bytes) = (0_usize, false, json.iter());
    while let Some(byte) = bytes.next().filter(|_| depth <= MOST_DEPTH) {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_in_string = !is_in_string,
            b'{' | b'[' if !is_in_string => depth += 1,
            b'}' | b']' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    depth > MOST_DEPTH
}

#[derive(Default)]
pub struct JsonLines {
    has_begun: bool,
    /// In Wikipedia's search dumps, a page's id is on a line of its own above it.
    id_above: Option<String>,
}

impl Kind for JsonLines {
    fn read_line(&mut self, line: &[u8], number: u64, records: &mut Records) -> Result<(), String> {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_end();
        if line.is_empty() {
            return Ok(());
        } else if !std::mem::replace(&mut self.has_begun, true)
            && matches!(line.trim_ascii(), [b'[', ..] | b"{")
        {
            let filter = if line.trim_ascii() == b"{" { "." } else { "'.[]'" };
            return Err(format!(
                "this is JSON, but not one object a line; convert it with `jq -c {filter} FILE`"
            ));
        }
        let mut object = Object::default();
        let outcome = object.read(line);
        let above = std::mem::replace(&mut self.id_above, object.text("index._id"));
        let id = ID_KEYS.into_iter().find_map(|key| object.text(key)).or(above);
        let selection = records.selection.clone();
        let keys = selection.field.as_deref().map_or(TEXT_KEYS, |field| [field; 2]);
        let text = keys.into_iter().find_map(|key| Some((key, object.get(key)?)));
        if text.is_some() || outcome.is_err() {
            records.note_text_field();
        }
        records.note_fields(object.0.iter().map(|(key, _)| &**key));
        records.open(id, Counting::FromStart, |name| object.text(name));
        let cause = match (outcome, text) {
            _ if is_too_deep(line) => {
                format!("this record is nested more than {MOST_DEPTH} deep; flatten it with jq")
            }
            (Err(_), _) if str::from_utf8(line).is_err_and(|error| error.error_len().is_some()) => {
                records.push_broken(number, line, Cause::Encoding);
                return Ok(());
            }
            (Err(error), _) => format!(
                "this record is not a whole JSON object ({}); mend or remove its line",
                json_fault(&error)
            ),
            (Ok(()), Some((key, value))) if !value.get().starts_with(['"', 'n']) => {
                format!(
                    "the field {} is {}, and not a string; name another with --field",
                    excerpt(key),
                    excerpt(value.get())
                )
            }
            (Ok(()), text) => {
                let text = text.map_or(Vec::new(), |(_, value)| as_text(value).into_owned().into());
                records.push(Prose::whole(text, Position { line: number, offset: 0 }));
                return Ok(());
            }
        };
        records.push_broken(number, line, cause);
        Ok(())
    }
}
