//! The part of a model that reranks n-best lists.

use std::borrow::Cow;

use crate::sentence::Task;

#[derive(Clone)]
pub struct Reranker {
    pub task: Task,
    /// The share of the subtrees in a candidate's score; the base model has the rest.
    pub alpha: f32,
    /// The score that one unit of weight is worth.
    pub scale: f32,
    /// The trie in preorder, which only `rerank` unpacks. Each subtree has its size and the `up` of
    /// its last step in one byte, then its weight, then that step's label in three.
    pub subtrees: Cow<'static, [u8]>,
}

impl Reranker {
    pub const RECORD_BYTES: usize = 5;

    /// Whether each subtree extends one before it, within that one's depth.
    pub fn is_sound(&self) -> bool {
        let (records, rest) = self.subtrees.as_chunks::<{ Self::RECORD_BYTES }>();
        let mut depths: Vec<u8> = Vec::new();
        let follows = |&[shape, ..]: &[u8; Self::RECORD_BYTES]| {
            let (size, up) = (usize::from(shape >> 4), shape & 15);
            let is_next = (1..=depths.len() + 1).contains(&size);
            depths.truncate(size.saturating_sub(1));
            let fits = up <= depths.last().copied().unwrap_or(0);
            depths.push(depths.last().map_or(0, |depth| (depth + 1).saturating_sub(up)));
            is_next && fits
        };
        rest.is_empty()
            && records.iter().all(follows)
            && (0.0..=1.0).contains(&self.alpha)
            && (0.0..=1e6).contains(&self.scale)
    }
}
