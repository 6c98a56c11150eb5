//! Settles at one look-up the decisions whose key has nearly always had the same answer, so that
//! a classifier need only be asked about the rest.

use std::borrow::Cow;

const CELLS: usize = 1 << 14;
/// How many times more often one answer must have been seen than the other, plus one.
const ODDS: u64 = 200;

const UNSURE: u8 = 0;
const NO: u8 = 1;
const YES: u8 = 2;

fn verdict(cell: u8) -> Option<bool> {
    (cell != UNSURE).then_some(cell == YES)
}

#[derive(Clone)]
pub struct Screen(Cow<'static, [u8]>);

impl Screen {
    pub fn new(cells: Cow<'static, [u8]>) -> Option<Self> {
        (cells.len() == CELLS).then_some(Self(cells))
    }

    /// Sure only where both are, of the same answer.
    pub fn agreeing_with(&self, other: &Self) -> Self {
        Self(
            self.0
                .iter()
                .zip(other.0.iter())
                .map(|(&own, &other)| if own == other { own } else { UNSURE })
                .collect(),
        )
    }

    pub fn cells(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    pub fn verdict(&self, key: u32) -> Option<bool> {
        verdict(self.0[key as usize % CELLS])
    }
}

/// How often each key has had each answer.
pub struct ScreenCounts(Vec<[u64; 2]>);

impl Default for ScreenCounts {
    fn default() -> Self {
        Self(vec![[0; 2]; CELLS])
    }
}

fn cell([no, yes]: [u64; 2]) -> u8 {
    match () {
        () if no >= ODDS * (yes + 1) => NO,
        () if yes >= ODDS * (no + 1) => YES,
        () => UNSURE,
    }
}

impl ScreenCounts {
    /// Counts that give the same verdicts, and that some contrary examples do not yet overturn.
    pub fn resume(screen: &Screen) -> Self {
        let counts = |&cell: &u8| match verdict(cell) {
            Some(false) => [10 * ODDS, 0],
            Some(true) => [0, 10 * ODDS],
            None => [10, 10],
        };
        Self(screen.0.iter().map(counts).collect())
    }

    pub fn count(&mut self, key: u32, answer: bool) {
        self.0[key as usize % CELLS][usize::from(answer)] += 1;
    }

    pub fn screen(&self) -> Screen {
        Screen(self.0.iter().copied().map(cell).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_sure_only_while_its_odds_hold() {
        let mut counts = ScreenCounts::default();
        (1..ODDS).for_each(|_| counts.count(7, true));
        assert_eq!(counts.screen().verdict(7), None);
        counts.count(7, true);
        assert_eq!([7, 8].map(|key| counts.screen().verdict(key)), [Some(true), None]);
        assert_eq!(ScreenCounts::resume(&counts.screen()).screen().verdict(7), Some(true));
        counts.count(7, false);
        assert_eq!(counts.screen().verdict(7), None);
    }
}
