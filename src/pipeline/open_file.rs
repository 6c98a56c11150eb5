//! Cuts one file into blocks. A block is whatever whole sentences one read brought, so a stage
//! answers at once when fed slowly, and works in bulk when fed fast.

use std::io;
use std::sync::Arc;

use super::block::TextBlock;
use super::cut::{self, Content};
use super::document_text::DocumentText;
use super::passages::Known;
use super::plain_text::{self, PlainText};
use super::settings::{Columns, Prose, ReadSettings};
use super::sniff::{language, read_start, sniff};
use super::token_block::TokenBlock;
use crate::document::{self, FILE, Progress};
use crate::error::{Error, Place, Result};
use crate::format::{Detection, Reads, detect, detect_tags, frame};
use crate::io::{Buffer, Reader};
use crate::model;
use crate::sentence::{InDocument, Layout, Position, TagSet};
use crate::tokenize::lines::is_blank_bytes;
use crate::tokenize::words::Division;
use crate::tokenize::{Language, Text};

const CUT_OFF: &str = "the stream is cut off: whatever wrote it failed or did not finish";

/// Far above any real sentence, and low enough that its frame stays within the limit of frames.
fn most_sentence_bytes(content: Content) -> usize {
    match content {
        Content::JsonLines => 64 << 20,
        Content::Tokens(_) | Content::Frame(_) => 8 << 20,
    }
}

enum State {
    /// The formats that it may have, until a token has shown which.
    Tokens(Vec<&'static Layout>),
    Known(&'static Layout),
    JsonLines,
    Text(PlainText),
    Documents(Box<DocumentText>),
    BetweenStreams,
    InStream(frame::Header),
}

/// The next block. One of tokens is still to be taken, since it borrows from the file.
pub enum Found {
    Text(TextBlock),
    Tokens(Content, usize),
    /// Its first sentence is too long.
    Overlong(Content),
}

impl Found {
    fn of(content: Content, length: Option<usize>) -> Option<Self> {
        match length {
            Some(0) => None,
            Some(length) => Some(Self::Tokens(content, length)),
            None => Some(Self::Overlong(content)),
        }
    }
}

pub struct OpenFile<'a> {
    pub name: Arc<str>,
    buffer: Buffer<'a>,
    state: State,
    position: Position,
    settings: Arc<ReadSettings>,
    /// Whose tags its tokens have, once some have shown it.
    tag_set: Option<TagSet>,
    /// How many files and streams have been opened in the job.
    pub parts: usize,
    /// Of the job's documents, unless this file's reader has it.
    progress: Progress,
    /// Whether it has given anything but blank lines. A stream counts, since its writer has spoken for it.
    pub has_content: bool,
}

impl<'a> OpenFile<'a> {
    /// Reads far enough to tell the format, unless that is given.
    pub fn new(
        name: Arc<str>,
        reader: Reader<'a>,
        format: Option<Reads>,
        settings: Arc<ReadSettings>,
        parts_before: usize,
        progress: Progress,
    ) -> Result<Self> {
        let mut file = Self {
            name,
            buffer: Buffer::new(reader),
            state: State::BetweenStreams,
            position: Position::START,
            settings,
            tag_set: None,
            parts: parts_before,
            progress,
            has_content: false,
        };
        file.state = file.first_state(format)?;
        file.parts += usize::from(!matches!(file.state, State::BetweenStreams));
        Ok(file)
    }

    pub fn take_progress(&mut self) -> Progress {
        std::mem::take(match &mut self.state {
            State::Documents(documents) => &mut documents.reader.records.progress,
            _ => &mut self.progress,
        })
    }

    fn text_block(&mut self, text: Text) -> Found {
        self.has_content = self.has_content || !is_blank_bytes(&text.bytes);
        Found::Text(TextBlock { text, part: self.parts, settings: self.settings.clone() })
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        Place::file(&self.name).refusal(cause)
    }

