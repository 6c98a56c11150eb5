//! Reads a lexicon for a tagger and for lemmas: a word, a tab and a UPOS on each line.

use std::path::PathBuf;

use crate::classifier::WordSet;
use crate::error::{Result, excerpt};
use crate::feature::{SpellingAtoms, hash};
use crate::io::for_each_line;

/// A treebank has nearly all the words of the other classes.
const OPEN_CLASSES: [&str; 5] = ["NOUN", "VERB", "ADJ", "ADV", "PROPN"];
const OTHER_CLASSES: &str = "ADP AUX CCONJ DET INTJ NUM PART PRON PUNCT SCONJ SYM X";

pub fn read(paths: &[PathBuf]) -> Result<WordSet> {
    let mut words = Vec::new();
    for path in paths {
        for_each_line(path, |line| {
            let line = line?;
            let (word, class) = line.trim_end().split_once('\t').unwrap_or_default();
            let Some(bit) = OPEN_CLASSES.iter().position(|&open| open == class) else {
                let is_fine =
                    OTHER_CLASSES.split(' ').any(|other| other == class) || line.starts_with("# ");
                return is_fine.then_some(()).ok_or_else(|| {
                    format!("{} is not a word, a tab and a UPOS such as NOUN", excerpt(line))
                });
            };
            let word = word.to_lowercase();
            words.push((hash(&word), 1 << bit));
            let stem = word
                .strip_suffix(['a', 'e', 'i', 'o', 'u', 'y'])
                .filter(|_| matches!(class, "VERB" | "ADJ") || word.ends_with('y'));
            words.extend(stem.map(|stem| (SpellingAtoms::stem_key(stem), 1 << bit)));
            Ok(())
        })?;
    }
    Ok(WordSet::of(words))
}
