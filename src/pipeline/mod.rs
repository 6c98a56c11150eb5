//! What every filter runs on: it cuts the input into blocks, spreads them over threads, deals with bad
//! sentences, and writes the results in order.

mod batches;
mod block;
mod cut;
mod driver;
mod input;
mod joined;
mod open_file;
mod output;
mod raw_text;
mod recovery;
mod settings;
mod sniff;
mod token_warnings;
mod word_text;

pub use batches::Batches;
pub use block::{Block, Item, Scratch};
pub use driver::{Report, Step, run, run_on_blocks};
pub use input::{Blocks, Input};
pub use output::{Output, OutputFormat};
pub use recovery::{OnError, Recovery};
pub use settings::{Language, ReadSettings, Sentences};
pub use sniff::language;
