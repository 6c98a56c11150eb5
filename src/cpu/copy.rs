//! Copies that are faster than the C library's for whole batches.

/// Given more than 2 KB at once, glibc uses `rep movsb`, which on AMD processors is several times slower
/// unless both sides are aligned alike.
const PIECE: usize = 2000;

pub fn push_text(target: &mut String, mut source: &str) {
    target.reserve(source.len());
    while !source.is_empty() {
        let (piece, rest) = source.split_at(source.floor_char_boundary(PIECE));
        target.push_str(piece);
        source = rest;
    }
}

pub fn push_bytes(target: &mut Vec<u8>, source: &[u8]) {
    target.reserve(source.len());
    source.chunks(PIECE).for_each(|piece| target.extend_from_slice(piece));
}
