//! Parses texts without the interpreter's lock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use kakari::internal::{
    Cell, Results, Rows, Table, error_in, has_own_entities, language_of, model_named, parse_each,
    table_of,
};
use kakari::{ErrorKind, Language, Model, Parser, Sentences};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyInt, PyList, PyString};

use crate::errors::exception;
use crate::query::Query;
use crate::tree::Tree;

/// Ctrl-C is looked for this often. It takes the lock, which another thread may be slow to give up.
const PATIENCE: Duration = Duration::from_millis(100);

/// Tells the threads of a `pipe` that nobody wants their results.
#[pyclass(frozen, module = "kakari._native")]
#[derive(Default)]
pub struct Stop(AtomicBool);

#[pymethods]
impl Stop {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[pyclass(frozen, module = "kakari._native")]
pub struct Engine {
    /// The parsers that no thread is using. The first is never lent, only cloned.
    idle: Mutex<Vec<Parser>>,
    defers_entities: bool,
    skips_bad: bool,
}

fn choose<T: Copy>(setting: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|choice| format!("'{}'", choice.0)));
        PyValueError::new_err(format!("{setting} is {}, not '{name}'", names.join(" or ")))
    })
}

#[derive(FromPyObject)]
enum GivenModel {
    Content(pyo3::pybacked::PyBackedBytes),
    BuiltIn(String),
}

/// What `Parser` was given.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    model: Option<GivenModel>,
    language: Option<String>,
    sentences: String,
    user_words: Vec<String>,
    cases: bool,
    /// An earlier release's pickles lack it.
    #[pyo3(default)]
    arguments: bool,
    entities: Option<bool>,
    probabilities: bool,
    nbest: Option<i64>,
    format: String,
    on_error: String,
}

impl Engine {
    /// Runs some work with a parser, without the interpreter's lock. It is told when to stop early.
    fn lend<T: Send>(
        &self,
        py: Python<'_>,
        stop: Option<&Py<Stop>>,
        work: impl FnOnce(&mut Parser, &mut dyn FnMut() -> bool) -> T + Send,
    ) -> PyResult<T> {
        // The lock is held only together with the interpreter's, so a fork cannot find it taken.
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut parser = {
            let mut idle = idle();
            if idle.len() > 1 { idle.pop() } else { None }.unwrap_or_else(|| idle[0].clone())
        };
        let (mut signals, mut looked, mut sentences) = (Ok(()), Instant::now(), 0_u64);
        let mut goes_on = || {
            sentences += 1;
            if sentences.is_multiple_of(64)
                && signals.is_ok()
                && looked.elapsed() > PATIENCE
                && stop.is_none()
            {
                (signals, looked) = (Python::attach(|py| py.check_signals()), Instant::now());
            }
            signals.is_ok() && stop.is_none_or(|stop| !stop.get().0.load(Ordering::Relaxed))
        };
        let outcome = py.detach(|| work(&mut parser, &mut goes_on));
        let warning = parser.take_warning();
        idle().push(parser);
        signals?;
        if let Some(message) = warning {
            py.import("warnings")?.call_method1("warn", (message, py.None(), 2))?;
        }
        Ok(outcome)
    }
}

type Columns<'py> = (Vec<String>, Vec<Bound<'py, PyList>>, Vec<usize>);

/// The exception for a bad sentence, which tells the index of its text if that is one of many.
fn exception_in(py: Python<'_>, index: Option<usize>, error: kakari::Error) -> PyResult<Py<PyAny>> {
    let name = index.map_or("<text>".into(), |index| format!("<text {index}>"));
    let raised = exception(error_in(&name, error)).into_value(py);
    raised.setattr(py, "index", index)?;
    Ok(raised.into_any())
}

#[pymethods]
impl Engine {
    /// `name` is what messages call a model that is given by its content.
    #[new]
    fn new(settings: Settings, name: &str) -> PyResult<Self> {
        let modes = [
            ("split", Sentences::Split),
            ("line", Sentences::Line),
            ("wrapped", Sentences::Wrapped),
        ];
        let model = match settings.model {
            Some(GivenModel::Content(bytes)) => model_named(name, &bytes),
            Some(GivenModel::BuiltIn(name)) => Model::open(name),
            None => Ok(Model::built_in()),
        };
        let mut builder = Parser::builder()
            .model(model.map_err(exception)?)
            .user_words(settings.user_words)
            .cases(settings.cases)
            .arguments(settings.arguments)
            .probabilities(settings.probabilities);
        // For tokens, `split` would divide what their tokeniser has left as one sentence.
        if settings.format == "text" || settings.sentences != "split" {
            builder = builder.sentences(choose("sentences", &settings.sentences, &modes)?);
        }
        if let Some(name) = settings.language {
            builder = builder.language(choose(
                "language",
                &name,
                &[("ja", Language::Japanese), ("en", Language::English)],
            )?);
        }
        if let Some(count) = settings.nbest {
            builder = builder.nbest(count.try_into().unwrap_or(0));
        }
        if settings.format != "detect" {
            builder = builder.format(settings.format);
        }
        let build = |entities| builder.clone().entities(entities).build().map_err(exception);
        let parser = build(settings.entities == Some(true))?;
        // Only the built-in models can find entities after the parse.
        let uses_own_entities = settings.entities.is_none() && has_own_entities(&parser);
        Ok(Self {
            idle: vec![if uses_own_entities { build(true)? } else { parser }].into(),
            defers_entities: settings.entities.is_none() && !uses_own_entities,
            skips_bad: choose("on_error", &settings.on_error, &[("stop", false), ("skip", true)])?,
        })
    }

