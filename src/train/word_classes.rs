//! Reads a lexicon for a tagger, for lemmas or for entities: a word, a tab and a UPOS on each line.

use std::collections::BTreeMap;
use std::num::NonZeroU8;
use std::path::PathBuf;

use crate::classifier::WordSet;
use crate::error::{Result, excerpt};
use crate::feature::{NameLists, Spelled, SpellingAtoms, hash};
use crate::io::for_each_line;
use crate::model::EntityLexicon;

/// A treebank has nearly all the words of the other classes.
const OPEN_CLASSES: [&str; 5] = ["NOUN", "VERB", "ADJ", "ADV", "PROPN"];
const OTHER_CLASSES: &str = "ADP AUX CCONJ DET INTJ NUM PART PRON PUNCT SCONJ SYM X";

/// Adds a line's word, and its stem.
fn add_word(line: &str, words: &mut Vec<(u32, u8)>) -> std::result::Result<(), String> {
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
}

/// The words' classes, and their clusters if any line has the number of one in place of a UPOS.
pub fn read(paths: &[PathBuf]) -> Result<(WordSet, Option<WordSet<8>>)> {
    let (mut words, mut clusters) = (Vec::new(), BTreeMap::new());
    for path in paths {
        for_each_line(path, |line, _| {
            let line = line?;
            let (word, class) = line.trim_end().split_once('\t').unwrap_or_default();
            match class.parse::<NonZeroU8>() {
                Ok(cluster) => _ = clusters.insert(hash(word), cluster.get()),
                Err(_) => add_word(line, &mut words)?,
            }
            Ok(())
        })?;
    }
    Ok((WordSet::of(words), (!clusters.is_empty()).then(|| WordSet::of(clusters))))
}

/// In place of its UPOS, a line may have a kind of name or the number of a cluster.
pub fn read_for_entities(paths: &[PathBuf]) -> Result<EntityLexicon> {
    let (mut words, mut names, mut clusters) = (Vec::new(), Vec::new(), BTreeMap::new());
    for path in paths {
        for_each_line(path, |line, _| {
            let line = line?;
            let (word, class) = line.trim_end().split_once('\t').unwrap_or_default();
            if let Some(bit) = NameLists::KINDS.iter().position(|&kind| kind == class) {
                names.push((Spelled::of(word).key(), 1 << bit));
            } else if let Ok(cluster) = class.parse::<NonZeroU8>() {
                clusters.insert(Spelled::of(word).key(), cluster.get());
            } else {
                let kinds = NameLists::KINDS.join(", ");
                add_word(line, &mut words).map_err(|cause| {
                    format!("{cause}, a kind of name ({kinds}) or a cluster from 1 to 255")
                })?;
            }
            Ok(())
        })?;
    }
    let has_lists = !names.is_empty() || !clusters.is_empty();
    Ok(EntityLexicon {
        classes: (!has_lists || !words.is_empty()).then(|| WordSet::of(words)),
        lists: has_lists
            .then(|| NameLists { names: WordSet::of(names), clusters: WordSet::of(clusters) }),
    })
}
