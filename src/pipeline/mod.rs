//! What every filter runs on: it cuts the input into blocks, spreads them over threads, deals with bad
//! sentences, and writes the results in order.

mod batches;
mod block;
mod cut;
mod document_text;
mod driver;
pub mod graphs;
mod input;
mod item;
mod joined;
mod open_file;
mod output;
mod passages;
mod plain_text;
mod recovery;
mod settings;
mod sniff;
mod token_block;
mod token_warnings;

pub use batches::Batches;
pub use block::Block;
pub use driver::{Report, Step, run, run_on_blocks};
pub use input::{Blocks, Input};
pub use item::{Item, Scratch};
pub use output::{Output, OutputFormat};
pub use recovery::{OnError, Recovery};
pub use settings::{Columns, NamedText, Prose, ReadSettings, StreamText, Warnings};
pub use sniff::{language, read_start, sniff};
