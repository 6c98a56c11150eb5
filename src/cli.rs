//! What the binaries share: the flags that mean the same in each, and the way out.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Once};

use clap::{Args, Parser, ValueEnum};

use crate::error::{Error, Result};
use crate::feature::{LexicalAtoms, UnitAtoms};
use crate::format::{AtomNames, Format};
use crate::model::{self, Model, ModelChoice};
use crate::sentence::{Batch, Source, Stage};
use crate::stage::{Worker, words::seems_foreign};
use crate::stream::{self, Input, InputFormat, Output, OutputFormat};

/// Parses the arguments, runs `job`, and turns its outcome into a message and an exit status.
pub fn main<A: Parser>(job: impl FnOnce(A) -> Result<()>) -> ExitCode {
    match job(A::parse()) {
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(error) => {
            say(A::command().get_name(), &error.to_string());
            ExitCode::from(if matches!(error, Error::Usage(_)) { 2 } else { 1 })
        }
    }
}

/// One write, so that the messages of several stages do not mingle.
fn say(program: &str, message: &str) {
    let _ = std::io::stderr().write_all(format!("{program}: {message}\n").as_bytes());
}

#[derive(Clone, Copy, ValueEnum)]
enum From {
    Knp,
    Juman,
    Kyoto,
    Cabocha,
    Mecab,
    Conllu,
    Conllx,
    Jsonl,
    Stream,
}

#[derive(Args)]
pub struct InputArgs {
    /// Files to read, in order; standard input if there are none, or for `-`
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The input's format [default: detected from the content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<From>,
}

impl InputArgs {
    pub fn open(self) -> Input {
        let format = self.from.map(|from| match from {
            From::Knp | From::Juman => InputFormat::Text(&[Source::Knp]),
            From::Kyoto => InputFormat::Text(&[Source::Kyoto]),
            From::Cabocha | From::Mecab => InputFormat::Text(&Source::LATTICES),
            From::Conllu | From::Conllx => InputFormat::Text(&[Source::Conll]),
            From::Jsonl => InputFormat::JsonLines,
            From::Stream => InputFormat::Stream,
        });
        Input::new(self.files, format)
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
    /// One sentence a line, each bunsetsu or word with its head
    Text,
    /// A drawing to look at
    Tree,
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
            Self::Text => Format::Text,
            Self::Tree => Format::Tree,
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

    /// Worker threads; the output is the same for any number [default: half the cores, at most 4]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
}

/// A filter whose output is open.
pub struct Filter {
    input: Input,
    output: Output,
    jobs: NonZeroUsize,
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
        // The stages of a pipeline share the cores, and the pipes between them cap what more can do.
        let default_jobs =
            || std::thread::available_parallelism().map_or(1, |cores| (cores.get() / 2).min(4));
        let jobs = NonZeroUsize::new(self.jobs.map_or_else(default_jobs, usize::from));
        Ok(Filter {
            output: Output::open(format)?,
            input: self.input.open(),
            jobs: jobs.unwrap_or(NonZeroUsize::MIN),
        })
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
    fn path(&self) -> Option<PathBuf> {
        self.model.as_ref().filter(|path| !path.is_empty()).map(PathBuf::from)
    }
}

impl Filter {
    /// Runs a step that needs no model.
    pub fn run<F>(self, new_step: impl Fn() -> F) -> Result<()>
    where
        F: FnMut(&mut Batch) -> Result<()> + Send + 'static,
    {
        stream::run(self.input, self.output, self.jobs, new_step)
    }

    /// Runs a step with the model that the user chose. Warns if an earlier stage had another, or
    /// if the English model was chosen for them and the words are not English.
    pub fn run_with_model(
        self,
        program: &'static str,
        choice: &ModelArgs,
        step: impl Fn(&mut Worker, &Model, &mut Batch) -> Result<()> + Copy + Send + 'static,
    ) -> Result<()> {
        static OTHER_MODEL: Once = Once::new();
        static OTHER_LANGUAGE: Once = Once::new();
        let path = choice.path();
        let (choice, is_named) = (Arc::new(ModelChoice::new(path.as_deref())?), path.is_some());
        self.run(|| {
            let (choice, mut worker) = (choice.clone(), Worker::default());
            move |batch: &mut Batch| {
                let model = choice.for_batch(batch).inspect_err(|_| batch.truncate(0))?;
                let (id, was_parsed) = (model.id, batch.stage >= Stage::Partial);
                if let Some(earlier) = batch.model.filter(|&earlier| earlier != id) {
                    let warning = format!(
                        "warning: an earlier stage ran with a different model ({earlier}) from \
                         this one ({id}); give every stage the same -m, or set KAKARI_MODEL"
                    );
                    OTHER_MODEL.call_once(|| say(program, &warning));
                }
                let outcome = step(&mut worker, &model, batch);
                if is_named {
                    batch.model = Some(id);
                } else if let model::Parser::Words(parts) = &model.parser
                    && !was_parsed
                    && batch.stage >= Stage::Partial
                    && seems_foreign(parts, batch)
                {
                    let warning = format!(
                        "warning: {}: this does not look like English, but the bundled English \
                         model is parsing it; make one for its language with train-stream, and give it with -m",
                        batch.sentence(0).place()
                    );
                    OTHER_LANGUAGE.call_once(|| say(program, &warning));
                }
                outcome
            }
        })
    }
}
