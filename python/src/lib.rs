//! The compiled part of the Python package. `kakari/_native.pyi` describes it.

mod arguments;
mod doc;
mod documents;
mod engine;
mod errors;
mod parts;
mod query;
mod tree;

use pyo3::prelude::*;

/// A tree is dozens of small blocks, and with glibc's allocator they take a fifth of `pipe`'s time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::arguments::Argument;
    #[pymodule_export]
    use super::doc::doc_columns;
    #[pymodule_export]
    use super::documents::Documents;
    #[pymodule_export]
    use super::engine::{Engine, Stop};
    #[pymodule_export]
    use super::parts::{Analysis, Entity, NounPhrase, Token, Unit};
    #[pymodule_export]
    use super::query::Query;
    #[pymodule_export]
    use super::tree::Tree;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The lines of a user's file, in any encoding that the commands detect.
    #[pyfunction]
    fn read_lines(path: PathBuf) -> PyResult<Vec<String>> {
        kakari::internal::lines_of_words(&path).map_err(super::errors::exception)
    }

    #[pyfunction]
    fn is_built_in_model(name: &str) -> bool {
        kakari::internal::is_built_in_model(name)
    }

    /// Runs the program `kakari` in this process, and gives its exit status.
    #[pyfunction]
    fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| kakari::internal::run_program(arguments))
    }
}
