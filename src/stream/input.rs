//! Cuts files or standard input into blocks. A block is whatever whole sentences one read
//! brought, so a stage answers at once when fed slowly, and works in bulk when fed fast.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use memchr::{memchr_iter, memrchr};

use super::block::{Block, Content};
use super::buffer::Buffer;
use super::frame;
use crate::error::{Error, Place, Result};
use crate::format::{
    Detection, END_OF_SENTENCE, detect, jsonl, starts_as_columns, starts_as_conll,
    starts_as_japanese,
};
use crate::model;
use crate::sentence::Source;

/// Far above any real sentence, and low enough that its frame stays within the limit of frames.
const MOST_SENTENCE_BYTES: usize = 8 << 20;
/// A sentence is several times as long in JSON.
const MOST_JSON_LINE_BYTES: usize = 32 * MOST_SENTENCE_BYTES;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
const CUT_OFF: &str = "the stream is cut off: whatever wrote it failed or did not finish";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InputFormat {
    Stream,
    JsonLines,
    Plain,
    /// Whichever of these the content fits.
    Text(&'static [Source]),
}

/// The files that a stage was given, read one after another.
pub struct Input {
    paths: std::vec::IntoIter<PathBuf>,
    format: Option<InputFormat>,
    current: Option<OpenFile>,
    /// Whether what fits no format is plain English.
    pub takes_plain_text: bool,
}

impl Input {
    /// No paths, or the path `-`, mean standard input. With no `format`, each file's is detected.
    pub fn new(mut paths: Vec<PathBuf>, format: Option<InputFormat>) -> Self {
        if paths.is_empty() {
            paths.push("-".into());
        }
        Self { paths: paths.into_iter(), format, current: None, takes_plain_text: false }
    }

    pub fn next_block(&mut self) -> Result<Option<Block<'_>>> {
        let (content, length) = loop {
            if let Some(found) =
                self.current.as_mut().map(OpenFile::find_block).transpose()?.flatten()
            {
                break found;
            }
            let Some(path) = self.paths.next() else { return Ok(None) };
            self.current = Some(OpenFile::open(&path, self.format, self.takes_plain_text)?);
        };
        Ok(self.current.as_mut().map(|file| file.take_block(content, length)))
    }
}

enum State {
    /// The formats that it may have, until a token has shown which.
    Text(Vec<Source>),
    /// A sentence a line.
    Lines(Content),
    BetweenStreams,
    InStream {
        has_our_atoms: bool,
    },
}

struct OpenFile {
    name: Arc<str>,
    buffer: Buffer,
    state: State,
    line: u64,
}

impl OpenFile {
    fn open(path: &Path, format: Option<InputFormat>, takes_plain_text: bool) -> Result<Self> {
        let (name, reader): (Arc<str>, Box<dyn Read + Send>) = if path == Path::new("-") {
            ("<stdin>".into(), Box::new(io::stdin()))
        } else {
            let file =
                File::open(path).map_err(Error::io(format!("cannot open {}", path.display())))?;
            (path.display().to_string().into(), Box::new(file))
        };
        let mut file =
            Self { name, buffer: Buffer::new(reader), state: State::BetweenStreams, line: 1 };
        file.state = file.sniff(format, takes_plain_text)?;
        Ok(file)
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        Place::file(&self.name).error(cause)
    }

    fn read(&mut self, read: impl FnOnce(&mut Buffer) -> io::Result<bool>) -> Result<bool> {
        read(&mut self.buffer)
            .map_err(|error| Error::io(format!("cannot read {}", self.name))(error))
    }

