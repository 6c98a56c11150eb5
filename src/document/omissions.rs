//! The kinds of thing that readers leave out on purpose, and how many of each they have.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

macro_rules! omissions {
    ($($variant:ident $name:literal)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub enum Omission {
            $($variant),*
        }

        const NAMES: &[&str] = &[$($name),*];
    };
}

omissions! {
    Tag "tags"
    Comment "comments"
    Script "scripts-and-styles"
    Code "code-blocks"
    Formula "formulas"
    Picture "pictures"
    FrontMatter "front-matter"
    Directive "directives"
    Ruby "ruby"
    Note "notes"
    Title "titles"
    Legend "legends"
    Colophon "colophons"
    RepeatedLine "repeated-lines"
    HeaderRow "header-rows"
    Sheet "other-sheets"
    Record "records-without-text"
}

#[derive(Default)]
pub struct Omissions([AtomicU64; NAMES.len()]);

impl Omissions {
    pub(super) fn note(&self, omission: Omission) {
        self.0[omission as usize].fetch_add(1, Relaxed);
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|count| count.load(Relaxed) == 0)
    }
}

impl fmt::Display for Omissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("left out:")?;
        let counts = NAMES.iter().zip(&self.0).map(|(name, count)| (name, count.load(Relaxed)));
        counts.filter(|own| own.1 > 0).try_for_each(|(name, count)| write!(f, " {name}={count}"))
    }
}
