//! Parts a Japanese surname from the title after it, which a model often takes for more of the name.

use crate::sentence::{Bunsetsu, Chunk, Sentence};

/// The ends of the titles that have a field of work before them, as 厚生労働大臣 has.
const TITLES: [&str; 14] = [
    "大臣",
    "相",
    "長官",
    "次官",
    "政務官",
    "審議官",
    "知事",
    "議員",
    "委員",
    "委員長",
    "局長",
    "部長",
    "課長",
    "室長",
];
/// In tokens.
const LONGEST_TITLE: usize = 5;

/// An entity that starts with a person's name, and goes on into a title, is that name alone.
pub fn trim(sentence: &Sentence<'_, Bunsetsu>, entity: &mut Chunk<'_>) {
    let (tokens, words) = (sentence.tokens(), entity.words.clone());
    let is_name = |&token: &usize| sentence.value(tokens[token].subpos).contains("人名");
    let end = words.start + words.clone().take_while(is_name).count();
    if end == words.start || end == words.end {
        return;
    }
    let is_noun = |&token: &usize| {
        matches!(sentence.value(tokens[token].pos), "名詞" | "接尾辞" | "接頭辞" | "接頭詞")
    };
    let nouns = (end..tokens.len()).take(LONGEST_TITLE).take_while(is_noun);
    let mut ends =
        nouns.filter(|&last| last + 1 >= words.end).map(|last| sentence.text_of(end..last + 1));
    if ends.any(|text| TITLES.iter().any(|title| text.ends_with(title))) {
        *entity = Chunk { words: words.start..end, kind: "PERSON" };
    }
}