    /// Tells the kind of input from its first line that is neither blank nor a comment.
    fn sniff(&mut self, format: Option<InputFormat>, takes_plain_text: bool) -> Result<State> {
        const ENOUGH: usize = 1 << 20;
        let is_plain = takes_plain_text || format == Some(InputFormat::Plain);
        while self.buffer.pending().len() < ENOUGH
            && !first_content_line(self.buffer.pending(), is_plain).ends_with(b"\n")
            && self.read(Buffer::read_more)?
        {}
        if self.buffer.pending().starts_with(BYTE_ORDER_MARK) {
            self.buffer.take(BYTE_ORDER_MARK.len());
        }
        let start = self.buffer.pending();
        let first_line = first_content_line(start, is_plain).trim_ascii_end();
        let is_stream = start.starts_with(frame::MAGIC)
            || (!start.is_empty() && frame::MAGIC.starts_with(start));
        match format {
            // `--from` describes text, so that one set of flags suits every stage of a pipeline.
            _ if is_stream => Ok(State::BetweenStreams),
            Some(InputFormat::Stream) => Err(self.error("not a kakari stream; check --from")),
            _ if start.starts_with(model::MAGIC) => {
                Err(self.error("this is a model; give it with -m"))
            }
            _ if start.starts_with(b"\x1f\x8b") => {
                Err(self.error("this is gzip data; put `zcat` in front"))
            }
            _ if start.starts_with(b"\xff\xfe") || start.starts_with(b"\xfe\xff") => {
                Err(self.error("this is UTF-16; convert it with `iconv -f UTF-16 -t UTF-8`"))
            }
            Some(InputFormat::JsonLines) => Ok(State::Lines(Content::JsonLines)),
            Some(InputFormat::Plain) => Ok(State::Lines(Content::Plain)),
            Some(InputFormat::Text(sources)) => Ok(State::Text(sources.into())),
            None if jsonl::is_json_line(first_line) => Ok(State::Lines(Content::JsonLines)),
            None if starts_as_conll(first_line) => Ok(State::Text(vec![Source::Conll])),
            None if starts_as_columns(first_line) => Ok(State::Text(vec![Source::Columns])),
            None if takes_plain_text && !starts_as_japanese(first_line) => {
                Ok(State::Lines(Content::Plain))
            }
            None => Ok(State::Text(Source::JAPANESE.into())),
        }
    }

    /// Reads until a block is pending, and gives its length. `None` at the end of the file.
    fn find_block(&mut self) -> Result<Option<(Content, usize)>> {
        loop {
            match self.state {
                State::Text(ref sources) => {
                    let sources = sources.clone();
                    let end_line = if sources[0].is_japanese() { END_OF_SENTENCE } else { "" };
                    let Some(length) = self.find_sentences(end_line)? else { return Ok(None) };
                    let Detection { source, is_certain } =
                        detect(&self.buffer.pending()[..length], &sources);
                    if is_certain {
                        self.state = State::Text(vec![source]);
                    }
                    return Ok(Some((Content::Text(source), length)));
                }
                State::Lines(content) => {
                    let after_last_line =
                        |bytes: &[u8], from| Some(from + memrchr(b'\n', &bytes[from..])? + 1);
                    let length = self.find_end(MOST_JSON_LINE_BYTES, after_last_line)?;
                    let length = length.unwrap_or(self.buffer.pending().len());
                    return Ok((length > 0).then_some((content, length)));
                }
                State::BetweenStreams => {
                    if !self.read(|buffer| buffer.read_until(1))? {
                        return Ok(None);
                    }
                    self.state = self.read_header()?;
                }
                State::InStream { has_our_atoms } => match self.find_frame()? {
                    Some(length) => return Ok(Some((Content::Frame { has_our_atoms }, length))),
                    None => self.state = State::BetweenStreams,
                },
            }
        }
    }

