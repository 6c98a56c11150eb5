//! The flags that mean the same in each binary.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;

use super::RARE;
use super::filter::{Filter, Target};
use crate::document::{FieldMarkup, Quotes, Selection};
use crate::error::{Error, Result};
use crate::feature::{LexicalAtoms, UnitAtoms};
use crate::format::jsonl::{JSONL, KEYS, keys_other_than};
use crate::format::{AtomNames, FORMATS, Format, Reads, Style};
use crate::io::encoding_named;
use crate::parse::optimum::Search;
use crate::pipeline::{Input, OnError, Output, OutputFormat, Recovery};
use crate::sentence::TagSet;
use crate::tokenize::japanese::{UserWords, read_user_words};
use crate::tokenize::{Language, Sentences};

/// Takes the name of any format that `help_of` has help for.
fn format_parser(
    help_of: fn(&Format) -> Option<&'static str>,
) -> impl TypedValueParser<Value = &'static Format> {
    let values = FORMATS
        .iter()
        .filter_map(|format| Some(PossibleValue::new(format.name).help(help_of(format)?)));
    PossibleValuesParser::new(values).map(|name| {
        *FORMATS.iter().find(|format| format.name == name).expect("the names are the table's")
    })
}

fn readable() -> impl TypedValueParser<Value = Reads> {
    format_parser(|format| Some(format.reader.as_ref()?.help))
        .map(|format| format.reader.as_ref().expect("only readers are offered").reads)
}

pub fn writable() -> impl TypedValueParser<Value = OutputFormat> {
    format_parser(|format| Some(format.writer.as_ref()?.help)).map(OutputFormat::of)
}

#[derive(Args)]
pub struct InputArgs {
    /// Files or folders to read, in order; standard input if there are none, or for `-`
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The input's format [default: detected from the content]
    #[arg(long, value_name = "FORMAT", value_parser = readable())]
    from: Option<Reads>,

    /// The input's encoding, such as utf-8, utf-16le, euc-jp, shift_jis or latin1 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding_named, help_heading = RARE)]
    encoding: Option<&'static Encoding>,

    /// The dictionary whose tags Japanese tokens have [default: detected from the tags]
    #[arg(long, value_name = "NAME", help_heading = RARE)]
    tagset: Option<TagSet>,

    /// What to do with a bad sentence
    #[arg(long, value_name = "ACTION", default_value = "stop")]
    on_error: OnError,
}

impl InputArgs {
    pub fn open(self) -> Result<Input> {
        if self.from == Some(Reads::Graphs) {
            return Err(Error::Usage("only sem-parse takes --from graph".into()));
        }
        let mut input = Input::new(self.files);
        (input.format, input.encoding, input.recovery) =
            (self.from, self.encoding, Recovery::new(self.on_error));
        input.settings.tag_set = self.tagset;
        Ok(input)
    }

    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    pub fn reads_stdin(&self) -> bool {
        self.files.is_empty() || self.files.iter().any(|file| file.as_os_str() == "-")
    }
}

#[derive(Args)]
struct TextArgs {
    /// How sentences lie on the lines. `split` also divides MeCab's tokens [default: split, but
    /// line for seq-tag without --entities, for dep-convert and for tokens]
    #[arg(long, value_name = "MODE", help_heading = "Raw text")]
    sentences: Option<Sentences>,

    /// The text's language [default: detected from the content]
    #[arg(long, value_name = "LANGUAGE", help_heading = "Raw text")]
    lang: Option<Language>,

    /// Your own words, one a line, which stay whole. For Japanese, a line may also be
    /// `word,POS,reading,lemma` or MeCab's CSV. May be given more than once
    #[arg(long, value_name = "FILE", help_heading = "Raw text")]
    user_words: Vec<PathBuf>,

    #[command(flatten)]
    documents: DocumentArgs,
}

#[derive(Args)]
struct DocumentArgs {
    /// The key or the column that has each document's text. Dots lead into nested keys, `*` takes every item
    /// of a list, and a column may be given by its number. May be given more than once [default: `text` or
    /// `content`, or a table's only column]
    #[arg(long, value_name = "NAME", help_heading = "Documents")]
    field: Vec<String>,

    /// Other fields of a document to write with each of its sentences, besides its number and its id. `file`
    /// is the name of its file
    #[arg(long, value_name = "NAMES", value_delimiter = ',', help_heading = "Documents")]
    keep: Vec<String>,

    /// The name or the number of a workbook's sheet [default: the first]
    #[arg(long, value_name = "NAME", help_heading = "Documents")]
    sheet: Option<String>,

    /// How many rows head a table, of which the first names its columns; 0 for none [default: detected]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..=10), help_heading = "Documents")]
    header_rows: Option<u8>,

    /// How a table's cells hold quotes [default: detected]
    #[arg(long, value_name = "HOW", help_heading = "Documents")]
    quotes: Option<Quotes>,

    /// The markup within a key's or a column's text [default: detected for each text]
    #[arg(long, value_name = "KIND", help_heading = "Documents")]
    markup: Option<FieldMarkup>,
}

