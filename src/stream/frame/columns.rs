//! The parts of a frame's body. A column is an array, after its length in bytes; a record is a small
//! value in bincode.

use bytemuck::Pod;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::copy::{copy_bytes, push_bytes};

/// Far above the labels of any batch.
const MOST_RECORD_BYTES: usize = 1 << 28;

pub fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MOST_RECORD_BYTES>()
}

pub fn push_column<T: Pod>(out: &mut Vec<u8>, items: &[T]) {
    out.extend_from_slice(&(size_of_val(items) as u32).to_le_bytes());
    push_bytes(out, bytemuck::cast_slice(items));
}

pub fn push_items<T: Pod>(out: &mut Vec<u8>, items: impl Iterator<Item = T>) {
    let start = out.len() + size_of::<u32>();
    out.resize(start, 0);
    items.for_each(|item| out.extend_from_slice(bytemuck::bytes_of(&item)));
    let length = (out.len() - start) as u32;
    out[start - size_of::<u32>()..start].copy_from_slice(&length.to_le_bytes());
}

pub fn push_record(out: &mut Vec<u8>, record: impl Serialize) {
    bincode::serde::encode_into_std_write(record, out, config()).expect("memory takes any record");
}

/// The items of a column, wherever it lies in memory.
pub fn items<T: Pod>(column: &[u8]) -> Option<impl ExactSizeIterator<Item = T>> {
    let items = column.chunks_exact(size_of::<T>());
    items.remainder().is_empty().then(|| items.map(bytemuck::pod_read_unaligned))
}

pub fn refill<T: Pod>(items: &mut Vec<T>, column: &[u8]) -> Option<()> {
    column.len().is_multiple_of(size_of::<T>()).then(|| {
        items.resize(column.len() / size_of::<T>(), T::zeroed());
        copy_bytes(bytemuck::cast_slice_mut(items), column);
    })
}

/// What is left of a body. Each method gives `None` if the body is damaged.
pub struct Body<'a>(pub &'a [u8]);

impl<'a> Body<'a> {
    pub fn column(&mut self) -> Option<&'a [u8]> {
        let length = u32::from_le_bytes(self.0.split_off(..size_of::<u32>())?.try_into().ok()?);
        self.0.split_off(..length as usize)
    }

    pub fn text(&mut self) -> Option<&'a str> {
        simdutf8::basic::from_utf8(self.column()?).ok()
    }

    pub fn record<T: DeserializeOwned>(&mut self) -> Option<T> {
        let (record, length) = bincode::serde::decode_from_slice(self.0, config()).ok()?;
        self.0 = &self.0[length..];
        Some(record)
    }
}
