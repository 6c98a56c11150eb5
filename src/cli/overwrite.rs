//! Keeps a command from writing over one of its own inputs, or into one.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use same_file::Handle;

use crate::error::{Error, Result};
use crate::io::files_in;

/// The flags whose files are written.
const OUTPUTS: [&str; 3] = ["output", "rejects", "checkpoint"];

/// A terminal or a device may well be both read and written.
fn if_regular(handle: std::io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|own| own.is_file()))
}

/// Opening a named pipe would wait, and take its writer away.
fn handle_of(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn paths<'a>(matches: &'a ArgMatches, id: &str) -> Vec<&'a OsStr> {
    let has_paths = id == "model" || matches.try_get_many::<PathBuf>(id).is_ok();
    matches.try_get_raw(id).ok().flatten().filter(|_| has_paths).into_iter().flatten().collect()
}

pub fn refuse(matches: &ArgMatches) -> Result<()> {
    let named = |id| {
        paths(matches, id).into_iter().filter_map(move |path| Some((id, handle_of(path.as_ref())?)))
    };
    let stdout = if_regular(Handle::stdout()).map(|handle| ("", handle));
    let outputs = Vec::from_iter(OUTPUTS.into_iter().flat_map(named).chain(stdout));
    let check = |name: &dyn std::fmt::Display, id: &str, input: Option<Handle>| {
        // A model that learns on is read whole first, and replaced only by a whole one.
        let is_it = |(flag, output): &(&str, Handle)| {
            Some(output) == input.as_ref() && (id, *flag) != ("init", "output")
        };
        match outputs.iter().any(is_it) {
            true => Err(Error::Usage(format!(
                "{name} is both an input and an output; write to another file"
            ))),
            false => Ok(()),
        }
    };
    if outputs.is_empty() {
        return Ok(());
    }
    let ids = matches.ids().map(clap::Id::as_str);
    for id in ids.filter(|id| !OUTPUTS.contains(id) && *id != "output_dir") {
        for path in paths(matches, id).into_iter().map(Path::new) {
            let files =
                if path.is_dir() { files_in(path).unwrap_or_default() } else { vec![path.into()] };
            files.iter().try_for_each(|file| check(&file.display(), id, handle_of(file)))?;
        }
    }
    check(&"standard input", "", if_regular(Handle::stdin()))
}
