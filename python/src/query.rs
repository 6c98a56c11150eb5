//! Requests, and what they find in a tree.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::errors::exception;
use crate::parts::Unit;
use crate::tree::Tree;

/// A request in the syntax that `dep-grep` takes. A mistake in it raises `ValueError`.
#[pyclass(frozen, module = "kakari")]
pub struct Query {
    pub query: kakari::Query,
    /// The request or the name of the preset, for pickling.
    source: String,
    is_preset: bool,
}

#[pymethods]
impl Query {
    #[new]
    fn new(request: String) -> PyResult<Self> {
        Ok(Self {
            query: kakari::Query::new(&request).map_err(exception)?,
            source: request,
            is_preset: false,
        })
    }

    /// "events", "requests", "pairs", "triples", "noun-phrases" or "opinions".
    #[staticmethod]
    fn preset(name: String) -> PyResult<Self> {
        Ok(Self {
            query: kakari::Query::preset(&name).map_err(exception)?,
            source: name,
            is_preset: true,
        })
    }

    /// For each match in the tree, a dict from the names of the pattern to their units.
    fn matches<'py>(&self, py: Python<'py>, tree: &Tree) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let named = |found: kakari::Match| {
            let units = PyDict::new(py);
            for (name, index) in found.units {
                units.set_item(name, Unit::at(&tree.sentence, index))?;
            }
            Ok(units)
        };
        self.query.matches(&tree.sentence.tree).map_err(exception)?.into_iter().map(named).collect()
    }

    /// For each match, a tuple of its values in columns such as "V.lemma,O.subtree". A preset has its own.
    #[pyo3(signature = (tree, columns = None))]
    fn rows<'py>(
        &self,
        py: Python<'py>,
        tree: &Tree,
        columns: Option<&str>,
    ) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let columns = columns.or(self.query.columns());
        let columns = columns
            .ok_or_else(|| PyValueError::new_err("name the columns, such as 'V.lemma,O.lemma'"))?;
        let rows = self.query.rows(&tree.sentence.tree, columns).map_err(exception)?;
        rows.into_iter().map(|row| PyTuple::new(py, row)).collect()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (&str,))> {
        let class = py.get_type::<Self>().into_any();
        Ok((if self.is_preset { class.getattr("preset")? } else { class }, (&self.source,)))
    }
}
