//! The documents of a file.

use std::path::PathBuf;

use kakari::ErrorKind;
use kakari::internal::{FieldMarkup, Quotes, Selection};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::exception;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Chosen {
    fields: Vec<String>,
    keep: Vec<String>,
    sheet: Option<String>,
    header_rows: Option<u8>,
    quotes: Option<String>,
    markup: Option<String>,
}

fn named<T: Copy>(
    argument: &str,
    name: Option<String>,
    known: &[(&str, T)],
) -> PyResult<Option<T>> {
    let find = |name: String| {
        known.iter().find(|own| own.0 == name).map(|own| own.1).ok_or_else(|| {
            let names = Vec::from_iter(known.iter().map(|own| own.0));
            PyValueError::new_err(format!("{argument} is one of {names:?}, not {name:?}"))
        })
    };
    name.map(find).transpose()
}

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
        selection: Chosen,
        skips_bad: bool,
    ) -> PyResult<Self> {
        let Chosen { fields, keep, sheet, header_rows, quotes, markup } = selection;
        let quotes = named(
            "quotes",
            quotes,
            &[
                ("doubled", Quotes::Doubled),
                ("backslash", Quotes::Backslash),
                ("none", Quotes::None),
            ],
        )?;
        let markup =
            named("markup", markup, &[("html", FieldMarkup::Html), ("none", FieldMarkup::None)])?;
        let selection = Selection {
            fields,
            keep,
            sheet,
            header_rows: header_rows.map(usize::from),
            quotes,
            markup,
        };
        let documents = kakari::internal::Documents::open(&path, format, encoding, selection);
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
