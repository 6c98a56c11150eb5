//! The pipe between the stages: its frames, and the driver that every filter runs on.

mod block;
mod buffer;
mod driver;
mod frame;
mod input;
mod output;

pub use block::Batches;
pub use driver::run;
pub use input::{Input, InputFormat};
pub use output::{Output, OutputFormat};
