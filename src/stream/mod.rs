//! The pipe between the stages: its frames, and the driver that every filter runs on.

mod block;
mod buffer;
mod driver;
mod frame;
mod input;
mod output;

pub use block::{Batches, Block};
pub use driver::{run, run_on_blocks};
pub use input::{Input, InputFormat};
pub use output::{Output, OutputFormat};
