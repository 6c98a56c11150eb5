//! Spells a sentence's letters as the lexicon would. People draw out their vowels and type straight quotes, and
//! text from a PDF has radicals in place of kanji.

use super::lexicon::{Cut, Finder, Letters, Script};
use super::node::Node;
use super::user_words::UserWords;
use crate::characters::{is_hiragana, kanji_for_radical};
use crate::model::lexicon::Lexicon;

/// How many letters on either side of a mark are searched for its word.
const REACH: usize = 8;

/// The hiragana that end in each vowel, with that vowel's small kana, and the kana that lengthen it in spelling.
const VOWELS: [(&str, char, char); 5] = [
    ("あかがさざただなはばぱまやゃらわ", 'ぁ', 'あ'),
    ("いきぎしじちぢにひびぴみり", 'ぃ', 'い'),
    ("うくぐすずつづぬふぶぷむゆゅる", 'ぅ', 'う'),
    ("えけげせぜてでねへべぺめれ", 'ぇ', 'い'),
    ("おこごそぞとどのほぼぽもよょろを", 'ぉ', 'う'),
];

fn vowel_of(kana: char) -> Option<(char, char)> {
    VOWELS.iter().find(|vowel| vowel.0.contains(kana)).map(|&(_, small, long)| (small, long))
}

#[inline(always)]
fn may_draw_out(c: char) -> bool {
    (c == 'ー') | (c == '~') | (matches!(c, 'ぁ'..='ぉ') & (c as u32 % 2 == 1))
}

#[inline(always)]
pub fn may_need_respelling(letters: &[char]) -> bool {
    let is_odd = |c: char| (c == '"') | matches!(c, '\u{2e80}'..='\u{2fd5}');
    let Some((&first, later)) = letters.split_first() else { return false };
    letters.iter().zip(later).fold(is_odd(first), |any, (&c, &next)| {
        any | is_odd(next) | (is_hiragana(c) & may_draw_out(next))
    })
}

/// How many letters from `at` on only draw out the one before. A wave before a number or a stop gives a range.
fn mark_length(letters: &Letters, at: usize) -> usize {
    let Some(&kana) = letters.chars[..at].last().filter(|&&c| is_hiragana(c)) else { return 0 };
    let is_mark = |&&c: &&char| {
        may_draw_out(c) && (!is_hiragana(c) || vowel_of(kana).is_some_and(|vowel| vowel.0 == c))
    };
    let length = letters.chars[at..].iter().take_while(is_mark).count();
    let goes_on = matches!(
        letters.scripts.get(at + length),
        Some(Script::Digit | Script::Numeral | Script::Latin)
    );
    // In 〜する and 〜を the wave stands for words that are left out.
    let is_blank =
        "をはがにと".contains(kana) && matches!(letters.chars.get(at + length), Some('ぁ'..='鿿'));
    if letters.chars[at] == '~' && (goes_on || is_blank) { 0 } else { length }
}

#[derive(Default)]
pub struct Respeller {
    finder: Finder,
    labels: Vec<u16>,
    cuts: Vec<Cut>,
}

impl Respeller {
    /// Of the words that hold the last letter `before` and all of `middle`, the most letters that any has besides those.
    fn longest_word(
        &mut self,
        lexicon: &Lexicon,
        [before, middle, after]: [&[char]; 3],
    ) -> Option<usize> {
        let Self { finder, labels, cuts } = self;
        labels.clear();
        labels.extend([before, middle, after].into_iter().flatten().map(|&c| lexicon.label(c)));
        let least = before.len() + middle.len();
        cuts.clear();
        cuts.extend(
            labels
                .iter()
                .chain(&[Cut::UNPASSABLE])
                .enumerate()
                .map(|(cut, &onward)| Cut { onward, may_end: cut >= least }),
        );
        let starts: [u32; REACH] = std::array::from_fn(|start| start as u32);
        finder.find(lexicon, (labels, cuts), &starts[..before.len()]);
        let inflected = finder.endings.iter().map(|&ending| Node::inflected(&finder.stems, ending));
        let words = inflected.chain(finder.plain.iter().copied().map(Node::plain));
        words.map(|word| (word.end - word.start) as usize - middle.len() - 1).max()
    }