    fn read<T>(&mut self, read: impl FnOnce(&mut Buffer<'a>) -> io::Result<T>) -> Result<T> {
        read(&mut self.buffer)
            .map_err(|error| Error::io(format!("cannot read {}", self.name))(error))
    }

    fn first_state(&mut self, format: Option<Reads>) -> Result<State> {
        let (is_text, settings) = (format == Some(Reads::Text), self.settings.clone());
        self.read(|buffer| read_start(buffer, format, &settings))?;
        let start = self.buffer.pending();
        // `--from` describes text, so that one set of flags suits every stage of a pipeline.
        if start.starts_with(frame::MAGIC) || (!start.is_empty() && frame::MAGIC.starts_with(start))
        {
            return Ok(State::BetweenStreams);
        } else if start.starts_with(model::MAGIC) {
            return Err(self.error("this is a model; give it with -m"));
        }
        let place = Place::line(&self.name, 1);
        let reads = match format {
            Some(reads) => reads,
            None => sniff(start, &place, &settings)?,
        };
        let is_plain = matches!(reads, Reads::Text | Reads::Horizontal | Reads::Vertical);
        if is_plain && !start.is_empty() && settings.selection.needs_records() {
            return Err(self.error("this is read as plain text, which has no fields for --field or --keep; leave those out, or check --from"));
        }
        let (language, known) = match reads {
            Reads::Stream => return Err(self.error("not a kakari stream; check --from")),
            Reads::JsonLines | Reads::Graphs => return Ok(State::JsonLines),
            Reads::Tokens(layouts) => return Ok(State::Tokens(layouts.into())),
            Reads::Documents(kind) => {
                let records = settings.records(&self.name, std::mem::take(&mut self.progress));
                let reader = document::Reader::new(kind, start, records)?;
                return Ok(State::Documents(DocumentText::new(reader).into()));
            }
            Reads::Horizontal => (Language::OfWords, Known::AsWords(Division::Horizontal)),
            Reads::Vertical => (Language::OfWords, Known::AsWords(Division::Vertical)),
            Reads::Text => {
                if settings.sentences.is_none() && settings.prose != Prose::OnRequest {
                    plain_text::hint_if_wrapped(start, &place, &settings);
                }
                (language(start, &settings), if is_text { Known::ByName } else { Known::ByGuess })
            }
        };
        let mut plain = PlainText::new(language, known, &settings);
        if settings.selection.keep.iter().any(|name| name == FILE) {
            let mut records = settings.records(&self.name, std::mem::take(&mut self.progress));
            plain.document =
                Some(InDocument { document: records.document().clone(), is_first: true });
            self.progress = records.progress;
        }
        Ok(State::Text(plain))
    }

    /// The tag set that the user's flags give to tokens in a layout.
    fn named_tag_set(&self, layout: &'static Layout) -> Option<TagSet> {
        match (layout.tag_set, self.settings.language) {
            (TagSet::Conll, Some(Language::OfWords)) => Some(TagSet::Conll),
            (TagSet::Conll, Some(Language::Japanese)) => Some(TagSet::Juman),
            _ => self.settings.tag_set.filter(|_| layout.is_japanese()),
        }
    }

    /// Reads until a block is pending. `None` at the end of the file.
    pub fn find_block(&mut self) -> Result<Option<Found>> {
        loop {
            match self.state {
                State::Tokens(ref layouts) => {
                    let layouts = layouts.clone();
                    let length = self.find_sentences(Content::Tokens(layouts[0]))?;
                    let bytes = &self.buffer.pending()[..length.unwrap_or(0)];
                    let Detection { layout, is_certain } =
                        detect(bytes, &layouts, self.settings.columns == Columns::Words).map_err(
                            |cause| Place::line(&self.name, self.position.line).refusal(cause),
                        )?;
                    self.tag_set =
                        self.named_tag_set(layout).or_else(|| detect_tags(bytes, layout));
                    if is_certain && (self.tag_set.is_some() || !layout.is_japanese()) {
                        self.state = State::Known(layout);
                    }
                    return Ok(Found::of(Content::Tokens(layout), length));
                }
                State::Known(layout) => {
                    let length = self.find_sentences(Content::Tokens(layout))?;
                    return Ok(Found::of(Content::Tokens(layout), length));
                }
                State::JsonLines => {
                    return Ok(Found::of(
                        Content::JsonLines,
                        self.find_sentences(Content::JsonLines)?,
                    ));
                }
                State::Text(ref mut plain) => {
                    let text = plain.next(&mut self.buffer, &self.name, &self.settings);
                    let text = text.map_err(Error::io(format!("cannot read {}", self.name)))?;
                    return Ok(text.map(|text| self.text_block(text)));
                }
                State::Documents(ref mut documents) => {
                    let text = documents.next(&mut self.buffer, &self.settings)?;
                    return Ok(text.map(|text| self.text_block(text)));
                }
                State::BetweenStreams => {
                    if !self.read(|buffer| buffer.read_until(1))? {
                        return Ok(None);
                    }
                    (self.state, self.parts) = (self.read_header()?, self.parts + 1);
                    self.has_content = true;
                }
                State::InStream(header) => match self.find_frame()? {
                    Some(length) => {
                        return Ok(Some(Found::Tokens(Content::Frame(header), length)));
                    }
                    None => self.state = State::BetweenStreams,
                },
            }
        }
    }

    pub fn take_block(&mut self, content: Content, length: usize) -> TokenBlock<'_> {
        let (start, bytes) = (self.position, self.buffer.take(length));
        self.has_content = true;
        if !matches!(content, Content::Frame(_)) {
            self.position = start.after(bytes);
        }
        TokenBlock {
            content,
            origin: self.name.clone(),
            part: self.parts,
            tag_set: self.tag_set,
            start,
            bytes: bytes.into(),
            exceeds: None,
            settings: self.settings.clone(),
        }
    }

