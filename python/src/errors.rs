//! The library's errors as Python's exceptions.

use std::error::Error as _;
use std::io;

use kakari::ErrorKind;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::import_exception!(kakari._errors, ModelError);
pyo3::import_exception!(kakari._errors, ParseError);

pub fn exception(error: kakari::Error) -> PyErr {
    let message = error.to_string();
    match (error.kind(), error.source().and_then(|source| source.downcast_ref::<io::Error>())) {
        (_, Some(source)) => io::Error::new(source.kind(), message).into(),
        (ErrorKind::Model, _) => ModelError::new_err(message),
        (ErrorKind::Usage, _) => PyValueError::new_err(message),
        _ => ParseError::new_err((message, error.line())),
    }
}
