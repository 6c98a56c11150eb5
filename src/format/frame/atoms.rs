//! The atoms of bunsetsu, packed for the pipe. Those that describe how a bunsetsu ends take few
//! values together, and so do those of its tags. Each such group is sent once a frame, and then as
//! its number, which halves the atoms.

use bytemuck::Pod;

use super::columns::{Body, items, push_column, push_items, push_numbers};

/// The places of each group among a bunsetsu's atoms. Any grouping would give the same atoms back.
const WIDTH: usize = 21;
const WORDS: [usize; 5] = [0, 2, 4, 15, 20];
const TAGS: [usize; 5] = [1, 3, 16, 17, 18];
const ENDING: [usize; 11] = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 19];
const _: () = assert!(WIDTH == crate::feature::UnitAtoms::NAMES.len());

/// How many groups are remembered at once, each in the place that its hash gives it.
const SLOT_BITS: u32 = 11;

type Atoms = [u32; WIDTH];

#[inline(always)]
fn gather<const N: usize>(atoms: &Atoms, places: [usize; N]) -> [u32; N] {
    std::array::from_fn(|index| atoms[places[index]])
}

#[inline(always)]
fn scatter<const N: usize>(atoms: &mut Atoms, places: [usize; N], group: &[u32; N]) {
    for index in 0..N {
        atoms[places[index]] = group[index];
    }
}

#[inline(always)]
fn push_repetitive<const N: usize>(out: &mut Vec<u8>, units: &[Atoms], places: [usize; N]) {
    // Group 0 is all zeros, and stands in every empty slot. Nothing branches on whether a group is new.
    let (mut slots, mut distinct) = ([0; 1 << SLOT_BITS], vec![[0; N]; units.len() + 1]);
    let mut count = 1;
    let number = |atoms: &Atoms| {
        let (mut hash, mut differences) = (0_u32, 0);
        for index in 0..N {
            hash ^= atoms[places[index]].rotate_left(3 * index as u32);
        }
        let slot = &mut slots[(hash.wrapping_mul(0x9e37_79b1) >> (u32::BITS - SLOT_BITS)) as usize];
        for (known, place) in distinct[*slot as usize].iter().zip(places) {
            differences |= known ^ atoms[place];
        }
        let is_new = differences != 0;
        let fresh = &mut distinct[count];
        for index in 0..N {
            fresh[index] = atoms[places[index]];
        }
        *slot = std::hint::select_unpredictable(is_new, count as u32, *slot);
        count += usize::from(is_new);
        *slot
    };
    let numbers: Vec<u32> = units.iter().map(number).collect();
    push_numbers(out, &numbers);
    push_column(out, distinct[..count].as_flattened());
}

pub fn pack(out: &mut Vec<u8>, atoms: &[u32]) {
    let units = atoms.as_chunks::<WIDTH>().0;
    push_items(out, units, |atoms| gather(atoms, WORDS));
    push_repetitive(out, units, TAGS);
    push_repetitive(out, units, ENDING);
}

fn take_repetitive<Group: Pod>(body: &mut Body<'_>) -> Option<(Vec<u32>, Vec<Group>)> {
    Some((body.numbers()?, items(body.column()?)?.collect()))
}

/// Gives the atoms of the first so many units, or none if the frame has none.
pub fn unpack(body: &mut Body<'_>, units: usize, atoms: &mut Vec<u32>) -> Option<()> {
    let words = items(body.column()?)?.take(units);
    let ((tag_numbers, tags), (ending_numbers, endings)) =
        (take_repetitive(body)?, take_repetitive(body)?);
    (tag_numbers.len().min(ending_numbers.len()) >= words.len()).then_some(())?;
    atoms.resize(words.len() * WIDTH, 0);
    for (atoms, (words, (tag, ending))) in atoms
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(words.zip(tag_numbers.into_iter().zip(ending_numbers)))
    {
        scatter(atoms, WORDS, &words);
        scatter(atoms, TAGS, tags.get(tag as usize)?);
        scatter(atoms, ENDING, endings.get(ending as usize)?);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_atoms_come_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        let atoms = Vec::from_iter((0..WIDTH * 5000).map(|_| rng.u32(1..3)));
        let (mut packed, mut unpacked) = (Vec::new(), Vec::new());
        pack(&mut packed, &atoms);
        unpack(&mut Body(&packed), 5000, &mut unpacked).unwrap();
        assert!(unpacked == atoms && packed.len() < size_of_val(&atoms[..]) * 3 / 4);
    }
}
