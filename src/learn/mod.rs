//! Linear models over hashed features: the learner, and the quantised weights that it leaves.

mod classifier;
mod learner;
mod screen;

pub use classifier::Classifier;
pub use learner::{Features, Learner};
pub use screen::{Screen, ScreenCounts};
