//! The tokeniser's features. Models depend on each bit of their hashes.

use super::lexicon::{Letters, Script};
use super::node::{Node, Origin};
use crate::model::lexicon::Class;

/// Blank letters on either side of the text.
const PADDING: usize = 3;

/// Odd, so that the top bits of a product of keys hash their conjunction.
#[inline(always)]
pub fn key(value: u32) -> u32 {
    let spread = (value ^ 0x5bd1_e995).wrapping_mul(0x9e37_79b1);
    (spread ^ spread >> 15) | 1
}

/// Tells one template from the others.
const fn salt(template: u32) -> u32 {
    let spread = (template + 1).wrapping_mul(0x85eb_ca6b);
    (spread ^ spread >> 13).wrapping_mul(0xc2b2_ae35) | 1
}

/// The keys of what starts at one letter.
#[derive(Clone, Copy, Default)]
struct Keys {
    one: u32,
    two: u32,
    /// Four bits for its script, and for each of the three before.
    scripts: u32,
}

/// A sentence's letters, hashed.
#[derive(Default)]
pub struct Context(Vec<Keys>);

impl Context {
    pub fn load(&mut self, letters: &Letters) {
        let blank = Keys { one: key(0), two: 1, scripts: 0 };
        self.0.clear();
        self.0.resize(letters.len() + 2 * PADDING, blank);
        let (mut scripts, mut keys) = (0, self.0.iter_mut());
        let mut next = |script: u32| {
            scripts = (scripts << 4 | script) & 0xffff;
            scripts
        };
        keys.by_ref().take(PADDING).for_each(|keys| keys.scripts = next(15));
        let (inner, after) = keys.into_slice().split_at_mut(letters.len());
        for (keys, (&c, &script)) in
            inner.iter_mut().zip(letters.chars.iter().zip(&letters.scripts))
        {
            keys.one = key(if script == Script::Digit { '0' } else { c } as u32);
            keys.scripts = next(script as u32);
        }
        after.iter_mut().for_each(|keys| keys.scripts = next(15));
        self.0.iter_mut().rev().reduce(|later, keys| {
            keys.two = keys.one.wrapping_mul(later.one.rotate_left(9) | 1);
            keys
        });
    }

    /// The letters from three before a cut to three after it.
    #[inline(always)]
    fn around(&self, cut: usize) -> &[Keys; 2 * PADDING] {
        self.0[cut..cut + 2 * PADDING].try_into().expect("the text is padded")
    }

    /// The features of a cut before a letter.
    #[inline(always)]
    pub fn of_cut(&self, cut: usize, mut visit: impl FnMut(u32)) {
        let [left3, left2, left1, right1, right2, right3] = self.around(cut);
        let features = [
            left1.one,
            right1.one,
            left2.two,
            left1.two,
            right1.two,
            key(right2.scripts),
            left2.two.wrapping_mul(right1.one),
            left1.one.wrapping_mul(right1.two),
            left1.one.wrapping_mul(key(right2.scripts & 0xff)),
            right1.one.wrapping_mul(key(left1.scripts & 0xff)),
            left2.one,
            right2.one,
            left3.two.wrapping_mul(left1.one),
            right1.two.wrapping_mul(right3.one),
        ];
        for (template, feature) in features.into_iter().enumerate() {
            visit(feature.wrapping_mul(salt(template as u32)));
        }
    }

