//! One sentence of bunsetsu, reduced to integers: its word and unit counts, then its arrays.

use bytemuck::cast_slice;

use crate::feature::{UnitAtoms, WordAtoms};
use crate::sentence::{Link, Unit};
use crate::train::trainer::take;

pub struct Example<'a> {
    pub words: &'a [WordAtoms],
    pub units: &'a [Unit],
    pub atoms: &'a [UnitAtoms],
    pub links: Vec<Link>,
}

impl<'a> Example<'a> {
    pub fn store(&self, record: &mut Vec<u32>) {
        record.extend([self.words.len() as u32, self.units.len() as u32]);
        for array in [cast_slice(self.words), cast_slice(self.units), cast_slice(self.atoms)] {
            record.extend_from_slice(array);
        }
        record.extend(self.links.iter().flat_map(|link| link.pack()));
    }

    pub fn load(record: &'a [u32]) -> Self {
        let (words, units, rest) = (record[0], record[1], &mut &record[2..]);
        Self {
            words: take(rest, words),
            units: take(rest, units),
            atoms: take(rest, units),
            links: take(rest, units).iter().copied().map(Link::unpack).collect(),
        }
    }
}
