//! The formats of Japanese tokens and bunsetsu, whose sentences end in `EOS`.

pub mod cabocha;
pub mod csv;
pub mod cut_line;
mod knb;
pub mod knp;
pub mod knp_tokens;
pub mod kyoto;
pub mod lattice;
pub mod markup;
pub mod mecab_tokens;
mod mecab_writer;
pub mod read;
pub mod rel;
mod write;
