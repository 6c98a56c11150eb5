//! A model that many parsers share.

use std::fmt;
use std::path::Path;

use super::Error;
use crate::error::Place;
use crate::model::{self, ModelChoice};

/// The weights that a parser decides with. A clone shares them, so open a model once for all threads.
///
/// ```
/// let model = kakari::Model::open("models/ja-text.model")?;
/// let threads = ["猫が鳴く。", "犬が走る。"].map(|text| {
///     let builder = kakari::Parser::builder().model(model.clone());
///     std::thread::spawn(move || builder.build()?.parse(text))
/// });
/// for thread in threads {
///     assert_eq!(thread.join().unwrap()?[0].units[0].head, Some(1));
/// }
/// # Ok::<(), kakari::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Model(pub(super) ModelChoice);

impl Model {
    /// The models that are compiled in, of which each input gets the one that suits it.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// The older name of [`built_in`](Self::built_in).
    pub fn bundled() -> Self {
        Self::default()
    }

    /// The code of its language, such as `fr`, if it is one model and that is known.
    ///
    /// ```
    /// assert_eq!(kakari::Model::open("ja-ud")?.language(), Some("ja"));
    /// # Ok::<(), kakari::Error>(())
    /// ```
    pub fn language(&self) -> Option<&str> {
        self.0.manifest()?.language.as_deref()
    }

    /// A model that `train-stream` wrote. Parts that it lacks come from the built-in ones, where they fit.
    /// If there is no such file, the name of a built-in model, such as `ja-ud`, gives that.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        ModelChoice::new(Some(path.as_ref())).map(Self).map_err(Error::of_model)
    }

    /// The same from the content of its file.
    ///
    /// ```
    /// let error = kakari::Model::from_bytes(b"no model").unwrap_err();
    /// assert_eq!(error.kind(), kakari::ErrorKind::Model);
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        model_named("<model>", bytes)
    }
}

/// A model from the content of its file, with the name that messages give it.
pub fn model_named(name: &str, bytes: &[u8]) -> Result<Model, Error> {
    let refusal = |cause| Error::of_model(Place::file(&name.into()).refusal(cause));
    Ok(Model(ModelChoice::named(name.into(), model::Model::from_bytes(bytes).map_err(refusal)?)))
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").finish_non_exhaustive()
    }
}
