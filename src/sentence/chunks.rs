//! Base phrases, and the tags that mark them.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Chunk<'a> {
    pub words: Range<usize>,
    pub kind: &'a str,
}

pub const OUTSIDE: &str = "O";

/// Whether it is `O`, or one of `B`, `I`, `E` and `S` with a hyphen and a type.
pub fn is_chunk_tag(tag: &str) -> bool {
    tag == OUTSIDE || matches!(tag.as_bytes(), [b'B' | b'I' | b'E' | b'S', b'-', _, ..])
}

/// The chunks as conlleval finds them: an `I` that continues nothing begins a chunk too.
pub fn chunks<'a>(tags: impl IntoIterator<Item = &'a str>) -> Vec<Chunk<'a>> {
    let (mut found, mut is_open) = (Vec::<Chunk<'a>>::new(), false);
    for (word, tag) in tags.into_iter().enumerate() {
        let Some((place, kind)) = tag.split_once('-') else {
            is_open = false;
            continue;
        };
        match found.last_mut() {
            Some(last) if is_open && last.kind == kind && matches!(place, "I" | "E") => {
                last.words.end += 1
            }
            _ => found.push(Chunk { words: word..word + 1, kind }),
        }
        is_open = matches!(place, "B" | "I");
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loose_tags_are_read_as_conlleval_reads_them() {
        let found = chunks("I-NP I-NP B-NP I-VP O I-VP E-VP I-VP S-NP".split(' '));
        let spans: Vec<_> = found.into_iter().map(|chunk| (chunk.words, chunk.kind)).collect();
        assert_eq!(
            spans,
            [(0..2, "NP"), (2..3, "NP"), (3..4, "VP"), (5..7, "VP"), (7..8, "VP"), (8..9, "NP")]
        );
    }
}
