//! The weights of an averaged perceptron.

/// Weights with what it takes to average them: each one's changes, each times the sentences before it.
pub struct Averaged {
    pub now: Vec<i32>,
    pub late_changes: Vec<i64>,
    pub sentences: i64,
}

impl Averaged {
    pub fn add(&mut self, index: usize, change: i32) {
        self.now[index] += change;
        self.late_changes[index] += i64::from(change) * self.sentences;
    }

    pub fn halve(&mut self, indices: impl Iterator<Item = usize>) {
        indices.for_each(|index| self.add(index, self.now[index] / 2 - self.now[index]));
    }

    pub fn mean(&self, index: usize) -> f32 {
        (f64::from(self.now[index])
            - self.late_changes[index] as f64 / self.sentences.max(1) as f64) as f32
    }
}
