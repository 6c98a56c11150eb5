//! Writes a JSON object straight into the output. Going through serde took longer than parsing.

use serde::Serialize;

use crate::format::bytes::print::push_number;

pub struct Object<'a> {
    out: &'a mut Vec<u8>,
    /// What stands before the next key.
    separator: u8,
}

fn push_value(out: &mut Vec<u8>, value: impl Serialize) {
    serde_json::to_writer(out, &value).expect("memory takes any value");
}

#[inline]
fn push_string(out: &mut Vec<u8>, text: &str) {
    let is_plain = text
        .bytes()
        .fold(true, |is_plain, byte| is_plain & (byte >= b' ') & (byte != b'"') & (byte != b'\\'));
    if is_plain {
        out.push(b'"');
        out.extend_from_slice(text.as_bytes());
        out.push(b'"');
    } else {
        push_value(out, text);
    }
}

/// Appends the object that `fill` makes.
#[inline]
pub fn push_object(out: &mut Vec<u8>, fill: impl FnOnce(&mut Object<'_>)) {
    let mut object = Object { out, separator: b'{' };
    fill(&mut object);
    let ending: &[u8] = if object.separator == b'{' { b"{}" } else { b"}" };
    out.extend_from_slice(ending);
}

#[inline]
pub fn push_objects<T>(
    out: &mut Vec<u8>,
    items: impl Iterator<Item = T>,
    mut fill: impl FnMut(&mut Object<'_>, T),
) {
    out.push(b'[');
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.push(b',');
        }
        push_object(out, |object| fill(object, item));
    }
    out.push(b']');
}

impl Object<'_> {
    /// Writes one of our own keys, and gives the output for its value.
    #[inline(always)]
    pub fn key(&mut self, key: &'static str) -> &mut Vec<u8> {
        self.out.extend_from_slice(&[std::mem::replace(&mut self.separator, b','), b'"']);
        self.out.extend_from_slice(key.as_bytes());
        self.out.extend_from_slice(b"\":");
        self.out
    }

    #[inline(always)]
    pub fn text(&mut self, key: &'static str, text: &str) {
        push_string(self.key(key), text);
    }

    #[inline(always)]
    pub fn number(&mut self, key: &'static str, number: usize) {
        push_number(self.key(key), number);
    }

    #[inline(always)]
    pub fn value(&mut self, key: &'static str, value: impl Serialize) {
        push_value(self.key(key), value);
    }

    /// For a key that the user has named.
    pub fn field(&mut self, name: &str, text: &str) {
        self.out.push(std::mem::replace(&mut self.separator, b','));
        push_string(self.out, name);
        self.out.push(b':');
        push_string(self.out, text);
    }
}
