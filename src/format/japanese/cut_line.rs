//! MeCab cuts a line that fills its buffer, even within a character, and takes the rest for the next line.

use crate::sentence::{Bunsetsu, Sentence};

pub const CAUSE: &str = "MeCab seems to have cut a line of over 8,191 bytes in two here; \
                         give it a larger buffer, as in `mecab -b 5000000`";
/// What a full buffer holds, less the spaces that MeCab may have dropped.
const FULL: std::ops::RangeInclusive<usize> = 7000..=8191;

/// Whether that is why lines of tokens stop being UTF-8: they start with the end of a character, or
/// a full buffer ends with the start of one.
pub fn explains(bytes: &[u8]) -> bool {
    let Some(valid) = bytes.utf8_chunks().next().map(|chunk| chunk.valid()) else { return false };
    let sentence = valid.rsplit_once("EOS\n").map_or(valid, |split| split.1);
    let words = sentence.lines().map(|line| line.split('\t').next().unwrap_or_default().len());
    let rest = bytes[valid.len()..].split(|&byte| byte == b'\n').next().unwrap_or_default();
    let has_good_fields = rest
        .split(|&byte| byte == b'\t')
        .nth(1)
        .is_some_and(|fields| String::from_utf8_lossy(fields).contains(['詞', '号', '殊']));
    has_good_fields
        && (FULL.contains(&words.sum()) || (sentence.is_empty() && rest[0] & 0xc0 == 0x80))
}

/// Whether a sentence of tokens fills the buffer, or nearly does and has no stop at its end.
pub fn seems_cut(sentence: &Sentence<'_, Bunsetsu>) -> bool {
    if sentence.span().len() < *FULL.start() || sentence.batch.layout.has_basic_phrases {
        return false;
    }
    let text = sentence.joined_surfaces();
    text.len() == *FULL.end()
        || (FULL.contains(&text.len())
            && !text.ends_with(['。', '．', '！', '？', '」', '.', '!', '?']))
}
