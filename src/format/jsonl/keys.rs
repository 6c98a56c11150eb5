//! The keys of a sentence, among which `--keys` chooses.

macro_rules! keys {
    ($($key:ident $name:literal)*) => {
        #[derive(Clone, Copy)]
        pub enum Key { $($key),* }

        /// In the order in which they are written.
        pub const KEYS: &[&str] = &[$($name),*];
    };
}

keys! {
    Version "version" Doc "doc" Text "text" Tokens "tokens" Units "units" Nbest "nbest" Entities "entities"
    Stage "stage" Model "model" Rechunked "rechunked" Search "search" Format "format" Tagset "tagset"
    Source "source" Written "written" OpensDoc "opens_doc" Foreign "foreign"
}

/// A bit for each key that is not named.
pub fn keys_other_than(names: &[String]) -> u32 {
    let is_dropped = |key: &str| !names.iter().any(|name| name == key);
    KEYS.iter().enumerate().map(|(bit, key)| u32::from(is_dropped(key)) << bit).sum()
}