    fn take_block(&mut self, content: Content, length: usize) -> Block<'_> {
        let (bytes, first_line) = (self.buffer.take(length), self.line);
        if !matches!(content, Content::Frame { .. }) {
            self.line += memchr_iter(b'\n', bytes).count() as u64;
        }
        Block { content, origin: self.name.clone(), first_line, bytes: bytes.into() }
    }

    /// Reads until `end_in` finds an end among the bytes that it has not seen, or until the file
    /// ends, or until more than `limit` bytes are pending.
    fn find_end(
        &mut self,
        limit: usize,
        end_in: impl Fn(&[u8], usize) -> Option<usize>,
    ) -> Result<Option<usize>> {
        let mut seen = 0;
        loop {
            if let Some(end) = end_in(self.buffer.pending(), seen) {
                return Ok(Some(end));
            }
            seen = self.buffer.pending().len();
            if seen > limit || !self.read(Buffer::read_more)? {
                return Ok(None);
            }
        }
    }

    fn find_sentences(&mut self, end_line: &str) -> Result<Option<usize>> {
        let after_last_sentence = |bytes: &[u8], from| after_last_sentence(bytes, from, end_line);
        if let Some(length) = self.find_end(MOST_SENTENCE_BYTES, after_last_sentence)? {
            return Ok(Some(length));
        }
        let rest = self.buffer.pending();
        if rest.len() > MOST_SENTENCE_BYTES {
            return Err(Place::line(&self.name, self.line).error(format!(
                "no sentence ends within {} MB of this line; is this raw text?",
                MOST_SENTENCE_BYTES >> 20
            )));
        }
        if rest.trim_ascii().is_empty() {
            return Ok(None);
        }
        // The file lacks its last newline, or the line that ends its last sentence.
        if !rest.ends_with(b"\n") {
            self.buffer.append(b"\n");
        }
        if after_last_sentence(self.buffer.pending(), 0).is_none() {
            self.buffer.append(format!("{end_line}\n").as_bytes());
        }
        Ok(Some(self.buffer.pending().len()))
    }

    fn require(&mut self, count: usize) -> Result<()> {
        if self.read(|buffer| buffer.read_until(count))? {
            Ok(())
        } else {
            Err(self.error(CUT_OFF))
        }
    }

    fn read_header(&mut self) -> Result<State> {
        let pending = self.buffer.pending();
        if !frame::MAGIC.starts_with(&pending[..pending.len().min(frame::MAGIC.len())]) {
            return Err(self.error("something other than a stream follows the stream's end"));
        }
        self.require(frame::MAGIC.len() + frame::PREFIX_BYTES)?;
        if self.buffer.take(frame::MAGIC.len()) != frame::MAGIC {
            return Err(self.error(frame::DAMAGED));
        }
        let has_our_atoms = frame::read_header(self.buffer.take(frame::PREFIX_BYTES));
        Ok(State::InStream { has_our_atoms: has_our_atoms.map_err(|cause| self.error(cause))? })
    }

    /// `None` once the end mark has been taken.
    fn find_frame(&mut self) -> Result<Option<usize>> {
        self.require(frame::PREFIX_BYTES)?;
        let length =
            frame::frame_length(self.buffer.pending()).map_err(|cause| self.error(cause))?;
        match length {
            Some(length) => self.require(length)?,
            None => _ = self.buffer.take(frame::PREFIX_BYTES),
        }
        Ok(length)
    }
}

/// With its newline, if it has one yet. A comment is `#` and no tab, for `#` is a word too; where
/// the input may be plain text, it is `#` and a space.
fn first_content_line(bytes: &[u8], may_be_plain: bool) -> &[u8] {
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let comment: &[u8] = if may_be_plain { b"# " } else { b"#" };
    let is_skipped = |line: &[u8]| {
        line.trim_ascii().is_empty()
            || (line.starts_with(comment) && !line.starts_with(b"#\t") && !starts_as_columns(line))
    };
    bytes.split_inclusive(|&byte| byte == b'\n').find(|line| !is_skipped(line)).unwrap_or_default()
}

/// The end of the last `end_line` whose newline is at or after `from`.
fn after_last_sentence(bytes: &[u8], from: usize, end_line: &str) -> Option<usize> {
    let ends_sentence = |&newline: &usize| {
        let line_start = memrchr(b'\n', &bytes[..newline]).map_or(0, |before| before + 1);
        if bytes[line_start..newline].trim_ascii_end() != end_line.as_bytes() {
            return false;
        }
        // A blank line ends a sentence only straight after a row.
        let above = &bytes[..line_start.saturating_sub(1)];
        let above = &above[memrchr(b'\n', above).map_or(0, |before| before + 1)..];
        !end_line.is_empty() || !(above.trim_ascii().is_empty() || above.starts_with(b"#"))
    };
    let mut newlines = memchr_iter(b'\n', &bytes[from..]).rev().map(|offset| from + offset);
    newlines.find(ends_sentence).map(|newline| newline + 1)
}