    /// What some marks are best read as: nothing in 疲れたー, a vowel in そーだ, and themselves in らーめん.
    fn meaning(
        &mut self,
        lexicon: &Lexicon,
        before: &[char],
        mark: char,
        after: &[char],
    ) -> Option<char> {
        let (before, after) =
            (&before[before.len().saturating_sub(REACH)..], &after[..after.len().min(REACH)]);
        let (&kana, earlier) = before.split_last()?;
        let (kept, vowel) = match mark {
            'ー' | '~' => ('ー', vowel_of(kana).map(|(_, long)| long)),
            small => (small, char::from_u32(small as u32 + 1)),
        };
        let mut length = |middle: &[char]| self.longest_word(lexicon, [before, middle, after]);
        let (dropped, as_typed) = (length(&[]), length(&[kept]));
        let lengthened = vowel.and_then(|vowel| length(&[vowel]));
        // A phrase that starts with a long kana starts with a cry, whatever word the next kana would make with it.
        let is_cry = earlier.last().is_none_or(|c| !c.is_alphanumeric());
        // どー and そー are どう and そう, unless they end a word such as けど.
        if "どそ".contains(kana) && self.longest_word(lexicon, [before, &[], &[]]) <= Some(0) {
            return if as_typed > lengthened { Some(kept) } else { vowel };
        }
        if as_typed >= lengthened && (as_typed > dropped || as_typed.is_some() && is_cry) {
            Some(kept)
        } else if lengthened > dropped || lengthened.is_some() && is_cry {
            vowel
        } else {
            dropped.is_none().then_some(mark)
        }
    }

    #[inline(always)]
    pub fn respell(&mut self, letters: &mut Letters, lexicon: &Lexicon, user_words: &UserWords) {
        if may_need_respelling(&letters.chars) {
            self.rewrite(letters, lexicon, user_words);
        }
    }

    /// Letters are only dropped, so those that are `done` can be written over those that were read.
    #[inline(never)]
    fn rewrite(&mut self, letters: &mut Letters, lexicon: &Lexicon, user_words: &UserWords) {
        let mut quotes = letters.chars.iter().filter(|&&c| c == '"').count() & !1;
        let (mut at, mut done, mut kept_until) = (0, 0, 0);
        while let Some(&typed) = letters.chars.get(at) {
            let is_here = |word: &&Vec<char>| letters.chars[at..].starts_with(word);
            let users_end =
                user_words.loose.iter().filter(is_here).map(|word| at + word.len()).max();
            kept_until = kept_until.max(users_end.unwrap_or(0));
            let marks = if at < kept_until { 0 } else { mark_length(letters, at) };
            let letter = if at < kept_until {
                Some(typed)
            } else if marks > 0 {
                self.meaning(lexicon, &letters.chars[..done], typed, &letters.chars[at + marks..])
            } else if typed == '"' && quotes > 0 {
                quotes -= 1;
                Some(['”', '“'][quotes % 2])
            } else {
                Some(kanji_for_radical(typed).unwrap_or(typed))
            };
            if (marks > 1 || letter != Some(typed)) && typed != '"' {
                letters.changed.push((done - usize::from(letter.is_none())) as u32);
            }
            if let Some(letter) = letter {
                letters.scripts[done] =
                    if letter == typed { letters.scripts[at] } else { Script::of(letter) };
                (letters.chars[done], letters.starts[done]) = (letter, letters.starts[at]);
                done += 1;
            }
            at += marks.max(1);
        }
        letters.starts.drain(done..at);
        letters.chars.truncate(done);
        letters.scripts.truncate(done);
        letters.are_plain &= letters.changed.is_empty();
    }
}
