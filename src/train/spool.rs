//! Keeps the examples on disk between epochs, and reads them back in a shuffled order.
//! Neither the examples, nor their index, nor the order is held in memory.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

pub struct SpoolWriter {
    records: BufWriter<File>,
    /// Where each record starts, and where the last one ends.
    offsets: BufWriter<File>,
    end: u64,
}

impl SpoolWriter {
    /// The files have no names, so they go away however the process ends.
    pub fn new() -> io::Result<Self> {
        let records = BufWriter::with_capacity(1 << 16, tempfile::tempfile()?);
        let mut offsets = BufWriter::new(tempfile::tempfile()?);
        offsets.write_all(&0_u64.to_ne_bytes())?;
        Ok(Self { records, offsets, end: 0 })
    }

    pub fn push(&mut self, record: &[u32]) -> io::Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(record);
        self.records.write_all(bytes)?;
        self.end += bytes.len() as u64;
        self.offsets.write_all(&self.end.to_ne_bytes())
    }

    pub fn finish(self) -> io::Result<Spool> {
        let (records, offsets) = (self.records.into_inner()?, self.offsets.into_inner()?);
        Ok(Spool { records, offsets })
    }
}

pub struct Spool {
    records: File,
    offsets: File,
}

fn read_at(mut file: &File, position: u64, bytes: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(position))?;
    file.read_exact(bytes)
}

impl Spool {
    /// Refills `record` with one example.
    pub fn read(&self, index: u64, record: &mut Vec<u32>) -> io::Result<()> {
        let mut bounds = [0_u64; 2];
        read_at(
            &self.offsets,
            index * size_of::<u64>() as u64,
            bytemuck::cast_slice_mut(&mut bounds),
        )?;
        record.resize((bounds[1] - bounds[0]) as usize / size_of::<u32>(), 0);
        read_at(&self.records, bounds[0], bytemuck::cast_slice_mut(record))
    }
}

/// The numbers below `count`, scrambled by steps that are each one-to-one on a power of two.
pub fn permutation(count: u64, rng: &mut fastrand::Rng) -> impl Iterator<Item = u64> + use<> {
    let size = count.next_power_of_two();
    let keys: [(u64, u64); 3] = std::array::from_fn(|_| (rng.u64(..), rng.u64(..) | 1));
    let round = move |number: u64, &(offset, odd): &(u64, u64)| {
        let spread = number.wrapping_add(offset).wrapping_mul(odd) & (size - 1);
        spread ^ spread >> (size.ilog2() / 2 + 1)
    };
    (0..size)
        .map(move |number| keys.iter().fold(number, round))
        .filter(move |&number| number < count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_permutation_has_each_number_once() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in [0, 1, 2, 3, 64, 65, 1000] {
            let mut numbers: Vec<_> = permutation(count, &mut rng).collect();
            assert!(count < 64 || !numbers.is_sorted());
            numbers.sort_unstable();
            assert_eq!(numbers, Vec::from_iter(0..count));
        }
    }
}
