//! Settles at one look-up the decisions whose key has nearly always had the same answer, so that
//! a classifier need only be asked about the rest.

use std::borrow::Cow;

/// A key's low bits choose its cell. The cell holds some more of them, so that a rare key does not
/// get the verdict of a common one, and then two bits of verdict.
const CELLS: usize = 1 << 13;
const KEYS: usize = CELLS << 5;

const UNSURE: u8 = 0;
const NO: u8 = 1;
const YES: u8 = 2;

fn check_bits(key: usize) -> u8 {
    ((key % KEYS / CELLS) as u8) << 2
}

#[derive(Clone)]
pub struct Screen(Cow<'static, [u8]>);

impl Screen {
    pub fn new(cells: Cow<'static, [u8]>) -> Option<Self> {
        (cells.len() == CELLS).then_some(Self(cells))
    }

    /// Sure only where both are, of the same answer.
    pub fn agreeing_with(&self, other: &Self) -> Self {
        let agreed = |(&own, &other)| if own == other { own } else { UNSURE };
        Self(self.0.iter().zip(other.0.iter()).map(agreed).collect())
    }

    pub fn cells(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn verdict(&self, key: u32) -> Option<bool> {
        let verdict = self.0[key as usize % CELLS] ^ check_bits(key as usize);
        (NO..=YES).contains(&verdict).then_some(verdict == YES)
    }
}

/// How often each key has had each answer.
pub struct ScreenCounts {
    /// A key is sure if one answer was seen this many times more often than the other, plus one.
    odds: u32,
    counts: Vec<[u32; 2]>,
}

impl ScreenCounts {
    pub fn new(odds: u32) -> Self {
        Self { odds, counts: vec![[0; 2]; KEYS] }
    }

    /// Counts that give the same verdicts, until so many `objections` overturn one.
    pub fn resume(screen: &Screen, odds: u32, objections: u32) -> Self {
        let counts = |key| match screen.verdict(key) {
            Some(false) => [objections * odds, 0],
            Some(true) => [0, objections * odds],
            None => [10, 10],
        };
        Self { odds, counts: (0..KEYS as u32).map(counts).collect() }
    }

    pub fn count(&mut self, key: u32, answer: bool) {
        let count = &mut self.counts[key as usize % KEYS][usize::from(answer)];
        *count = count.saturating_add(1);
    }

    /// Each cell goes to the commonest of its sure keys.
    pub fn screen(&self) -> Screen {
        let sure = |key: usize| {
            let [no, yes] = self.counts[key];
            let verdict = if yes > no { YES } else { NO };
            (no.max(yes) / self.odds > no.min(yes))
                .then(|| (no.max(yes), check_bits(key) | verdict))
        };
        let cell =
            |cell| (cell..KEYS).step_by(CELLS).filter_map(sure).max().map_or(UNSURE, |best| best.1);
        Screen((0..CELLS).map(cell).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_sure_only_while_its_odds_hold() {
        let mut counts = ScreenCounts::new(20);
        (1..20).for_each(|_| counts.count(7, true));
        assert_eq!(counts.screen().verdict(7), None);
        counts.count(7, true);
        assert_eq!([7, 8].map(|key| counts.screen().verdict(key)), [Some(true), None]);
        let mut resumed = ScreenCounts::resume(&counts.screen(), 20, 1);
        assert_eq!(resumed.screen().verdict(7), Some(true));
        resumed.count(7, false);
        assert_eq!(resumed.screen().verdict(7), None);
        counts.count(7, false);
        assert_eq!(counts.screen().verdict(7), None);
    }

    #[test]
    fn keys_of_one_cell_do_not_share_a_verdict() {
        let (mut counts, keys) = (ScreenCounts::new(1), [0, 1, 2].map(|n| 7 + n * CELLS as u32));
        [keys[0], keys[1], keys[1]].iter().for_each(|&key| counts.count(key, false));
        assert_eq!(keys.map(|key| counts.screen().verdict(key)), [None, Some(false), None]);
    }
}
