//! What the binaries share: their flags, the way in and the way out.

mod args;
mod choices;
pub mod commands;
mod filter;
mod training;

use std::process::ExitCode;

use clap::{Arg, Command, Parser};
use clap_complete::Shell;

use crate::error::{Error, Result};
use crate::message::{PROGRAM_NAME, progress, say};
use crate::stream::{Output, OutputFormat};

const GENERATE: &str = "generate";

/// Writes a binary's man page, or its completions for a shell.
fn generate(mut command: Command, what: &str) -> Result<()> {
    let (name, mut text) = (command.get_name().to_owned(), Vec::new());
    match what.parse::<Shell>() {
        Ok(shell) => clap_complete::generate(shell, &mut command, name, &mut text),
        Err(_) => {
            // Help opens with an example, but a man page's first line says what the program is.
            let about = command.get_long_about().map(ToString::to_string).unwrap_or_default();
            let summary = about
                .split("\n\n")
                .nth(1)
                .and_then(|job| job.split(". ").next())
                .unwrap_or_default();
            let page = clap_mangen::Man::new(command.about(summary.to_owned()));
            page.render(&mut text).map_err(Error::io("cannot make the man page"))?;
        }
    }
    Output::open(OutputFormat::Own)?.write(&text)
}

/// Parses the arguments, runs `job`, and turns its outcome into a message and an exit status.
fn run<A: Parser>(job: impl FnOnce(A) -> Result<()>) -> ExitCode {
    PROGRAM_NAME.get_or_init(|| || A::command().get_name().to_owned());
    let command = || {
        let flag =
            Arg::new(GENERATE).long(GENERATE).value_name("WHAT").exclusive(true).help_heading(None);
        let flag = flag.value_parser(["man", "bash", "zsh", "fish"]);
        A::command().arg(flag.help("Write the man page, or completions for a shell, and exit"))
    };
    let mut matches = command().get_matches();
    let outcome = match matches.remove_one::<String>(GENERATE) {
        Some(what) => generate(command(), &what),
        None => job(A::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit())),
    };
    progress::finish();
    match outcome {
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(error) => {
            say(&error);
            if matches!(error, Error::Data { .. }) {
                say(
                    "bad sentences: 1, and stopped there; `--on-error skip` or `--on-error pass` would go on",
                );
            }
            ExitCode::from(if matches!(error, Error::Usage(_)) { 2 } else { 1 })
        }
    }
}
