//! The parts of a frame's body. A column is an array, after its length in bytes; a record is a small
//! value in bincode.

use bytemuck::Pod;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cpu::copy::push_bytes;

/// Far above the labels of any batch.
const MOST_RECORD_BYTES: usize = 1 << 28;

pub fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MOST_RECORD_BYTES>()
}

pub fn push_column<T: Pod>(out: &mut Vec<u8>, items: &[T]) {
    out.extend_from_slice(&(size_of_val(items) as u32).to_le_bytes());
    push_bytes(out, bytemuck::cast_slice(items));
}

/// The column of what `pack` makes of each item.
#[inline]
pub fn push_items<T, P: Pod>(out: &mut Vec<u8>, items: &[T], pack: impl Fn(&T) -> P) {
    let (start, length) = (out.len() + size_of::<u32>(), items.len() * size_of::<P>());
    out.extend_from_slice(&(length as u32).to_le_bytes());
    out.resize(start + length, 0);
    for (place, item) in out[start..].chunks_exact_mut(size_of::<P>()).zip(items) {
        place.copy_from_slice(bytemuck::bytes_of(&pack(item)));
    }
}

/// Numbers that are nearly always small: a column of their low halves, and one of their high halves
/// unless those are all zero.
pub fn push_numbers(out: &mut Vec<u8>, numbers: &[u32]) {
    let has_high_halves = numbers.iter().fold(0, |bits, number| bits | number) > u16::MAX.into();
    push_items(out, numbers, |&number| number as u16);
    push_items(out, if has_high_halves { numbers } else { &[] }, |&number| (number >> 16) as u16);
}

pub fn push_record(out: &mut Vec<u8>, record: impl Serialize) {
    bincode::serde::encode_into_std_write(record, out, config()).expect("memory takes any record");
}

/// The items of a column, wherever it lies in memory.
pub fn items<T: Pod>(column: &[u8]) -> Option<impl ExactSizeIterator<Item = T>> {
    let items = column.chunks_exact(size_of::<T>());
    items.remainder().is_empty().then(|| items.map(bytemuck::pod_read_unaligned))
}

pub fn refill<T: Pod>(target: &mut Vec<T>, column: &[u8]) -> Option<()> {
    target.clear();
    items::<T>(column).map(|items| target.extend(items))
}

/// What is left of a body. Each method gives `None` if the body is damaged.
pub struct Body<'a>(pub &'a [u8]);

impl<'a> Body<'a> {
    pub fn column(&mut self) -> Option<&'a [u8]> {
        let length = u32::from_le_bytes(self.0.split_off(..size_of::<u32>())?.try_into().ok()?);
        self.0.split_off(..length as usize)
    }

    pub fn numbers(&mut self) -> Option<Vec<u32>> {
        let mut numbers = Vec::from_iter(items::<u16>(self.column()?)?.map(u32::from));
        numbers
            .iter_mut()
            .zip(items::<u16>(self.column()?)?)
            .for_each(|(number, high)| *number |= u32::from(high) << 16);
        Some(numbers)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_take_two_bytes_each_unless_one_is_large() {
        for (numbers, bytes) in [([0, 7, 65_535], 14), ([0, 65_536, u32::MAX], 20)] {
            let mut out = Vec::new();
            push_numbers(&mut out, &numbers);
            assert_eq!((out.len(), Body(&out).numbers().unwrap()), (bytes, numbers.into()));
        }
    }
}
