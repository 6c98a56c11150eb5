//! One sentence's analysis.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use super::Error;
use super::parts::{self, Analysis, Document, Entity, Token, TokenRef, Unit};
use super::prose::Offset;
use crate::error;
use crate::format::{FORMATS, STREAM, document_of, frame};
use crate::model::ModelChoice;
use crate::pipeline::OutputFormat;
use crate::sentence::{AnyBatch, AnySentence, Chunk, Kind, Sentence, Span, each_kind};
use crate::stage::{Wants, Worker};
use crate::tokenize::japanese::UserWords;

/// One sentence's analysis. Two trees are equal if their units have the same texts and links.
///
/// ```
/// let text = "雨が降った。傘を買った。";
/// let tree = &kakari::Parser::built_in().parse(text)?[1];
/// let root = &tree.units[1];
/// let verb = tree.iter_tokens().nth(root.head_word).unwrap();
/// assert_eq!((&*verb.lemma, &*verb.pos, &root.children[..]), ("買う", "動詞", &[0][..]));
/// assert_eq!(&text[tree.offset().unwrap()..][verb.range.clone()], "買った");
/// # Ok::<(), kakari::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Tree {
    /// Its bunsetsu if it is Japanese, and otherwise its words.
    pub units: Vec<Unit>,
    /// A batch of this sentence alone, with its tokens.
    pub(super) batch: Box<AnyBatch>,
    pub(super) offset: Option<Offset>,
    /// Those that parsed it, which find whatever else is asked of it later.
    pub(super) models: ModelChoice,
    /// Only words of UD Japanese need them again, for their readings.
    pub(super) user_words: Option<Arc<UserWords>>,
}

pub(super) fn ranges<K: Kind>(sentence: &Sentence<'_, K>) -> Vec<Range<usize>> {
    if !sentence.batch.layout.has_lines() {
        let first = sentence.span().start;
        let own = |span: &Span| (span.start - first) as usize..(span.end - first) as usize;
        return sentence.spans().iter().map(own).collect();
    }
    let range = |next: &mut usize, surface: Cow<'_, str>| {
        let start = std::mem::replace(next, *next + surface.len() + sentence.separator(0).len());
        Some(start..start + surface.len())
    };
    sentence.surfaces().scan(0, range).collect()
}

/// The text in which those are.
pub(super) fn written<'a, K: Kind>(sentence: &Sentence<'a, K>) -> Cow<'a, str> {
    match sentence.batch.layout.has_lines() {
        true => sentence.joined_surfaces().into(),
        false => {
            let length = sentence.spans().last().map_or(0, |last| last.end - sentence.span().start);
            sentence.text()[..length as usize].into()
        }
    }
}

impl Tree {
    pub(super) fn new(batch: AnyBatch, models: ModelChoice) -> Self {
        let units = match batch.sentence(0) {
            AnySentence::Bunsetsu(sentence) => parts::bunsetsu(&sentence, sentence.links()),
            AnySentence::Words(sentence) => parts::words(&sentence, sentence.links()),
            AnySentence::Tags(_) => Vec::new(),
        };
        Self { units, batch: batch.into(), offset: None, models, user_words: None }
    }

    /// A copy of its batch, with what else is wanted.
    pub(super) fn with(&self, wants: &Wants) -> Result<AnyBatch, Error> {
        thread_local!(static WORKER: RefCell<Worker> = RefCell::default());
        let mut batch = (*self.batch).clone();
        let outcome = WORKER.with_borrow_mut(|worker| worker.run(&self.models, wants, &mut batch));
        outcome.map(|()| batch).map_err(Error::new)
    }

