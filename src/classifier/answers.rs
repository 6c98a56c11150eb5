//! A screen for decisions among many classes. It holds a classifier's own answer for each key to which
//! that has nearly always given the same one.

use std::borrow::Cow;

const CELLS: usize = 1 << 15;
/// A cell has its key's high bits, and in these the answer plus one. The key's low bits choose the cell.
const ANSWER: u32 = (1 << 13) - 1;

/// What may settle one decision, from the coarsest to the finest.
pub type Keys = [u32; 3];

#[derive(Clone)]
pub struct Answers(Cow<'static, [u8]>);

impl Answers {
    pub fn new(cells: Cow<'static, [u8]>) -> Option<Self> {
        (cells.len() == CELLS * size_of::<u32>()).then_some(Self(cells))
    }

    pub fn cells(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn get(&self, keys: Keys) -> Option<u32> {
        let cells = &self.0.as_chunks().0[..CELLS];
        let found = keys.map(|key| u32::from_le_bytes(cells[key as usize % CELLS]) ^ key & !ANSWER);
        // Keys that are sure agree, so the least of them will do.
        let least = found.into_iter().fold(u32::MAX, |least, own| least.min(own.wrapping_sub(1)));
        (least < ANSWER).then_some(least)
    }
}

#[derive(Clone, Copy, Default)]
struct Tally {
    key: u32,
    answer: u32,
    agreeing: u32,
    others: u32,
}

/// How often each key has had its first answer, and how often another.
pub struct AnswerCounts {
    /// A key is sure if its answer was seen this many times more often than others, plus one.
    odds: u32,
    tallies: Vec<Tally>,
}

impl AnswerCounts {
    pub fn new(odds: u32) -> Self {
        Self { odds, tallies: vec![Tally::default(); CELLS << 5] }
    }

    /// `None` is an answer that the classifier was unsure of.
    pub fn count(&mut self, keys: Keys, answer: Option<u32>) {
        for key in keys {
            let place = key as usize % self.tallies.len();
            let tally = &mut self.tallies[place];
            match answer {
                Some(answer) if tally.agreeing == 0 || tally.key != key && tally.agreeing == 1 => {
                    *tally = Tally { key, answer, agreeing: 1, others: 0 }
                }
                _ if tally.key != key => {}
                _ if answer == Some(tally.answer) => {
                    tally.agreeing = tally.agreeing.saturating_add(1)
                }
                _ => tally.others = tally.others.saturating_add(1),
            }
            if tally.key == key && tally.agreeing / self.odds > tally.others {
                break;
            }
        }
    }

    /// Each cell goes to the commonest of its sure keys.
    pub fn answers(&self) -> Answers {
        let cell = |cell: usize| {
            let sure = self.tallies[cell..].iter().step_by(CELLS);
            let sure = sure.filter(|own| own.agreeing / self.odds > own.others);
            sure.max_by_key(|own| own.agreeing)
                .map_or(0, |own| own.key & !ANSWER | (own.answer + 1))
        };
        Answers((0..CELLS).map(cell).flat_map(u32::to_le_bytes).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finer_key_settles_what_a_coarser_one_cannot() {
        let mut counts = AnswerCounts::new(10);
        for _ in 0..20 {
            counts.count([1, 2, 3], Some(0));
            counts.count([1, 4, 5], Some(4095));
            counts.count([1, 6, 7], Some(7));
            counts.count([1, 6, 7], None);
        }
        let keys = [[1, 2, 9], [1, 4, 9], [1, 6, 7], [1, 2 + CELLS as u32, 9]];
        assert_eq!(keys.map(|keys| counts.answers().get(keys)), [Some(0), Some(4095), None, None]);
    }
}
