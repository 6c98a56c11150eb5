//! Standard output, and what a batch becomes on it.

use std::io::{self, IsTerminal, Write};

use super::frame;
use crate::error::{Error, Result};
use crate::format::{Format, html, own_format, restore_fields, write_sentence};
use crate::sentence::{Batch, Source};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OutputFormat {
    Stream,
    /// The format that each sentence came in.
    Own,
    Sentences(Format),
}

impl OutputFormat {
    /// Appends the batch, and cuts it before a sentence that the format cannot hold.
    pub fn render(self, batch: &mut Batch, out: &mut Vec<u8>) -> Result<()> {
        if let Some(explanation) = batch.explanation.take() {
            out.extend_from_slice(explanation.as_bytes());
            return Ok(());
        }
        let format = match self {
            _ if batch.is_empty() => return Ok(()),
            Self::Stream => {
                frame::encode(batch, out);
                return Ok(());
            }
            Self::Own => None,
            Self::Sentences(format) => Some(format),
        };
        // A `<rel>` tag quotes its target.
        let names_targets =
            || batch.source == Source::Knp && batch.links.iter().any(|link| link.case().is_some());
        if format.is_some_and(|format| !format.copies_tokens_of(batch.source)) || names_targets() {
            restore_fields(batch)?;
        }
        for index in 0..batch.len() {
            let sentence = batch.sentence(index);
            let written =
                write_sentence(out, &sentence, format.unwrap_or_else(|| own_format(&sentence)));
            if written.is_err() {
                batch.truncate(index);
                return written;
            }
        }
        Ok(())
    }
}

/// Unbuffered: its callers write in bulk, and a waiting reader must see each write at once.
pub struct Output {
    sink: Box<dyn Write>,
    pub format: OutputFormat,
}

impl Output {
    /// Writes a stream's header at once, so that the next stage can tell a failure of this one
    /// from an empty input.
    pub fn open(mut format: OutputFormat) -> Result<Self> {
        if let OutputFormat::Sentences(Format::Tree { colours }) = &mut format {
            let is_unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
            *colours = io::stdout().is_terminal()
                && is_unset("NO_COLOR")
                && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        }
        let mut output =
            Self { sink: raw_stdout().map_err(Error::io("cannot open standard output"))?, format };
        if format == OutputFormat::Stream {
            Self::refuse_terminal(
                "a binary stream",
                "pipe it to the next stage, or add --to tree",
            )?;
            output.write(&frame::header())?;
        } else if format == OutputFormat::Sentences(Format::Html) {
            output.write(html::header(html::PARSE_LEGEND).as_bytes())?;
        }
        Ok(output)
    }

    pub fn refuse_terminal(what: &str, advice: &str) -> Result<()> {
        if io::stdout().is_terminal() {
            return Err(Error::Usage(format!("will not write {what} to a terminal; {advice}")));
        }
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = self.sink.write_all(bytes).and_then(|()| self.sink.flush());
        written.map_err(Error::io("cannot write the output"))
    }

    /// Marks a stream or a page as whole. Not called after an error, so that the next stage fails too.
    pub fn finish(mut self) -> Result<()> {
        match self.format {
            OutputFormat::Stream => self.write(&frame::END_MARK),
            OutputFormat::Sentences(Format::Html) => self.write(html::FOOTER.as_bytes()),
            _ => Ok(()),
        }
    }
}

/// Standard output without its line buffer, which would cut a frame at its last newline byte.
#[cfg(unix)]
fn raw_stdout() -> io::Result<Box<dyn Write>> {
    use std::os::fd::AsFd;
    let descriptor = io::stdout().as_fd().try_clone_to_owned()?;
    // A pipe that holds several frames spares task switches. Any other output refuses, harmlessly.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(&descriptor, 1 << 20);
    Ok(Box::new(std::fs::File::from(descriptor)))
}

#[cfg(not(unix))]
fn raw_stdout() -> io::Result<Box<dyn Write>> {
    Ok(Box::new(io::stdout()))
}