    /// The sentence as it was written, up to the end of its last token. If it came as tokens, they are joined.
    pub fn text(&self) -> Cow<'_, str> {
        each_kind!(AnySentence, self.batch.sentence(0), own => written(&own))
    }

    /// The line of the input on which it starts, counted from 1.
    pub fn line(&self) -> u64 {
        self.batch.sentence(0).line()
    }

    /// How many characters of that line stand before it.
    pub fn column(&self) -> u64 {
        each_kind!(AnyBatch, &*self.batch, batch => batch.sentence(0).offset())
    }

    /// The byte at which its [text](Self::text) starts, if it is of raw text that was given to
    /// [`parse`](super::Parser::parse).
    pub fn offset(&self) -> Option<usize> {
        self.offset.map(|offset| offset.bytes)
    }

    /// Its document, if the input is a corpus or has marks, as Markdown does. In a record of a corpus, its
    /// [line](Self::line) is the record's, and its [column](Self::column) counts from the start of the text.
    pub fn document(&self) -> Option<Document> {
        each_kind!(AnySentence, self.batch.sentence(0), own => document_of(&own))
            .map(|own| Document::of(&own.document))
    }

    /// Its words and marks, whose fields it lends.
    pub fn iter_tokens(&self) -> impl ExactSizeIterator<Item = TokenRef<'_>> {
        let sentence = self.batch.sentence(0);
        let ranges = each_kind!(AnySentence, sentence, own => ranges(&own));
        ranges
            .into_iter()
            .enumerate()
            .map(move |(index, range)| TokenRef::of(sentence, index, range))
    }

    /// Copies of the same, which are made anew by each call.
    pub fn tokens(&self) -> Vec<Token> {
        self.iter_tokens().map(Token::from).collect()
    }

    /// Its named entities in order, or none unless they were [asked for](super::Builder::entities).
    pub fn entities(&self) -> Vec<Entity> {
        each_kind!(AnySentence, self.batch.sentence(0), sentence => {
            let (text, ranges) = (self.text(), ranges(&sentence));
            let entity = |Chunk { words, kind }| {
                let range = ranges[words.start].start..ranges[words.end - 1].end;
                Entity { text: text[range.clone()].into(), label: kind.into(), tokens: words, range }
            };
            sentence.entities().into_iter().flatten().map(entity).collect()
        })
    }

    /// Its sentence's best analyses, of which it is the first, or none unless they were
    /// [asked for](super::Builder::nbest).
    ///
    /// ```
    /// let mut parser = kakari::Parser::builder().nbest(3).build()?;
    /// let tree = &parser.parse("黒い目の大きな猫を見た。")?[0];
    /// let list = tree.nbest();
    /// assert!(list[0].units == tree.units && list[0].score >= list[1].score);
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn nbest(&self) -> Vec<Analysis> {
        match self.batch.sentence(0) {
            AnySentence::Bunsetsu(own) => own
                .list()
                .map(|listed| Analysis {
                    score: listed.score,
                    units: parts::bunsetsu(&own, listed.items),
                })
                .collect(),
            AnySentence::Words(own) => own
                .list()
                .map(|listed| Analysis {
                    score: listed.score,
                    units: parts::words(&own, listed.items),
                })
                .collect(),
            AnySentence::Tags(_) => Vec::new(),
        }
    }

    /// Writes the parse in a format, by a name that the commands' `--to` takes. `"html"` is a whole page
    /// and `"stream"` a whole stream. Changes to [`units`](Self::units) do not show.
    pub fn write(&self, format: &str, mut writer: impl Write) -> Result<(), Error> {
        let writable = || FORMATS.iter().filter(|format| format.writer.is_some());
        let Some(named) = writable().find(|known| known.name == format) else {
            let names = Vec::from_iter(writable().map(|format| format.name)).join(", ");
            return Err(Error::usage(format!(
                "no format that is written is named `{format}`; there are {names}"
            )));
        };
        let format = OutputFormat::of(named);
        let (mut out, closing) = match format.writer() {
            Some(writer) => ((writer.opening)().into_bytes(), writer.closing.as_bytes()),
            None => (frame::header(), &frame::END_MARK[..]),
        };
        format.render(&mut self.batch.as_ref().clone(), &mut out).map_err(Error::new)?;
        out.extend_from_slice(closing);
        let failure = |source| error::Error::Io { what: "cannot write the tree".into(), source };
        writer.write_all(&out).map_err(failure).map_err(Error::new)
    }

    /// The same as a string, for any format but `"stream"`.
    ///
    /// ```
    /// let tree = &kakari::Parser::built_in().parse("猫が鳴く。")?[0];
    /// assert_eq!(tree.to("text")?, "0:猫が→1D 1:鳴く。\n");
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn to(&self, format: &str) -> Result<String, Error> {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes)?;
        let text = String::from_utf8(bytes).ok().filter(|_| format != STREAM.name);
        text.ok_or_else(|| Error::usage("a stream is not text; choose another format"))
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        fn link(unit: &Unit) -> (&str, Option<usize>, &str, f32, Option<&str>) {
            (&unit.text, unit.head, &unit.label, unit.score, unit.case.as_deref())
        }
        self.units.iter().map(link).eq(other.units.iter().map(link))
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("units", &self.units).finish_non_exhaustive()
    }
}