impl TextArgs {
    fn apply(self, input: &mut Input) -> Result<()> {
        let rows = read_user_words(&self.user_words)?;
        let settings = &mut input.settings;
        let DocumentArgs { field: fields, keep, sheet, header_rows, quotes, markup } =
            self.documents;
        let header_rows = header_rows.map(usize::from);
        settings.selection = Selection { fields, keep, sheet, header_rows, quotes, markup }.into();
        (settings.sentences, settings.language, settings.user_words) =
            (self.sentences, self.lang, UserWords::new(rows).into());
        Ok(())
    }
}

/// The flags of a stage that reads sentences and writes them.
#[derive(Args)]
pub struct FilterArgs {
    #[command(flatten)]
    input: InputArgs,

    /// The output's format; --help describes each
    #[arg(long, value_name = "FORMAT", value_parser = writable())]
    to: Option<OutputFormat>,

    /// Write JSON lines with only these keys, such as `doc,text,units`
    #[arg(long, value_name = "KEYS", value_delimiter = ',', value_parser = PossibleValuesParser::new(KEYS), hide_possible_values = true)]
    keys: Vec<String>,

    /// Give each input file an output of its own in this folder, and skip those that have one. So the same
    /// command resumes a job
    #[arg(long, value_name = "FOLDER")]
    output_dir: Option<PathBuf>,

    /// Count what was left out of documents, and the parser's work, on standard error
    #[arg(long, help_heading = RARE)]
    stats: bool,

    /// Worker threads; the output is the same for any number [default: about half the cores,
    /// at most 4]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    #[command(flatten)]
    text: TextArgs,
}

impl FilterArgs {
    /// `explain` names the atoms in JSON lines, which then are the default output.
    pub fn open(self, default: OutputFormat, explain: bool) -> Result<Filter> {
        let format = if !explain && self.keys.is_empty() {
            self.to.unwrap_or(default)
        } else if self.allows_json_lines() {
            let atom_names = explain
                .then_some(AtomNames { bunsetsu: UnitAtoms::NAMES, word: LexicalAtoms::NAMES });
            let dropped_keys = if self.keys.is_empty() { 0 } else { keys_other_than(&self.keys) };
            OutputFormat::Sentences(&JSONL, Style { atom_names, dropped_keys, ..Style::default() })
        } else {
            let flag = if explain { "--explain" } else { "--keys" };
            return Err(Error::Usage(format!("{flag} goes only with --to jsonl")));
        };
        let (format, target) = match self.output_dir {
            Some(folder) => (format, Target::Folder(folder)),
            None => Output::open(format).map(|output| (output.format, Target::Stdout(output)))?,
        };
        let mut input = self.input.open()?;
        self.text.apply(&mut input)?;
        Ok(Filter {
            format,
            target,
            rows: None,
            input,
            jobs: self.jobs.and_then(|jobs| NonZeroUsize::new(jobs.into())),
            is_heavy: false,
            shows_stats: self.stats,
            adds_readings: false,
        })
    }

    /// The default output is the input's format, or for lists, a stream; on a terminal, JSON lines.
    pub fn open_for_lists(self, list: ListArgs) -> Result<Filter> {
        let default = if list.nbest.is_none() {
            OutputFormat::Own
        } else if !self.allows_json_lines() && self.to != Some(OutputFormat::Stream) {
            return Err(Error::Usage("--nbest goes only with --to stream or --to jsonl".into()));
        } else if self.writes_to_terminal() {
            OutputFormat::of(&JSONL)
        } else {
            OutputFormat::Stream
        };
        self.open(default, false)
    }

    /// For a command whose first argument is no file.
    pub fn take_first_argument(&mut self) -> Option<PathBuf> {
        (!self.input.files.is_empty()).then(|| self.input.files.remove(0))
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output_dir.is_none() && std::io::stdout().is_terminal()
    }

    pub fn names_format(&self) -> bool {
        self.to.is_some() || !self.keys.is_empty()
    }

    fn allows_json_lines(&self) -> bool {
        self.to.is_none_or(|to| to == OutputFormat::of(&JSONL))
    }

    pub fn reads_graphs(&self) -> bool {
        self.input.from == Some(Reads::Graphs)
    }

    pub fn run_on_graphs(mut self, search: Search) -> Result<()> {
        if !self.allows_json_lines() {
            return Err(Error::Usage("--from graph goes only with --to jsonl".into()));
        }
        self.input.from = Some(Reads::JsonLines);
        self.open(OutputFormat::Own, false)?.heavy().run_on_graphs(search)
    }
}

#[derive(Clone, Copy, Args)]
pub struct ListArgs {
    /// List the K best analyses of each sentence, with their scores, as a stream or JSON lines
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=1000))]
    nbest: Option<u16>,
}

impl ListArgs {
    pub fn length(self) -> Option<usize> {
        self.nbest.map(usize::from)
    }
}

#[derive(Args)]
pub struct ModelArgs {
    /// A model that train-stream wrote, or the name of a built-in one, such as ja-ud for Japanese in Universal
    /// Dependencies [default: the built-in one for the input]
    #[arg(short, long, value_name = "FILE", env = "KAKARI_MODEL", value_parser = clap::builder::OsStringValueParser::new())]
    model: Option<std::ffi::OsString>,
}

impl ModelArgs {
    /// An empty `KAKARI_MODEL` counts as unset.
    pub fn path(&self) -> Option<&Path> {
        self.model.as_ref().filter(|path| !path.is_empty()).map(Path::new)
    }
}
