//! Warns of what went wrong in another tokeniser, as far as its tokens show it.

use std::sync::Once;

use crate::format::cut_line;
use crate::message::warn_once;
use crate::sentence::{Batch, Bunsetsu, Sentence, Span};

const DECOMPOSED: &str = "a voicing mark stands apart from its kana, so the tokeniser was given \
                          decomposed text and cut its words wrongly; normalise the text first, as \
                          `uconv -x nfc` does, or give it to kakari as it is";
const FAILED: &str =
    "the tokeniser reports an error here, and gave no tokens; its line may be too long";

/// A mark that follows its kana in one word has been composed with it on reading.
fn has_loose_mark(sentence: &Sentence<'_, Bunsetsu>) -> bool {
    let text = sentence.batch.text.as_bytes();
    // No branch on the first bytes, which no processor can predict.
    let is_mark = |line: &Span| {
        let start =
            text[line.start as usize..].first_chunk().map_or(0, |&bytes| u32::from_be_bytes(bytes));
        (start >> 8).wrapping_sub(0xe3_82_99) < 2
    };
    sentence.spans().iter().any(is_mark)
}

fn has_failed(sentence: &Sentence<'_, Bunsetsu>) -> bool {
    sentence.is_empty() && sentence.text().contains("ERROR")
}

pub fn warn(batch: &Batch<Bunsetsu>) {
    static SAID: [Once; 3] = [const { Once::new() }; 3];
    for sentence in batch.sentences() {
        let warnings = [
            (has_loose_mark(&sentence), DECOMPOSED),
            (has_failed(&sentence), FAILED),
            (cut_line::seems_cut(&sentence), cut_line::CAUSE),
        ];
        for ((_, cause), said) in warnings.into_iter().zip(&SAID).filter(|((holds, _), _)| *holds) {
            warn_once(said, &sentence.place(), cause);
        }
    }
}
