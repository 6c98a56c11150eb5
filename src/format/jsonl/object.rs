//! Writes a JSON object straight into the output. Going through serde took longer than parsing.

use serde::Serialize;

use super::escape::{push_escaped, push_escaped_field};
use crate::format::bytes::print::push_number;
use crate::sentence::Span;

pub struct Object<'a> {
    out: &'a mut Vec<u8>,
    /// What stands before the next key.
    separator: u8,
}

fn push_value(out: &mut Vec<u8>, value: impl Serialize) {
    serde_json::to_writer(out, &value).expect("memory takes any value");
}

#[inline(always)]
pub fn push_quoted(out: &mut Vec<u8>, fill: impl FnOnce(&mut Vec<u8>)) {
    out.push(b'"');
    fill(out);
    out.push(b'"');
}

#[inline]
fn push_string(out: &mut Vec<u8>, text: &str) {
    push_quoted(out, |out| push_escaped(out, text.as_bytes()));
}

/// Appends the object that `fill` makes.
#[inline(always)]
pub fn push_object(out: &mut Vec<u8>, fill: impl FnOnce(&mut Object<'_>)) {
    let mut object = Object { out, separator: b'{' };
    fill(&mut object);
    if object.separator == b'{' {
        out.push(b'{');
    }
    out.push(b'}');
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
        push_object(
            out,
            #[inline(always)]
            |object| fill(object, item),
        );
    }
    out.push(b']');
}

impl Object<'_> {
    /// Writes one of our own keys, and gives the output for its value.
    #[inline(always)]
    pub fn key(&mut self, key: &'static str) -> &mut Vec<u8> {
        // Once this is inlined, the whole piece is a constant.
        let (mut piece, length) = ([b'"'; 32], key.len() + 4);
        piece[0] = std::mem::replace(&mut self.separator, b',');
        piece[2..length - 2].copy_from_slice(key.as_bytes());
        piece[length - 1] = b':';
        self.out.extend_from_slice(&piece[..length]);
        self.out
    }

    /// For a field of a batch's values that has none of a layout's escapes.
    #[inline(always)]
    pub fn span(&mut self, key: &'static str, values: &str, field: Span) {
        push_quoted(
            self.key(key),
            #[inline(always)]
            |out| push_escaped_field(out, values, field),
        );
    }

    #[inline(always)]
    pub fn head(&mut self, head: Option<usize>) {
        match head {
            Some(head) => self.number("head", head),
            None => self.key("head").extend_from_slice(b"null"),
        }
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
