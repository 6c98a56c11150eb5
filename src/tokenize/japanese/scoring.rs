//! What the lattice and its search ask of a model.

use super::node::Node;

/// What scores a path of words: a model, or one that is being learned.
pub trait Weights {
    fn feature(&self, hash: u32) -> i32;
    /// A word's back, in the form that is quickest for [`Self::pair`].
    fn back(&self, back: u16) -> u32;
    /// How well a word with this back goes before one with this front.
    fn pair(&self, back: u32, front: u16) -> i32;
    /// What a word scores wherever it stands, or `None` if it is not to be used.
    fn word(&self, word: &Node) -> Option<i32>;
    /// No word ends at a cut that scores less.
    fn least_cut(&self) -> i32;
    /// No word passes over a cut that scores more.
    fn sure_cut(&self) -> i32;
}
