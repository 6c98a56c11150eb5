//! Output for people to look at.

mod diagram;
pub mod dot;
pub mod html;
pub mod line;
pub mod tree;