    /// The features of a word among the letters on either side.
    #[inline(always)]
    pub fn of_word(&self, word: &Node, class: Class, mut visit: impl FnMut(u32)) {
        let ([_, before2, before, first, ..], [.., last2, last, after, after2, _]) =
            (self.around(word.start as usize), self.around(word.end as usize));
        let (front, back) = (key(u32::from(class.front) << 16), key(class.back.into()));
        let own = key(word.identity());
        let features = [
            back.wrapping_mul(after.one),
            back.wrapping_mul(after.two),
            front.wrapping_mul(before.one),
            front.wrapping_mul(before2.two),
            own.wrapping_mul(after.one),
            own.wrapping_mul(before.one),
            back.wrapping_mul(key(after2.scripts & 0xff | (before.scripts & 0xf) << 8)),
        ];
        for (template, feature) in features.into_iter().enumerate() {
            visit(feature.wrapping_mul(salt(16 + template as u32)));
        }
        if let Origin::Unknown = word.origin {
            let length = key((word.end - word.start).min(12));
            let features = [
                length,
                first.one,
                last.one,
                first.two,
                last2.two,
                length.wrapping_mul(key((before.scripts & 0xf) << 4 | after.scripts & 0xf)),
            ];
            for (template, feature) in features.into_iter().enumerate() {
                visit(own.wrapping_mul(feature).wrapping_mul(salt(32 + template as u32)));
            }
        }
    }

    /// The features from which a word's reading is chosen: those that go with the reading itself, and those
    /// that go with its kind.
    pub fn of_reading(&self, word: &Node, neighbours: [Option<&Node>; 4]) -> ([u32; 11], [u32; 5]) {
        let ([_, _, before, first, ..], [.., last, after, after2, _]) =
            (self.around(word.start as usize), self.around(word.end as usize));
        let [word_before2, word_before, word_after, word_after2] =
            neighbours.map(|word| key(word.map_or(u32::MAX, Node::identity)));
        let [_, class_before, class_after, _] =
            neighbours.map(|word| key(word.map_or(0, |word| word.class.into())));
        let both = |a: u32, b: u32| a.wrapping_mul(b.rotate_left(9) | 1);
        let length = |word: Option<&Node>| word.map_or(0, |word| (word.end - word.start).min(3));
        let shape_before = key(before.scripts & 0xff | length(neighbours[1]) << 8);
        let shape_after = key(after2.scripts & 0xff | length(neighbours[2]) << 8);
        let scripts = key((before.scripts & 0xf) << 4 | after.scripts & 0xf);
        let (spelling, class) = (both(first.one, last.one), key(word.class.into()));
        let own = [
            class,
            word_before,
            word_after,
            before.one,
            class_before,
            class_after,
            shape_before,
            shape_after,
            scripts,
            both(word_before2, word_before),
            both(word_after, word_after2),
        ];
        let kind = both(class, key(length(Some(word))));
        let shared = [
            both(kind, scripts),
            both(kind, shape_before),
            both(kind, shape_after),
            word_before,
            word_after,
        ];
        let mut template = 64;
        let mut salted = |feature: u32| {
            template += 1;
            feature.wrapping_mul(salt(template))
        };
        (own.map(|feature| salted(both(spelling, feature))), shared.map(salted))
    }

    /// The features from which an unknown word's tag is guessed. `neighbours` are the two words on each side.
    pub fn of_unknown(
        &self,
        word: &Node,
        neighbours: [Option<&Node>; 4],
    ) -> impl Iterator<Item = u32> + Clone {
        let ([.., first, _, _], [.., last2, last, _, _, _]) =
            (self.around(word.start as usize), self.around(word.end as usize));
        let shape = key(word.identity());
        let [before2, before, after, after2] =
            neighbours.map(|word| key(word.map_or(u32::MAX, Node::identity)));
        let [_, class_before, class_after, class_after2] =
            neighbours.map(|word| key(word.map_or(0, |word| word.class.into())));
        let features = [
            shape,
            shape.wrapping_mul(key((word.end - word.start).min(8))),
            first.one,
            first.two,
            last.one,
            last2.two,
            before,
            after,
            shape.wrapping_mul(class_before),
            shape.wrapping_mul(class_after),
            before2.wrapping_mul(before.rotate_left(9) | 1),
            after.wrapping_mul(after2.rotate_left(9) | 1),
            class_after.wrapping_mul(class_after2.rotate_left(9) | 1),
        ];
        features
            .into_iter()
            .zip(48..)
            .map(|(feature, template)| feature.wrapping_mul(salt(template)))
    }
}
