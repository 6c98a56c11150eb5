//! Bytes: files and pipes, their compression and their encodings.

mod atomic;
mod buffer;
pub mod bursts;
mod compression;
mod containers;
mod declared;
mod decode;
mod folders;
mod list_file;
pub mod pacing;
pub mod pipe;
mod sink;
mod tidy;

pub use atomic::AtomicFile;
pub use buffer::Buffer;
pub use containers::ZIP;
pub use decode::{Reader, WARC, decoded, encoding_named};
pub use folders::files_in;
pub use list_file::for_each_line;
pub use sink::Sink;
pub use tidy::{BARE_RETURN, tidy};
