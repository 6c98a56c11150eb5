//! Bytes: files and pipes, their compression and their encodings.

mod atomic;
mod buffer;
pub mod bursts;
mod compression;
mod containers;
mod decode;
mod list_file;
pub mod pacing;
pub mod pipe;
mod stdout;
mod tidy;

pub use atomic::AtomicFile;
pub use buffer::Buffer;
pub use decode::{Reader, decoded, encoding_named};
pub use list_file::for_each_line;
pub use stdout::Stdout;
pub use tidy::{BARE_RETURN, tidy};
