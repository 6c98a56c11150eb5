//! Counts of what is right, and the percentages that they give.

pub fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub right: u64,
    pub gold: u64,
    pub system: u64,
}

impl Tally {
    pub fn precision(self) -> f64 {
        percent(self.right, self.system)
    }

    pub fn recall(self) -> f64 {
        percent(self.right, self.gold)
    }

    pub fn f(self) -> f64 {
        percent(2 * self.right, self.gold + self.system)
    }
}
