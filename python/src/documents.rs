//! The documents of a file.

use std::path::PathBuf;

use kakari::ErrorKind;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::exception;

#[pyclass(unsendable, module = "kakari._native")]
pub struct Documents {
    documents: kakari::internal::Documents,
    skips_bad: bool,
}

#[pymethods]
impl Documents {
    #[new]
    fn new(
        path: PathBuf,
        format: Option<&str>,
        encoding: Option<&str>,
        field: Option<String>,
        keep: Vec<String>,
        skips_bad: bool,
    ) -> PyResult<Self> {
        let documents = kakari::internal::Documents::open(&path, format, encoding, field, keep);
        Ok(Self { documents: documents.map_err(exception)?, skips_bad })
    }

    fn __iter__(own: PyRef<'_, Self>) -> PyRef<'_, Self> {
        own
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<(String, Bound<'py, PyDict>)>> {
        let is_skipped =
            |error: &kakari::Error| self.skips_bad && error.kind() == ErrorKind::Sentence;
        let next = self.documents.by_ref().find(|next| !next.as_ref().is_err_and(is_skipped));
        let Some((text, document)) = next.transpose().map_err(exception)? else { return Ok(None) };
        let fields = PyDict::new(py);
        fields.set_item("number", document.number)?;
        if let Some(id) = document.id {
            fields.set_item("id", id)?;
        }
        document.fields.into_iter().try_for_each(|(name, value)| fields.set_item(name, value))?;
        Ok(Some((text, fields)))
    }
}
