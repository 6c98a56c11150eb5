//! What the binaries share: the flags that mean the same in each, and the way out.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Once};

use clap::{Args, Parser, ValueEnum};

use crate::error::{Error, Result};
use crate::feature::UnitAtoms;
use crate::format::Format;
use crate::model::Model;
use crate::sentence::{Batch, Source};
use crate::stage::Worker;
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
            From::Knp | From::Juman => InputFormat::Text(Source::Knp),
            From::Kyoto => InputFormat::Text(Source::Kyoto),
            From::Cabocha | From::Mecab => InputFormat::Text(Source::Cabocha),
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
enum To {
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
    /// One sentence a line, each bunsetsu with its head
    Text,
    /// A staircase to look at
    Tree,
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
        let jsonl = OutputFormat::Sentences(Format::Jsonl {
            atom_names: explain.then_some(UnitAtoms::NAMES),
        });
        let format = match self.to {
            Some(To::Jsonl) => jsonl,
            None if explain => jsonl,
            Some(_) if explain => {
                return Err(Error::Usage("--explain goes only with --to jsonl".into()));
            }
            None => default,
            Some(To::Stream) => OutputFormat::Stream,
            Some(To::Knp) => OutputFormat::Sentences(Format::Knp),
            Some(To::Kyoto) => OutputFormat::Sentences(Format::Kyoto),
            Some(To::Cabocha) => OutputFormat::Sentences(Format::Cabocha),
            Some(To::Juman) => OutputFormat::Sentences(Format::Juman),
            Some(To::Mecab) => OutputFormat::Sentences(Format::Mecab),
            Some(To::Text) => OutputFormat::Sentences(Format::Text),
            Some(To::Tree) => OutputFormat::Sentences(Format::Tree),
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
    /// A model that train-stream wrote [default: the bundled one]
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

    /// Runs a step with the model that the user chose, and warns if an earlier stage had another.
    pub fn run_with_model(
        self,
        program: &'static str,
        choice: &ModelArgs,
        step: impl Fn(&mut Worker, &mut Batch) -> Result<()> + Copy + Send + 'static,
    ) -> Result<()> {
        static WARNING: Once = Once::new();
        let path = choice.path();
        let model = Arc::new(path.as_deref().map_or_else(Model::bundled, Model::open)?);
        let (id, is_named) = (model.id, path.is_some());
        self.run(|| {
            let mut worker = Worker::new(model.clone());
            move |batch: &mut Batch| {
                if let Some(earlier) = batch.model.filter(|&earlier| earlier != id) {
                    WARNING.call_once(|| {
                        let warning = format!(
                            "warning: an earlier stage ran with a different model ({earlier}) from \
                             this one ({id}); give every stage the same -m, or set KAKARI_MODEL"
                        );
                        say(program, &warning);
                    });
                }
                let outcome = step(&mut worker, batch);
                if is_named {
                    batch.model = Some(id);
                }
                outcome
            }
        })
    }
}
