//! The program `kakari`, which finds the command that is meant and runs it.

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

use super::commands::{ALL, Entry};
use crate::error::excerpt;
use crate::message::{PROGRAM_NAME, say};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// What `src/bin/launcher` sets.
const LAUNCHED_AS: &str = "KAKARI_LAUNCHED_AS";
const USAGE_STATUS: u8 = 2;
/// The shell's status for a command that it cannot find.
const NOT_FOUND_STATUS: u8 = 127;

fn named(name: &str) -> Option<&'static Entry> {
    ALL.iter().find(|command| command.name == name)
}

fn overview() -> String {
    let width = ALL.iter().map(|command| command.name.len()).max().unwrap_or(0);
    let rows =
        ALL.iter().map(|command| format!("  {:width$}  {}\n", command.name, command.summary));
    format!(
        "kakari {VERSION}: dependency parsing as small Unix filters\n\n\
         Usage: kakari COMMAND [FLAGS] [FILE]...\n\nCommands:\n{}\n\
         Example: echo '猫が魚を食べた。' | kakari comp-parse --to tree\n\n\
         Each command but `models` also runs by its own name, and\n`kakari COMMAND --help` describes it.\n",
        String::from_iter(rows)
    )
}

fn show(text: &str) -> u8 {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            say(format_args!("cannot write the output: {error}"));
            1
        }
        _ => 0,
    }
}

fn start(command: &Entry, arguments: Vec<OsString>) -> u8 {
    PROGRAM_NAME.get_or_init(|| command.name);
    // So that `top` and `pkill` know the stages of a pipeline apart.
    #[cfg(target_os = "linux")]
    if let Ok(name) = std::ffi::CString::new(command.name) {
        let _ = rustix::thread::set_name(&name);
    }
    (command.main)(arguments)
}

fn start_for_launcher(launched_as: &str, arguments: Vec<OsString>) -> u8 {
    let (name, version) = launched_as.split_once(' ').unwrap_or((launched_as, "unknown"));
    if let Some(command) = named(name).filter(|_| version == VERSION) {
        return start(command, arguments);
    }
    let own = std::env::current_exe().unwrap_or_else(|_| "kakari".into());
    say(format_args!(
        "the command {name} has version {version}, but {} has version {VERSION}; put kakari \
         {version} in the command's folder, or install all the commands again",
        own.display()
    ));
    NOT_FOUND_STATUS
}

/// Takes a process's arguments, of which the first is the name that it was started by. Gives its exit status.
pub fn run_program(mut arguments: Vec<OsString>) -> u8 {
    if let Some(launched_as) = std::env::var_os(LAUNCHED_AS) {
        return start_for_launcher(&launched_as.to_string_lossy(), arguments);
    }
    let own_name = arguments.first().and_then(|path| Path::new(path).file_stem()?.to_str());
    if let Some(command) = own_name.and_then(named) {
        return start(command, arguments);
    }
    let word = |index: usize| arguments.get(index).map(|word| word.to_string_lossy().into_owned());
    let name = match (word(1), word(2)) {
        (Some(first), Some(name)) if first == "help" => {
            arguments = vec![first.into(), name.clone().into(), "--help".into()];
            name
        }
        (first, _) => first.unwrap_or_else(|| "help".into()),
    };
    match (named(&name), &name[..]) {
        (Some(command), _) => start(command, arguments.split_off(1)),
        (None, "help" | "-h" | "--help") => show(&overview()),
        (None, "-V" | "--version") => show(&format!("kakari {VERSION}\n")),
        (None, _) => {
            say(format_args!(
                "no command is named {}\n\n{}",
                excerpt(&name),
                overview().trim_end()
            ));
            USAGE_STATUS
        }
    }
}
