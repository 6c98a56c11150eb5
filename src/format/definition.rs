//! What a format's file says of it: its name, how it is recognised and read, and how it is written.

use super::unparsed::Quoted;
use crate::sentence::{AnyBatch, AnySentence, Bunsetsu, Chunk, Layout, Sentence, Tags, Words};

pub struct Format {
    /// As `--from` and `--to` take it.
    pub name: &'static str,
    pub reader: Option<Reader>,
    pub writer: Option<Writer>,
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

pub struct Reader {
    pub help: &'static str,
    pub reads: Reads,
    pub claim: Claim,
}

impl Reader {
    /// A reader of Japanese token lines needs no claim: its layouts know their own tokens.
    pub const fn new(help: &'static str, reads: Reads) -> Self {
        Self { help, reads, claim: Claim::None }
    }
}

/// What an input holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Reads {
    /// Lines of tokens, in whichever of these layouts they fit.
    Tokens(&'static [&'static Layout]),
    Text,
    Documents(DocumentKind),
    Horizontal,
    Vertical,
    JsonLines,
    Stream,
    Graphs,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DocumentKind {
    Json,
    Csv,
    Tsv,
    Xlsx,
    Wiki,
    Wet,
    Html,
    Aozora,
    Markdown,
    Subtitles,
    /// Plain text, where each line is wanted as a document.
    Lines,
}

/// Tells a format by one of its first lines.
#[derive(Clone, Copy)]
pub enum Claim {
    None,
    /// Decides the format even if the line could be Japanese markup. Its second argument says
    /// whether the line is a Japanese token.
    Firm(fn(&str, bool) -> bool),
    /// Decides the format only if no other format claims the line.
    Weak(fn(&[u8]) -> bool),
}

/// The names of the atoms of a bunsetsu and of a word.
#[derive(Clone, Copy, PartialEq)]
pub struct AtomNames {
    pub bunsetsu: &'static [&'static str],
    pub word: &'static [&'static str],
}

/// What flags and the terminal change about an output.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Style {
    pub colours: bool,
    pub atom_names: Option<AtomNames>,
    /// The keys that JSON lines leave out, a bit for each.
    pub dropped_keys: u32,
}

/// What a writer is told besides its sentence.
pub struct Context {
    pub style: Style,
    /// The writer of the format that the sentence came in.
    pub own: &'static Writer,
}

pub type WriteSentence<K> = fn(&mut Vec<u8>, &Sentence<'_, K>, &Context);

/// A sentence as a writer of entities sees it.
pub struct Marked<'a> {
    pub entities: Vec<Chunk<'a>>,
    pub sentence: AnySentence<'a>,
}

/// Appends some written lines, with the sentence's entities in place of any that they had.
pub type MarkEntities = fn(&mut Vec<u8>, &[u8], &Marked<'_>);

/// Whether a sentence gets comments that name its document.
#[derive(Clone, Copy, PartialEq)]
pub enum DocumentComments {
    /// The format has no place for them, or has one of its own.
    None,
    Plain,
    /// Also CoNLL-U's `# newdoc`.
    WithStarts,
}

pub struct Writer {
    pub help: &'static str,
    /// One for each kind of analysis that the format can hold.
    pub bunsetsu: Option<WriteSentence<Bunsetsu>>,
    pub words: Option<WriteSentence<Words>>,
    pub tags: Option<WriteSentence<Tags>>,
    pub unparsed: fn(&mut Vec<u8>, &Quoted<'_>),
    /// Adds entities to the lines of a sentence, in a format that has a place for them there.
    pub entities: Option<MarkEntities>,
    pub documents: DocumentComments,
    /// Whether it refuses Japanese tokens that have no bunsetsu.
    pub needs_bunsetsu: bool,
    /// Whether it takes them all the same if they are of raw text, as `tokenize` gives them.
    pub takes_bare_words: bool,
    /// Whether it only copies this batch's lines, so that they need not be split.
    pub copies_lines: fn(&AnyBatch) -> bool,
    /// The layouts whose sentences come out in this format unless `--to` names another.
    pub own_layouts: &'static [&'static Layout],
    /// What stands before the first sentence, and after the last of a run that did not fail.
    pub opening: fn() -> String,
    pub closing: &'static str,
}

impl Writer {
    /// A writer of no kind of sentence, for a format to add to.
    pub const fn new(help: &'static str, unparsed: fn(&mut Vec<u8>, &Quoted<'_>)) -> Self {
        Self {
            help,
            bunsetsu: None,
            words: None,
            tags: None,
            unparsed,
            entities: None,
            documents: DocumentComments::None,
            needs_bunsetsu: true,
            takes_bare_words: false,
            copies_lines: |_| false,
            own_layouts: &[],
            opening: String::new,
            closing: "",
        }
    }
}
