//! A user's own words, which are looked up beside the lexicon's.

use std::sync::{Arc, OnceLock};

use super::lexicon::{Letters, Row, Script, folded};
use super::node::{Node, Origin};
use super::respelling::may_need_respelling;
use crate::model::Tokenizer;
use crate::model::lexicon::Shape;
use crate::tokenize::words::WholeWords;

#[derive(Default)]
pub struct UserWords {
    /// Each with its folded letters, in their order.
    words: Vec<(Vec<char>, Row)>,
    /// The class of each, in the one tokeniser that they are used with.
    classes: OnceLock<Vec<u16>>,
    /// Those that hold a mark at which a sentence could end.
    pub names: Vec<String>,
    /// The letters of those that must be met as they are typed.
    pub(super) loose: Vec<Vec<char>>,
    /// The same words for the other languages.
    whole: OnceLock<Arc<WholeWords>>,
}

/// A row's POS and form. Context can choose between two of those, but hardly between two kinds of noun.
fn use_of(row: &Row) -> [Option<&str>; 2] {
    [row.tag.split(',').next(), row.tag.rsplit(',').next()]
}

impl UserWords {
    /// Of two rows for one word with one POS and form, the cheaper holds, and then the later.
    pub fn new(rows: Vec<Row>) -> Self {
        let has_stop = |row: &&Row| folded(&row.surface).contains(['。', '!', '?', '.']);
        let names = rows.iter().filter(has_stop).map(|row| row.surface.clone()).collect();
        let mut words = Vec::from_iter(
            rows.into_iter().rev().map(|row| (Vec::from_iter(folded(&row.surface).chars()), row)),
        );
        words.sort_by(|a, b| (&a.0, use_of(&a.1), a.1.cost).cmp(&(&b.0, use_of(&b.1), b.1.cost)));
        words.dedup_by(|next, kept| next.0 == kept.0 && use_of(&next.1) == use_of(&kept.1));
        let loose = words
            .iter()
            .map(|word| &word.0)
            .filter(|word| may_need_respelling(word))
            .cloned()
            .collect();
        Self { words, classes: OnceLock::new(), names, loose, whole: OnceLock::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The folded letters of each word whose lemma has a letter.
    pub fn surfaces_of_lemmas_with(&self, letter: char) -> impl Iterator<Item = String> {
        self.words
            .iter()
            .filter(move |word| word.1.lemma.contains(letter))
            .map(|word| String::from_iter(&word.0))
    }

    pub fn as_whole_words(&self) -> Arc<WholeWords> {
        let surfaces = self.words.iter().map(|(_, row)| &*row.surface);
        self.whole.get_or_init(|| WholeWords::new(surfaces).into()).clone()
    }

    /// That of a word of UD Japanese, if it is one of these.
    pub fn unidic_row(&self, form: &str) -> Option<&Row> {
        let letters = (!self.words.is_empty()).then(|| Vec::from_iter(folded(form).chars()))?;
        let first = self.words.partition_point(|word| word.0 < letters);
        let mut rows = self.words[first..].iter().take_while(|word| word.0 == letters);
        rows.find(|word| word.1.is_for_unidic != Some(false)).map(|word| &word.1)
    }

    pub(super) fn row(&self, number: u32) -> &Row {
        &self.words[number as usize].1
    }

    fn classes(&self, Tokenizer { lexicon, .. }: &Tokenizer) -> &[u16] {
        self.classes.get_or_init(|| {
            let usual = lexicon.usual_classes();
            let class_of = |tag: &str| usual[lexicon.tags.iter().position(|known| known == tag)?];
            self.words
                .iter()
                .map(|(_, row)| class_of(row.tag_in(lexicon)).unwrap_or(Shape::Kanji as u16))
                .collect()
        })
    }

    /// Appends each place where one of the words is written, in order, given the best path without them.
    ///
    /// A word that starts and ends where words of that path do always wins, and the longer of two.
    /// One that would divide a word only gets a bonus, so that 京都 is not cut out of 東京都.
    pub(super) fn offer(
        &self,
        tokenizer: &Tokenizer,
        letters: &Letters,
        path: &[Node],
        offered: &mut Vec<Node>,
    ) {
        const SURE_MARGINS: i32 = 25;
        if self.words.is_empty() {
            return;
        }
        let is_cut = |cut: usize| {
            cut == letters.len()
                || path.binary_search_by_key(&(cut as u32), |word| word.start).is_ok()
        };
        let is_alphabetic = |letter: usize| {
            matches!(letters.scripts.get(letter), Some(Script::Latin | Script::Digit))
        };
        let divides_word =
            |cut: usize| is_alphabetic(cut.wrapping_sub(1)) && is_alphabetic(cut) && !is_cut(cut);
        for start in (0..letters.len()).filter(|&start| !divides_word(start)) {
            let mut range = 0..self.words.len();
            for (depth, letter) in letters.chars[start..].iter().enumerate() {
                let words = &self.words[range.clone()];
                let [first, last] = [false, true].map(|is_past| {
                    words.partition_point(|word| {
                        word.0.get(depth).is_none_or(|own| own < letter || is_past && own == letter)
                    })
                });
                range = range.start + first..range.start + last;
                let (length, end) = (depth + 1, start + depth + 1);
                let margins = if is_cut(start) && is_cut(end) {
                    SURE_MARGINS * length as i32 + depth.pow(2) as i32
                } else {
                    depth.pow(2) as i32 + 1
                };
                for number in range
                    .clone()
                    .take_while(|&number| {
                        self.words[number].0.len() == length && !divides_word(end)
                    })
                    .filter(|&number| self.words[number].1.suits(&tokenizer.lexicon))
                {
                    let score =
                        margins.saturating_mul(tokenizer.margin).min(i16::MAX.into()) as i16;
                    offered.push(Node {
                        start: start as u32,
                        end: end as u32,
                        class: self.classes(tokenizer)[number],
                        score,
                        origin: Origin::User(number as u32),
                        reading: 0,
                    });
                }
                if range.is_empty() {
                    break;
                }
            }
        }
    }
}
