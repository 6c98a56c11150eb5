//! The files that a folder stands for.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Result};

/// Those of systems and editors, such as `.git` and the lock of an open workbook.
fn is_hidden(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() > 0 && (name.starts_with('.') || name.starts_with("~$"))
}

/// At any depth, in the order of their names. A link that leads nowhere is listed, and fails when it is opened.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let (walk, mut files) =
        (WalkDir::new(folder).follow_links(true).sort_by_file_name(), Vec::new());
    for entry in walk.into_iter().filter_entry(|entry| !is_hidden(entry)) {
        match entry {
            Ok(entry) => files.extend((!entry.file_type().is_dir()).then(|| entry.into_path())),
            Err(error) if error.loop_ancestor().is_some() => {}
            Err(error) => match error.path().filter(|path| !path.exists()) {
                Some(link) => files.push(link.into()),
                None => {
                    return Err(Error::io(format!("cannot list {}", folder.display()))(
                        error.into(),
                    ));
                }
            },
        }
    }
    Ok(files)
}
