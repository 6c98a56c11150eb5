//! Each command's binary only starts `kakari`, which holds the code and the models.

use std::env::{self, consts::EXE_SUFFIX};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode};

const NAME: &str = env!("CARGO_BIN_NAME");
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// Tells `kakari` the command and its version, between which stands a space. `kakari` refuses any
/// version but its own, so this form must never change.
const LAUNCHED_AS: &str = "KAKARI_LAUNCHED_AS";

/// Beside this binary first, so that two installs do not mix.
fn candidates() -> impl Iterator<Item = PathBuf> {
    let own = env::current_exe().and_then(|path| path.canonicalize()).ok();
    let beside = own.and_then(|path| Some(path.parent()?.to_owned()));
    let on_path = env::var_os("PATH").map(|path| Vec::from_iter(env::split_paths(&path)));
    let folders = beside.into_iter().chain(on_path.into_iter().flatten());
    folders
        .filter(|folder| !folder.as_os_str().is_empty())
        .map(|folder| folder.join(format!("kakari{EXE_SUFFIX}")))
        .filter(|path| path.is_file())
}

/// Becomes the program, so that signals, pipes and the exit status are its own.
#[cfg(unix)]
fn start(command: &mut Command) -> io::Result<ExitCode> {
    use std::os::unix::process::CommandExt;
    Err(command.arg0(env::args_os().next().unwrap_or(NAME.into())).exec())
}

#[cfg(not(unix))]
fn start(command: &mut Command) -> io::Result<ExitCode> {
    let code = command.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}

fn launch() -> Result<ExitCode, String> {
    if env::var_os(LAUNCHED_AS).is_some() {
        return Err("the `kakari` that was found is only a copy of this small command".into());
    }
    let mut first_failure = None;
    for program in candidates() {
        let mut command = Command::new(&program);
        command.args(env::args_os().skip(1)).env(LAUNCHED_AS, format!("{NAME} {VERSION}"));
        match start(&mut command) {
            Ok(status) => return Ok(status),
            Err(error) => {
                first_failure.get_or_insert(format!("cannot run {}: {error}", program.display()))
            }
        };
    }
    Err(first_failure.unwrap_or_else(|| {
        "cannot find the program `kakari`, which does this command's work, beside it or on PATH"
            .into()
    }))
}

pub fn main() -> ExitCode {
    launch().unwrap_or_else(|cause| {
        let advice =
            format!("put kakari {VERSION} in the same folder, or install all the commands again");
        let _ = writeln!(io::stderr(), "{NAME}: {cause}; {advice}");
        ExitCode::from(127)
    })
}
