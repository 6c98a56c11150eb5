//! Standard output, and what a batch becomes on it.

use std::io::{self, IsTerminal, Write};

use super::frame;
use crate::error::{Error, Result};
use crate::format::{Format, STREAM, Style, Writer, write_batch, write_unparsed};
use crate::sentence::{AnyBatch, Unparsed};

#[derive(Clone, Copy, PartialEq)]
pub enum OutputFormat {
    Stream,
    /// The format that each sentence came in.
    Own,
    Sentences(&'static Format, Style),
}

impl OutputFormat {
    pub fn of(format: &'static Format) -> Self {
        if *format == STREAM { Self::Stream } else { Self::Sentences(format, Style::default()) }
    }

    /// Appends the batch, and cuts it before a sentence that the format cannot hold.
    pub fn render(self, batch: &mut AnyBatch, out: &mut Vec<u8>) -> Result<()> {
        match self {
            _ if batch.is_empty() => {}
            Self::Stream => frame::encode(batch, out),
            Self::Own => write_batch(out, batch, None, Style::default())?,
            Self::Sentences(format, style) => write_batch(out, batch, Some(format), style)?,
        }
        Ok(())
    }

    pub fn render_unparsed(self, sentence: &Unparsed, out: &mut Vec<u8>) {
        match self {
            Self::Stream => frame::encode_unparsed(sentence, out),
            Self::Own => write_unparsed(out, sentence, None),
            Self::Sentences(format, _) => write_unparsed(out, sentence, Some(format)),
        }
    }

    /// The format's writer, if it was named.
    pub fn writer(self) -> Option<&'static Writer> {
        if let Self::Sentences(format, _) = self { format.writer.as_ref() } else { None }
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
        if let OutputFormat::Sentences(_, Style { colours, .. }) = &mut format {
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
        } else if let Some(writer) = format.writer() {
            output.write((writer.opening)().as_bytes())?;
        }
        Ok(output)
    }

    /// Whether it is a stream that goes into a pipe.
    pub fn feeds_next_stage(&self) -> bool {
        self.format == OutputFormat::Stream && super::pacing::enlarge_pipe(&io::stdout())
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
    pub fn finish(&mut self) -> Result<()> {
        match self.format {
            OutputFormat::Stream => self.write(&frame::END_MARK),
            format => self.write(format.writer().map_or("", |writer| writer.closing).as_bytes()),
        }
    }
}

/// Standard output without its line buffer, which would cut a frame at its last newline byte.
#[cfg(unix)]
fn raw_stdout() -> io::Result<Box<dyn Write>> {
    use std::os::fd::AsFd;
    let descriptor = io::stdout().as_fd().try_clone_to_owned()?;
    // A pipe that holds several frames spares task switches.
    super::pacing::enlarge_pipe(&descriptor);
    Ok(Box::new(std::fs::File::from(descriptor)))
}

#[cfg(not(unix))]
fn raw_stdout() -> io::Result<Box<dyn Write>> {
    Ok(Box::new(io::stdout()))
}
