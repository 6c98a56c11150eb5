//! The output, and what a batch becomes on it.

use std::io::{self, IsTerminal};

use crate::error::{Error, Result};
use crate::format::{Format, STREAM, Style, Writer, frame, write_batch, write_unparsed};
use crate::io::{Sink, pipe};
use crate::sentence::{AnyBatch, Unparsed};

#[derive(Clone, Copy, PartialEq)]
pub enum OutputFormat {
    Stream,
    /// The format that each sentence came in.
    Own,
    /// A step writes something else in place of all the sentences.
    Reports,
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
            Self::Reports => {}
            Self::Sentences(format, style) => write_batch(out, batch, Some(format), style)?,
        }
        Ok(())
    }

    pub fn render_unparsed(self, sentence: &Unparsed, out: &mut Vec<u8>) {
        match self {
            Self::Stream => frame::encode_unparsed(sentence, out),
            Self::Own => write_unparsed(out, sentence, None),
            Self::Reports => {}
            Self::Sentences(format, _) => write_unparsed(out, sentence, Some(format)),
        }
    }

    /// The format's writer, if it was named.
    pub fn writer(self) -> Option<&'static Writer> {
        if let Self::Sentences(format, _) = self { format.writer.as_ref() } else { None }
    }
}

pub struct Output {
    pub(super) sink: Sink,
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
        if format == OutputFormat::Stream {
            Self::refuse_terminal(
                "a binary stream",
                "pipe it to the next stage, or add --to tree",
            )?;
            pipe::enlarge(&io::stdout());
        }
        Self::to(Sink::stdout()?, format)
    }

    pub fn to(sink: Sink, format: OutputFormat) -> Result<Self> {
        let mut output = Self { sink, format };
        if format == OutputFormat::Stream {
            output.write(&frame::header())?;
        } else if let Some(writer) = format.writer() {
            output.write((writer.opening)().as_bytes())?;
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
        self.sink.write(bytes)
    }

    /// Marks a stream or a page as whole. Not called after an error, so that the next stage fails too.
    pub fn finish(&mut self) -> Result<()> {
        match self.format {
            OutputFormat::Stream => self.write(&frame::END_MARK),
            format => self.write(format.writer().map_or("", |writer| writer.closing).as_bytes()),
        }
    }
}
