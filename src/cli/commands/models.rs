use std::path::{Path, PathBuf};

use clap::Parser;

use crate::cli::training::language_code;
use crate::error::{Error, Result};
use crate::format::Rows;
use crate::io::Sink;
use crate::model::{Model, Units, catalogue};
use crate::train::Destination;

/// Prints a row for each model: its name, its language, what it links, what it provides, and its
/// size in bytes.
///
/// Example: kakari models my.model
///
/// The language is `und` if a model names none, and is neither Japanese nor English.
#[derive(Parser)]
#[command(name = "models", version)]
struct Args {
    /// Files that train-stream wrote, or names of built-in models [default: all the built-in ones]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write a copy of one model that names its language, by a code such as fr
    #[arg(long, value_name = "CODE", value_parser = language_code, requires = "files")]
    set_lang: Option<String>,
}

fn row(name: &str, model: &Model, bytes: u64, out: &mut Vec<u8>) {
    let units = match model.manifest.units {
        _ if model.parser.is_none() => "-",
        Units::Bunsetsu => "bunsetsu",
        Units::Words | Units::Chunks => "words",
    };
    let language = model.manifest.language.as_deref().unwrap_or("und");
    let cells = [name, language, units, &model.provides().join(","), &bytes.to_string()];
    Rows::Tsv.push(out, cells.into_iter());
}

fn size_of_file(path: &Path) -> u64 {
    let built_in = catalogue::built_in_at(path).map(|own| own.bytes.len() as u64);
    built_in.unwrap_or_else(|| path.metadata().map_or(0, |file| file.len()))
}

fn run(Args { files, set_lang }: Args) -> Result<()> {
    if let Some(code) = set_lang {
        let [path] = &files[..] else {
            return Err(Error::Usage("--set-lang takes one model".into()));
        };
        let model = catalogue::open(path)?.with_language(&code).map_err(Error::Unusable)?;
        return Destination::open(None, "redirect it to a new file")?.write(&model, None);
    }
    let mut out = Vec::new();
    for own in catalogue::ALL.iter().filter(|_| files.is_empty()) {
        row(own.name, own.model(), own.bytes.len() as u64, &mut out);
    }
    for path in &files {
        row(&path.display().to_string(), &catalogue::open(path)?, size_of_file(path), &mut out);
    }
    Sink::stdout()?.write(&out)
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, run)
}