    /// Gives the start of a sentence that is too long. If the job `goes_on`, drops the rest of it.
    pub fn take_overlong(
        &mut self,
        content: Content,
        goes_on: bool,
    ) -> Result<TokenBlock<'static>> {
        /// The last bytes stay, for the line that ends the sentence may have begun.
        const KEPT_BYTES: usize = 200;
        let (bytes, exceeds) =
            (cut::excerpt(self.buffer.pending()).into(), Some(most_sentence_bytes(content)));
        let block = TokenBlock { bytes, exceeds, ..self.take_block(content, 0) };
        if !goes_on {
            return Ok(block);
        }
        loop {
            let (end, pending) = (
                cut::after_first_sentence(self.buffer.pending(), content),
                self.buffer.pending().len(),
            );
            self.take_block(content, end.unwrap_or(pending.saturating_sub(KEPT_BYTES)));
            if end.is_some() {
                break;
            } else if !self.read(Buffer::read_more)? {
                self.take_block(content, self.buffer.pending().len());
                break;
            }
        }
        Ok(block)
    }

    /// The length of the whole sentences that are pending, once there is one: 0 at the end of the file.
    fn find_sentences(&mut self, content: Content) -> Result<Option<usize>> {
        let mut seen = 0;
        loop {
            if let Some(end) = cut::after_last_sentence(self.buffer.pending(), seen, content) {
                return Ok(Some(end));
            }
            seen = self.buffer.pending().len();
            if seen > most_sentence_bytes(content) {
                return Ok(None);
            } else if !self.read(Buffer::read_more)? {
                break;
            }
        }
        if self.buffer.pending().trim_ascii().is_empty() {
            return Ok(Some(0));
        }
        // The file lacks its last newline, or the line that ends its last sentence.
        if !self.buffer.pending().ends_with(b"\n") {
            self.buffer.append(b"\n");
        }
        if let (Content::Tokens(layout), None) =
            (content, cut::after_last_sentence(self.buffer.pending(), 0, content))
        {
            self.buffer.append(format!("{}\n", cut::end_line(layout)).as_bytes());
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
        let header = frame::read_header(self.buffer.take(frame::PREFIX_BYTES));
        Ok(State::InStream(header.map_err(|cause| self.error(cause))?))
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
