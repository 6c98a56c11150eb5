//! The letters without which Japanese cannot have a word. A kanji or a katakana of a lemma is either in the text,
//! or is given by the lemma of an entry in the lexicon or among the user's words.

use super::{Finder, Required, Wanted};
use crate::characters::{is_hiragana, is_kanji};
use crate::term::POLITE_SEEING;
use crate::tokenize::Tokenizers;

/// Radicals and compatibility forms, which are read as kanji.
const LIKE_KANJI: &str = r"[\u2e80-\u2fd5\uf900-\ufaff\U0002f800-\U0002fa1f]";
/// Narrow kana, and the marks that voice the kana before.
const LIKE_KANA: &str = r"[\uff61-\uff9f\u3099\u309a]";
/// What may stand within a word, and be dropped from it or read as a vowel.
const GAP: &str = r"(?:[^ぁ-ん一-鿿\n]|[ぁぃぅぇぉ])*";
/// A letter with more spellings would rule out too little to be worth its search.
const MOST_SPELLINGS: usize = 200;

fn is_plain_katakana(c: char) -> bool {
    ('ァ'..='ヶ').contains(&c)
}

/// A pattern for each way in which an entry's surface can be typed, if it has letters that are sure to be there.
fn patterns_of(surface: &str) -> Option<Vec<String>> {
    let is_sure = |&c: &char| {
        is_kanji(c) || is_plain_katakana(c) || is_hiragana(c) && !"あいうえおぁぃぅぇぉ".contains(c)
    };
    let runs =
        surface.split(|c| !is_sure(&c)).map(|run| Vec::from_iter(run.chars().map(String::from)));
    let longest = runs.max_by_key(Vec::len).filter(|run| !run.is_empty())?;
    Some(vec![
        longest.join(GAP),
        if surface.chars().all(is_kanji) { LIKE_KANJI } else { LIKE_KANA }.into(),
    ])
}

fn patterns_for(wanted: &Wanted, tokenizers: Tokenizers<'_>) -> Option<Vec<String>> {
    let (Wanted::Form(word) | Wanted::Lemma(word)) = wanted;
    let of_letter = |letter: char| {
        let mut surfaces = Vec::new();
        if let Wanted::Lemma(_) = wanted {
            surfaces = tokenizers
                .models
                .tokenizer()
                .lexicon
                .surfaces_of_lemmas_with(letter, MOST_SPELLINGS)?;
            surfaces.extend(tokenizers.user_words.surfaces_of_lemmas_with(letter));
            surfaces.extend(
                POLITE_SEEING
                    .0
                    .iter()
                    .filter(|_| POLITE_SEEING.1.contains(letter))
                    .map(|&own| own.into()),
            );
        }
        let mut patterns = vec![letter.to_string(), LIKE_KANJI.into()];
        patterns.extend(is_plain_katakana(letter).then(|| LIKE_KANA.into()));
        for surface in surfaces.iter().filter(|surface| !surface.contains(letter)) {
            patterns.extend(patterns_of(surface)?);
        }
        patterns.sort();
        patterns.dedup();
        Some(patterns)
    };
    let kanji = word.chars().filter(|&c| ('一'..='鿿').contains(&c));
    kanji.chain(word.chars().filter(|&c| is_plain_katakana(c))).take(3).find_map(of_letter)
}

pub fn finder(required: &Required, tokenizers: Tokenizers<'_>) -> Option<Finder> {
    Finder::new(&Finder::parts(required, |wanted| patterns_for(wanted, tokenizers))?, None)
}
