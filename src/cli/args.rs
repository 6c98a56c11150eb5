//! The flags that mean the same in each binary.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use super::filter::Filter;
use crate::error::{Error, Result};
use crate::feature::{LexicalAtoms, UnitAtoms};
use crate::format::{AtomNames, Format};
use crate::parse::optimum::Search;
use crate::sentence::Source;
use crate::stream::{Input, InputFormat, OnError, Output, OutputFormat, Recovery};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum From {
    Knp,
    Juman,
    Kyoto,
    Cabocha,
    Mecab,
    Conllu,
    Conllx,
    Conll2000,
    /// Plain English, one sentence a line
    Text,
    Jsonl,
    Stream,
    /// Ready graphs as JSON lines, for sem-parse alone
    Graph,
}

#[derive(Args)]
pub struct InputArgs {
    /// Files to read, in order; standard input if there are none, or for `-`
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The input's format [default: detected from the content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<From>,

    /// The input's encoding, such as utf-8, utf-16le, euc-jp, shift_jis or latin1 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,

    /// What to do with a bad sentence
    #[arg(long, value_name = "ACTION", default_value = "stop")]
    on_error: OnError,
}

fn encoding(name: &str) -> std::result::Result<&'static Encoding, &'static str> {
    let name = name.to_ascii_lowercase();
    let label = match name.replace(['-', '_'], "").as_str() {
        "cp932" => "shift_jis",
        "eucjp" => "euc-jp",
        _ => &name,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("no encoding has that name")
}

impl InputArgs {
    pub fn open(self) -> Result<Input> {
        if self.from == Some(From::Graph) {
            return Err(Error::Usage("only sem-parse takes --from graph".into()));
        }
        let format = self.from.map(|from| match from {
            From::Knp | From::Juman => InputFormat::Text(&[Source::Knp]),
            From::Kyoto => InputFormat::Text(&[Source::Kyoto]),
            From::Cabocha | From::Mecab => InputFormat::Text(&Source::LATTICES),
            From::Conllu | From::Conllx => InputFormat::Text(&[Source::Conll]),
            From::Conll2000 => InputFormat::Text(&[Source::Columns]),
            From::Text => InputFormat::Plain,
            From::Jsonl | From::Graph => InputFormat::JsonLines,
            From::Stream => InputFormat::Stream,
        });
        let mut input = Input::new(self.files);
        (input.format, input.encoding, input.recovery) =
            (format, self.encoding, Recovery::new(self.on_error));
        Ok(input)
    }

    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    pub fn reads_stdin(&self) -> bool {
        self.files.is_empty() || self.files.iter().any(|file| file.as_os_str() == "-")
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum To {
    /// The binary stream that the next stage reads
    Stream,
    /// JSON, one sentence a line; every stage reads it too
    Jsonl,
    /// KNP format
    Knp,
    /// Kyoto Text Corpus 4.0
    Kyoto,
    /// CaboCha's lattice
    Cabocha,
    /// Tokens alone, as Juman++ prints them
    Juman,
    /// Tokens alone, as MeCab prints them
    Mecab,
    /// CoNLL-U: a tree of words
    Conllu,
    /// CoNLL-X: the same without comments
    Conllx,
    /// CoNLL-2000: words with their POS and chunk tags
    Conll2000,
    /// One sentence a line, each bunsetsu or word with its head
    Text,
    /// A drawing to look at
    Tree,
    /// A graph for Graphviz
    Dot,
    /// One page of arc diagrams
    Html,
}

impl To {
    pub fn format(self) -> OutputFormat {
        OutputFormat::Sentences(match self {
            Self::Stream => return OutputFormat::Stream,
            Self::Jsonl => Format::Jsonl { atom_names: None },
            Self::Knp => Format::Knp,
            Self::Kyoto => Format::Kyoto,
            Self::Cabocha => Format::Cabocha,
            Self::Juman => Format::Juman,
            Self::Mecab => Format::Mecab,
            Self::Conllu => Format::Conllu,
            Self::Conllx => Format::Conllx,
            Self::Conll2000 => Format::Columns,
            Self::Text => Format::Text,
            Self::Tree => Format::Tree { colours: false },
            Self::Dot => Format::Dot,
            Self::Html => Format::Html,
        })
    }
}

/// The flags of a stage that reads sentences and writes them.
#[derive(Args)]
pub struct FilterArgs {
    #[command(flatten)]
    input: InputArgs,

    /// The output's format
    #[arg(long, value_name = "FORMAT")]
    to: Option<To>,

    /// Worker threads; the output is the same for any number [default: about half the cores,
    /// at most 4]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
}

impl FilterArgs {
    /// `explain` names the atoms in JSON lines, which then are the default output.
    pub fn open(self, default: OutputFormat, explain: bool) -> Result<Filter> {
        let format = match (self.to, explain) {
            (to, false) => to.map_or(default, To::format),
            (None | Some(To::Jsonl), true) => OutputFormat::Sentences(Format::Jsonl {
                atom_names: Some(AtomNames {
                    bunsetsu: UnitAtoms::NAMES,
                    word: LexicalAtoms::NAMES,
                }),
            }),
            (Some(_), true) => {
                return Err(Error::Usage("--explain goes only with --to jsonl".into()));
            }
        };
        Ok(Filter {
            output: Output::open(format)?,
            input: self.input.open()?,
            jobs: self.jobs.and_then(|jobs| NonZeroUsize::new(jobs.into())),
            is_heavy: false,
            shows_stats: false,
            has_own_model: false,
        })
    }

    /// The default output is the input's format, or for lists, a stream; on a terminal, JSON lines.
    pub fn open_for_lists(self, list: ListArgs) -> Result<Filter> {
        let default = match (list.nbest, self.to) {
            (None, _) => OutputFormat::Own,
            (_, None | Some(To::Stream | To::Jsonl)) if std::io::stdout().is_terminal() => {
                To::Jsonl.format()
            }
            (_, None | Some(To::Stream | To::Jsonl)) => OutputFormat::Stream,
            _ => {
                return Err(Error::Usage(
                    "--nbest goes only with --to stream or --to jsonl".into(),
                ));
            }
        };
        self.open(default, false)
    }

    pub fn reads_graphs(&self) -> bool {
        self.input.from == Some(From::Graph)
    }

    pub fn run_on_graphs(mut self, search: Search, shows_stats: bool) -> Result<()> {
        if !matches!(self.to, None | Some(To::Jsonl)) {
            return Err(Error::Usage("--from graph goes only with --to jsonl".into()));
        }
        self.input.from = Some(From::Jsonl);
        self.open(OutputFormat::Own, false)?
            .heavy()
            .showing_stats(shows_stats)
            .run_on_graphs(search)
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
    /// A model that train-stream wrote [default: the bundled one for the input]
    #[arg(short, long, value_name = "FILE", env = "KAKARI_MODEL", value_parser = clap::builder::OsStringValueParser::new())]
    model: Option<std::ffi::OsString>,
}

impl ModelArgs {
    /// An empty `KAKARI_MODEL` counts as unset.
    pub fn path(&self) -> Option<PathBuf> {
        self.model.as_ref().filter(|path| !path.is_empty()).map(PathBuf::from)
    }
}
