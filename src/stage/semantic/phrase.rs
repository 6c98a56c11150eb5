//! A bunsetsu as rules see it.

use crate::feature::normalize;
use crate::sentence::{Bunsetsu, Role, Sentence, levels};

#[derive(Default)]
pub struct Phrase {
    /// The surface and lemma of its head word and of each content word; 勉強する too for 勉強.
    pub words: Vec<String>,
    /// Its head word's POS and sub-POS.
    pub tags: Vec<String>,
    /// Those at its end, each alone and all joined.
    pub particles: Vec<String>,
}

pub fn folded(word: &str) -> String {
    // Features fold every digit to 0, which rules must not.
    let mut folded = String::new();
    if word.contains(char::is_numeric) {
        folded += word
    } else {
        normalize(word, &mut folded)
    }
    folded
}

impl Phrase {
    pub fn of(sentence: &Sentence<'_, Bunsetsu>, unit: usize) -> Self {
        let (mut phrase, tag_set) = (Self::default(), sentence.batch.tag_set);
        let mut previous = String::new();
        for (offset, index) in sentence.tokens_of(unit).enumerate() {
            let token = sentence.morpheme(index);
            let role = tag_set.role(token.pos, &token.subpos, token.conjugation_type);
            let is_head = offset == sentence.units()[unit].head_word as usize;
            if is_head {
                phrase
                    .tags
                    .extend([token.pos].into_iter().chain(levels(&token.subpos)).map(String::from));
            }
            if is_head || role.is_content() {
                // UniDic tells homographs apart after a hyphen, and spells する in kanji.
                let lemma =
                    token.lemma.split('-').find(|part| !part.is_empty()).unwrap_or(&token.lemma);
                phrase.words.extend([folded(&token.surface), folded(lemma)]);
                if matches!(lemma, "する" | "為る") {
                    phrase.words.extend(["する".into(), previous + "する"]);
                }
            }
            if role == Role::Particle {
                phrase.particles.push(folded(&token.surface));
            } else if !role.is_punctuation() {
                phrase.particles.clear();
            }
            previous = folded(&token.surface);
        }
        phrase.particles.push(phrase.particles.concat());
        phrase
    }
}
