//! What the commands share: their flags, the way in and the way out.

mod args;
mod choices;
mod commands;
mod filter;
mod output_folder;
mod overwrite;
mod program;
mod search;
mod training;

use std::ffi::OsString;

use clap::{Arg, Command, Parser};
use clap_complete::Shell;

pub use program::run_program;

use crate::error::{Error, Result};
use crate::message::{progress, say};
use crate::pipeline::{Output, OutputFormat};

const GENERATE: &str = "generate";
/// The heading of the flags that few users need.
const RARE: &str = "Rarely needed";

/// Writes a command's man page, or its completions for a shell.
fn generate(mut command: Command, what: &str) -> Result<()> {
    let (name, mut text) = (command.get_name().to_owned(), Vec::new());
    match what.parse::<Shell>() {
        Ok(shell) => clap_complete::generate(shell, &mut command, name, &mut text),
        Err(_) => {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            let summary = about.split("\n\n").next().unwrap_or_default();
            let page = clap_mangen::Man::new(command.about(summary.to_owned()));
            page.render(&mut text).map_err(Error::io("cannot make the man page"))?;
        }
    }
    Output::open(OutputFormat::Own)?.write(&text)
}

/// The command with a short help that has the first two paragraphs of the long one: its job, and an example.
fn described<A: Parser>() -> Command {
    let long = A::command().get_long_about().map(ToString::to_string).unwrap_or_default();
    let flag =
        Arg::new(GENERATE).long(GENERATE).value_name("WHAT").exclusive(true).help_heading(RARE);
    let flag = flag.value_parser(["man", "bash", "zsh", "fish"]);
    A::command()
        .about(Vec::from_iter(long.split("\n\n").take(2)).join("\n\n"))
        .arg(flag.help("Write the man page, or completions for a shell, and exit"))
}

/// Parses the arguments, runs `job`, and turns its outcome into a message and an exit status.
fn run<A: Parser>(arguments: Vec<OsString>, job: impl FnOnce(A) -> Result<()>) -> u8 {
    let mut matches = described::<A>().get_matches_from(arguments);
    let outcome = match matches.remove_one::<String>(GENERATE) {
        Some(what) => generate(described::<A>(), &what),
        None => overwrite::refuse(&matches).and_then(|()| {
            job(A::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit()))
        }),
    };
    progress::finish();
    match outcome {
        Ok(()) | Err(Error::ClosedPipe) => 0,
        Err(error) => {
            say(&error);
            if matches!(error, Error::Data { .. }) {
                say(
                    "bad sentences: 1, and stopped there; `--on-error skip` or `--on-error pass` would go on",
                );
            }
            if matches!(error, Error::Usage(_)) { 2 } else { 1 }
        }
    }
}
