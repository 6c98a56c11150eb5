//! The text of a lexicon's readings and lemmas.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::OnceLock;

#[derive(Clone)]
pub enum Notes {
    Own(String),
    /// Checked at first use, so that a stage that does not tokenise never brings it into memory.
    BuiltIn(&'static [u8], OnceLock<&'static str>),
}

impl Notes {
    pub fn new(bytes: Cow<'static, [u8]>) -> Option<Self> {
        match bytes {
            Cow::Borrowed(bytes) => Some(Self::BuiltIn(bytes, OnceLock::new())),
            Cow::Owned(bytes) => String::from_utf8(bytes).ok().map(Self::Own),
        }
    }
}

impl Deref for Notes {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match self {
            Self::Own(text) => text,
            Self::BuiltIn(bytes, text) => text.get_or_init(|| {
                simdutf8::basic::from_utf8(bytes).expect("the built-in models are whole")
            }),
        }
    }
}
