//! The library's public face: a parser, and the trees that it gives.

mod arguments;
mod builder;
pub mod documents;
mod error;
pub mod model;
mod parser;
mod parts;
mod phrases;
pub mod prose;
mod query;
mod reading;
pub mod table;
mod tree;
pub mod universal;

pub use arguments::Argument;
pub use builder::{Builder, Language, Sentences};
pub use error::{Error, ErrorKind};
pub use model::Model;
pub use parser::Parser;
pub use parts::{Analysis, Document, Entity, Token, TokenRef, Unit};
pub use phrases::{NounPhrase, Term};
pub use query::{Match, Query};
pub use reading::Trees;
pub use tree::Tree;
