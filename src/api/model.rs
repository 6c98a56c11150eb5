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
    pub fn bundled() -> Self {
        Self::default()
    }

    /// A model that `train-stream` wrote. Parts that it lacks come from the bundled ones, where they fit.
    /// If there is no such file, the name of a bundled model, such as `ja-ud`, gives that.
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
        const NAME: &str = "<model>";
        let refusal = |cause| Error::of_model(Place::file(&NAME.into()).refusal(cause));
        Ok(Self(ModelChoice::named(NAME.into(), model::Model::from_bytes(bytes).map_err(refusal)?)))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").finish_non_exhaustive()
    }
}
