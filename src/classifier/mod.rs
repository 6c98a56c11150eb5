//! Linear models over hashed features: the learner, and the quantised weights that it leaves.
//!
//! A window is a run of neighbouring weights, one for each class, that a single hash points to. A
//! screen is a table that answers easy decisions by one look-up, before any weights are summed.

mod answers;
mod lbfgs;
mod learner;
mod linear;
mod maxent;
mod quadratic;
mod screen;
mod window;
mod word_set;

pub use answers::{AnswerCounts, Answers, Keys};
pub use lbfgs::minimise;
pub use learner::{Features, Learner};
pub use linear::Classifier;
pub use maxent::{MaxEnt, softmax};
pub use quadratic::{QuadraticLearner, RANK};
pub use screen::{Screen, ScreenCounts};
pub use window::{ClassSums, best_class, best_with_lead};
pub use word_set::WordSet;
