//! The pipe between the stages: its frames, and the driver that every filter runs on.

mod atomic;
mod batches;
mod block;
mod buffer;
mod bursts;
mod cut;
mod decode;
mod doubts;
mod driver;
pub mod frame;
mod gzip;
mod input;
mod joined;
mod list_file;
mod open_file;
mod output;
mod pacing;
mod raw_text;
mod recovery;
mod settings;
mod sniff;
mod user_words;
mod word_text;

pub use atomic::AtomicFile;
pub use batches::Batches;
pub use block::{Block, Item, Scratch};
pub use decode::decoded;
pub use driver::{Report, Step, run, run_on_blocks};
pub use input::{Blocks, Input};
pub use list_file::for_each_line;
pub use output::{Output, OutputFormat};
pub use recovery::{OnError, Recovery};
pub use settings::{Language, ReadSettings, Sentences};
pub use sniff::language;
pub use user_words::{add_user_word, read_user_words};
