//! Linear models over hashed features: the learner, and the quantised weights that it leaves.

mod classifier;
mod learner;
mod screen;
mod vocabulary;
mod window;

pub use classifier::Classifier;
pub use learner::{Features, Learner};
pub use screen::{Screen, ScreenCounts};
pub use vocabulary::Vocabulary;
pub use window::{ClassSums, best_class, best_with_lead};