    /// `first` is the index of the first text, if they are some of many.
    #[pyo3(signature = (texts, stop = None, first = None))]
    fn parse(
        &self,
        py: Python<'_>,
        texts: Vec<PyBackedStr>,
        stop: Option<Py<Stop>>,
        first: Option<usize>,
    ) -> PyResult<Outcomes> {
        let borrowed = Vec::from_iter(texts.iter().map(|text| &**text));
        let all =
            self.lend(py, stop.as_ref(), |parser, goes_on| parse_each(parser, &borrowed, goes_on))?;
        // Trees are made fastest one text at a time, but that takes the lock, which other threads want.
        let is_lazy = stop.is_none() && texts.len() > 1;
        let lazy = all.into_iter().zip(texts).map(|(parsed, text)| parsed.trees(&text));
        let results: Box<dyn Iterator<Item = Results> + Send + Sync> = match is_lazy {
            true => Box::new(lazy),
            false => Box::new(py.detach(|| Vec::from_iter(lazy)).into_iter()),
        };
        let Self { defers_entities, skips_bad, .. } = *self;
        Ok(Outcomes { results, next: first, defers_entities, skips_bad })
    }

    /// The titles and the columns of some texts' rows, and for each row the index of its text.
    fn table<'py>(
        &self,
        py: Python<'py>,
        texts: Vec<PyBackedStr>,
        rows: (Option<Py<Query>>, Option<String>, bool),
        stop: Option<Py<Stop>>,
        first: usize,
    ) -> PyResult<Columns<'py>> {
        let rows = match &rows {
            (Some(query), columns, _) => Rows::Matches(&query.get().query, columns.as_deref()),
            (None, _, true) => Rows::Entities,
            (None, _, false) => Rows::Tokens,
        };
        let texts = Vec::from_iter(texts.iter().map(|text| &**text));
        let Table { titles, cells, strings, texts, .. } =
            match self.lend(py, stop.as_ref(), |parser, goes_on| {
                table_of(parser, &texts, &rows, self.skips_bad, goes_on)
            })? {
                Ok(table) => table,
                Err((None, error)) => return Err(exception(error)),
                Err((Some(index), error)) => {
                    return Err(PyErr::from_value(
                        exception_in(py, Some(first + index), error)?.into_bound(py),
                    ));
                }
            };
        let strings = Vec::from_iter(strings.iter().map(|own| PyString::new(py, own).into_any()));
        let object = |cell: &Cell| match *cell {
            Cell::Text(place) => strings[place as usize].clone(),
            Cell::Number(number) => PyInt::new(py, number).into_any(),
            Cell::Empty => py.None().into_bound(py),
        };
        let column =
            |index| PyList::new(py, cells.iter().skip(index).step_by(titles.len()).map(object));
        let columns = (0..titles.len()).map(column).collect::<PyResult<_>>()?;
        Ok((titles, columns, texts))
    }

    /// The code of its model's language, if it has one model, and that says.
    #[getter]
    fn language(&self) -> Option<String> {
        language_of(&self.idle.lock().unwrap_or_else(PoisonError::into_inner)[0])
    }
}

/// For each text, the list of its trees, or the exception for its first bad sentence.
#[pyclass(module = "kakari._native")]
pub struct Outcomes {
    results: Box<dyn Iterator<Item = Results> + Send + Sync>,
    next: Option<usize>,
    defers_entities: bool,
    skips_bad: bool,
}

#[pymethods]
impl Outcomes {
    fn __iter__(own: PyRef<'_, Self>) -> PyRef<'_, Self> {
        own
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        let Some(results) = self.results.next() else { return Ok(None) };
        let (trees, index) = (PyList::empty(py), self.next);
        self.next = index.map(|index| index + 1);
        for result in results {
            match result {
                Ok(tree) => trees.append(Tree::new(tree, self.defers_entities))?,
                Err(error) if self.skips_bad && error.kind() == ErrorKind::Sentence => {}
                Err(error) => return exception_in(py, index, error).map(Some),
            }
        }
        Ok(Some(trees.into_any().unbind()))
    }
}
