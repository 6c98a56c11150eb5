//! The arguments of a predicate.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::parts::{Unit, reduce};
use crate::tree::Sentence;

/// A unit that serves a predicate, wherever the tree hangs it.
#[pyclass(frozen, eq, hash, module = "kakari")]
pub struct Argument {
    pub sentence: Arc<Sentence>,
    pub index: usize,
}

impl Argument {
    fn own(&self) -> &kakari::Argument {
        &self.sentence.arguments()[self.index]
    }
}

impl PartialEq for Argument {
    fn eq(&self, other: &Self) -> bool {
        self.own() == other.own() && self.unit() == other.unit()
    }
}

impl Hash for Argument {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.own().hash(state);
    }
}

#[pymethods]
impl Argument {
    /// A Japanese case such as ガ, or one of UD's enhanced labels such as nsubj and obl:in.
    #[getter]
    fn label(&self) -> &str {
        &self.own().label
    }

    /// None if it is unspoken.
    #[getter]
    fn unit(&self) -> Option<Unit> {
        Some(Unit::at(&self.sentence, self.own().unit?))
    }

    /// Who an unspoken one is: "writer", "reader", "someone" or "earlier".
    #[getter]
    fn referent(&self) -> Option<&str> {
        self.own().referent.as_deref()
    }

    fn __repr__(&self) -> String {
        let text = self.own().unit.map(|unit| &*self.sentence.tree.units[unit].text);
        format!("<Argument {} {}>", self.label(), text.or(self.referent()).unwrap_or_default())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let predicate = self.own().predicate;
        let first = self.sentence.arguments().partition_point(|own| own.predicate < predicate);
        reduce(py, &self.sentence, vec![("units", predicate), ("arguments", self.index - first)])
    }
}
