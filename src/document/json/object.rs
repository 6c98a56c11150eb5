//! One record of JSON, and the paths that lead into it.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

pub const MOST_DEPTH: usize = 128;

/// An object's keys, each with its value as it is written. So a number keeps all its digits.
#[derive(Default)]
pub struct Object<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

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
    pub fn read(&mut self, json: &'a [u8]) -> serde_json::Result<()> {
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
            rest => rest.strip_prefix('.').and_then(|rest| Object::of(value).get(rest)),
        })
    }

    /// The keys of an object, or the items of a list under their numbers.
    fn of(value: &'a RawValue) -> Self {
        let mut object = Self::default();
        if object.read(value.get().as_bytes()).is_err() {
            let items: Vec<&RawValue> = serde_json::from_str(value.get()).unwrap_or_default();
            let numbers = (0_u32..).map(|index| index.to_string().into());
            object.0.extend(numbers.zip(items));
        }
        object
    }

    /// Visits each value that a path leads to, with the keys that its stars stand for.
    pub fn find(
        &self,
        path: &str,
        stars: &mut Vec<String>,
        visit: &mut dyn FnMut(&[String], &'a RawValue),
    ) {
        let at_star =
            path.strip_prefix('*').filter(|rest| rest.is_empty() || rest.starts_with('.'));
        if let Some(value) = self.get(path) {
            visit(stars, value);
        } else if let Some(rest) = at_star {
            for (key, value) in &self.0 {
                stars.push(key.to_string());
                match rest.strip_prefix('.') {
                    Some(rest) => Self::of(value).find(rest, stars, visit),
                    None => visit(stars, value),
                }
                stars.pop();
            }
        } else if let Some(at) = path.find(".*")
            && let Some(value) = self.get(&path[..at])
        {
            Self::of(value).find(&path[at + 1..], stars, visit);
        }
    }

    pub fn text(&self, path: &str) -> Option<String> {
        self.get(path).map(|value| as_text(value).into())
    }
}

/// A string's characters, or any other value as it is written. Half of a surrogate pair becomes one
/// replacement character, so that the offsets after it are right.
pub fn as_text(value: &RawValue) -> Cow<'_, str> {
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

/// The places of the bytes that stand outside any string.
fn outside_strings(json: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut strings = Strings::default();
    json.iter().copied().enumerate().filter(move |&(_, byte)| !strings.take(byte))
}

/// Follows JSON into its strings and out of them.
#[derive(Default)]
pub struct Strings {
    is_open: bool,
    is_escaped: bool,
}

impl Strings {
    /// Says whether the byte belongs to a string. None can go on past its line.
    pub fn take(&mut self, byte: u8) -> bool {
        let (was_open, is_escaped) = (self.is_open, std::mem::take(&mut self.is_escaped));
        match byte {
            b'\n' => self.is_open = false,
            _ if is_escaped => {}
            b'"' => self.is_open = !was_open,
            b'\\' => self.is_escaped = was_open,
            _ => {}
        }
        was_open || self.is_open
    }
}

pub fn is_too_deep(json: &[u8]) -> bool {
    let mut depth = 0_usize;
    memchr::memchr2_iter(b'{', b'[', json).nth(MOST_DEPTH).is_some()
        && outside_strings(json).any(|(_, byte)| {
            match byte {
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth > MOST_DEPTH
        })
}

/// With `null` for each `NaN` and `Infinity`, which Python writes though JSON lacks them.
pub fn with_nulls(json: &[u8]) -> Option<Vec<u8>> {
    let (mut mended, mut copied) = (Vec::new(), 0);
    for (at, _) in outside_strings(json) {
        let mut words = ["NaN", "-Infinity", "Infinity"].into_iter();
        if let Some(word) =
            words.find(|word| at >= copied && json[at..].starts_with(word.as_bytes()))
        {
            mended.extend(json[copied..at].iter().chain(b"null"));
            copied = at + word.len();
        }
    }
    mended.extend_from_slice(&json[copied..]);
    (copied > 0).then_some(mended)
}
