//! `--output-dir`: each input file gets an output of its own, whole or not at all, so a job can be resumed.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::io::{Sink, files_in};
use crate::message::{progress, say};

struct Part {
    input: PathBuf,
    /// Within the folder, and without its extension.
    name: PathBuf,
}

/// Where a path leads, even if its last parts do not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let real = |start: &Path| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?));
    path.ancestors().find_map(real).unwrap_or(path)
}

fn have_distinct_names(parts: &[Part]) -> bool {
    let mut names = HashSet::new();
    parts.iter().all(|part| names.insert(&part.name))
}

/// A file keeps its name, and its place within a folder that was named. If two would then be alike, all are
/// named from the folder that holds them all.
fn parts<'a>(folder: &Path, paths: impl Iterator<Item = &'a PathBuf>) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            return Err(Error::Usage(
                "--output-dir needs files or folders to read, and not standard input".into(),
            ));
        } else if !path.is_dir() {
            parts.push(Part {
                input: path.clone(),
                name: path.file_name().unwrap_or_default().into(),
            });
            continue;
        } else if resolved(folder).starts_with(resolved(path)) {
            return Err(Error::Usage(format!(
                "--output-dir is within the input {}; name a folder outside it",
                path.display()
            )));
        }
        for input in files_in(path)? {
            parts.push(Part { name: input.strip_prefix(path).unwrap_or(&input).into(), input });
        }
    }
    if !have_distinct_names(&parts) {
        for Part { input, name } in &mut parts {
            let within =
                input.parent().filter(|own| !own.as_os_str().is_empty()).unwrap_or(Path::new("."));
            *name = resolved(within).join(input.file_name().unwrap_or_default());
        }
        let holds_all = |start: &&Path| parts.iter().all(|part| part.name.starts_with(start));
        let depth = parts[0]
            .name
            .ancestors()
            .skip(1)
            .find(holds_all)
            .map_or(0, |start| start.iter().count());
        parts.iter_mut().for_each(|part| part.name = part.name.iter().skip(depth).collect());
    }
    if !have_distinct_names(&parts) {
        return Err(Error::Usage(
            "a file is named twice, and --output-dir has only one place for it".into(),
        ));
    }
    Ok(parts)
}

/// Says whether it was written now. A draft that a killed job has left is written over, and its lock keeps
/// two jobs from writing it at once.
fn write_whole(output: &Path, write: impl FnOnce(Sink) -> Result<()>) -> Result<bool> {
    if output.exists() {
        return Ok(false);
    }
    let failure = || Error::io(format!("cannot write {}", output.display()));
    let name = [".".as_ref(), output.file_name().unwrap_or_default(), ".part".as_ref()];
    let path = output.with_file_name(OsString::from_iter(name));
    output.parent().map_or(Ok(()), fs::create_dir_all).map_err(failure())?;
    let draft =
        File::options().write(true).create(true).truncate(false).open(&path).map_err(failure())?;
    if let Err(TryLockError::WouldBlock) = draft.try_lock() {
        return Err(Error::Unusable(format!("another job is writing {}", output.display())));
    } else if output.exists() {
        let _ = fs::remove_file(&path);
        return Ok(false);
    }
    let draft = Arc::new(draft);
    let outcome =
        draft.set_len(0).map_err(failure()).and_then(|()| write(Sink::file(draft.clone())));
    let outcome = outcome.and_then(|()| {
        draft.sync_all().and_then(|()| fs::rename(&path, output)).map_err(failure())
    });
    outcome.map(|()| true).inspect_err(|_| _ = fs::remove_file(&path))
}

/// Runs a job on each file that has no output yet. One that fails is named, and the rest go on.
pub fn fill<'a>(
    folder: &Path,
    paths: impl Iterator<Item = &'a PathBuf>,
    extension: &str,
    job: impl Fn(&Path, Sink) -> Result<()>,
) -> Result<()> {
    let parts = parts(folder, paths)?;
    let outputs = Vec::from_iter(
        parts.iter().map(|part| folder.join(&part.name).with_added_extension(extension)),
    );
    let inputs: HashSet<_> = parts.iter().map(|part| resolved(&part.input)).collect();
    if let Some(output) = outputs.iter().find(|output| inputs.contains(&resolved(output))) {
        return Err(Error::Usage(format!(
            "{} is both an input and an output; name another --output-dir",
            output.display()
        )));
    }
    fs::create_dir_all(folder).map_err(Error::io(format!("cannot make {}", folder.display())))?;
    let sizes =
        Vec::from_iter(parts.iter().map(|part| part.input.metadata().map_or(0, |own| own.len())));
    progress::start_files(sizes.iter().sum());
    let (mut bytes, mut skipped, mut failed) = (0, 0, 0);
    for (index, (Part { input, .. }, output)) in parts.iter().zip(&outputs).enumerate() {
        progress::show_files(index, parts.len(), bytes);
        bytes += sizes[index];
        match write_whole(output, |sink| job(input, sink)) {
            Ok(is_new) => skipped += usize::from(!is_new),
            Err(error @ Error::Usage(_)) => return Err(error),
            Err(error) => {
                say(format_args!("{error}\n  so {} has no output", input.display()));
                failed += 1;
            }
        }
    }
    if skipped > 0 {
        say(format_args!(
            "files skipped, since their outputs are there already: {skipped} of {}",
            parts.len()
        ));
    }
    match failed {
        0 => Ok(()),
        _ => Err(Error::Unusable(format!(
            "files that failed: {failed} of {}; mend them, or add `--on-error skip`, and run the command again",
            parts.len()
        ))),
    }
}
