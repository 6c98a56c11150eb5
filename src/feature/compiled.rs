//! The built-in lists of templates, unrolled at compile time. That halves the instructions of each
//! look-up, so more of them wait for the cache at once. Any other list gives the same sums by a loop.

use super::Decision;
use super::template::{FILLER, Group, Salted};

const MOST_TEMPLATES: usize = 128;

/// A decision whose built-in list is compiled, for a table of `2^ROW_BITS` rows.
pub trait Compiled {
    const DECISION: Decision;
    const ROW_BITS: u32;
    const SLOTS: Slots =
        Slots::parse(Self::DECISION.default_list().as_bytes(), Self::DECISION.groups());
}

macro_rules! compiled {
    ($($name:ident: $decision:ident, $bits:literal;)*) => {$(
        pub struct $name;

        impl Compiled for $name {
            const DECISION: Decision = Decision::$decision;
            const ROW_BITS: u32 = $bits;
        }
    )*};
}

compiled! {
    Chunks: Chunk, 18;
    Links: Link, 19;
    Arbiter: Arbiter, 19;
    Types: Type, 15;
    Actions: Action, 21;
    ActionLabels: ActionLabel, 17;
    Heads: Head, 18;
    TreeLabels: Label, 18;
    WordEnds: WordEnd, 20;
    SentenceEnds: SentenceEnd, 17;
    Feats: Feats, 18;
    Traits: Trait, 18;
    Lemmas: Lemma, 17;
    Crossings: Crossing, 17;
    Entities: Entity, 20;
    Affixations: Affixation, 17;
    Fillers: Argument, 21;
}

pub struct Slots {
    /// The third is `None` in a template of one or two atoms.
    templates: [Option<(u8, u8, Option<u8>)>; MOST_TEMPLATES],
}

/// What follows `prefix` in `text`.
const fn after<'a>(text: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
    match (text, prefix) {
        (_, []) => Some(text),
        ([a, text @ ..], [b, prefix @ ..]) if *a == *b => after(text, prefix),
        _ => None,
    }
}

/// The slot of the atom that `text` begins with, and the text after its name.
const fn slot<'a>(text: &'a [u8], groups: &[Group]) -> (u8, &'a [u8]) {
    let (mut group, mut slot) = (0, 0);
    loop {
        let (prefix, names) = groups[group];
        let rest = match after(text, prefix.as_bytes()) {
            Some([b'.', rest @ ..]) => rest,
            _ if prefix.is_empty() => text,
            _ => &[],
        };
        let mut name = 0;
        while name < names.len() {
            if let Some(rest @ [b' ' | b'\r' | b'\n', ..]) = after(rest, names[name].as_bytes()) {
                return (slot, rest);
            }
            (name, slot) = (name + 1, slot + 1);
        }
        group += 1;
    }
}

impl Slots {
    const fn parse(mut list: &[u8], groups: &[Group]) -> Self {
        let (mut templates, mut count) = ([None; MOST_TEMPLATES], 0);
        while let [first, rest @ ..] = list {
            if first.is_ascii_lowercase() {
                let (a, mut b, mut c);
                ((a, list), b, c) = (slot(list, groups), FILLER, None);
                if let [b' ', rest @ ..] = list {
                    (b, list) = slot(rest, groups);
                }
                if let [b' ', rest @ ..] = list {
                    let third = slot(rest, groups);
                    (c, list) = (Some(third.0), third.1);
                }
                (templates[count], count) = (Some((a, b, c)), count + 1);
            } else if *first == b'#' {
                while let [b'\x0b'..=u8::MAX, rest @ ..] = list {
                    list = rest;
                }
            } else {
                list = rest;
            }
        }
        Self { templates }
    }
}

/// Visits the row of each template of a compiled list.
#[inline(always)]
pub fn for_each_row<C: Compiled>(salted: &Salted, mut visit: impl FnMut(usize)) {
    macro_rules! unroll {
        ($($eighth:literal)*) => {$(unroll!($eighth: 0 1 2 3 4 5 6 7);)*};
        ($eighth:literal: $($offset:literal)*) => {$(
            if let Some((a, b, c)) = const { C::SLOTS.templates[8 * $eighth + $offset] } {
                let product = salted.atom(a).wrapping_mul(salted.atom(b));
                let hash = if let Some(c) = c { product.wrapping_mul(salted.atom(c)) } else { product };
                visit((hash >> (u32::BITS - C::ROW_BITS)) as usize);
            }
        )*};
    }
    unroll!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<C: Compiled>() {
        let (templates, mut salted, mut rng) =
            (C::DECISION.default_templates(), Salted::default(), fastrand::Rng::with_seed(1));
        templates.salt(&[(); 255].map(|()| rng.u32(..)), &mut salted);
        let (mut looped, mut unrolled) = (Vec::new(), Vec::new());
        templates.fold(&salted, (), |(), hash| looped.push((hash >> (32 - C::ROW_BITS)) as usize));
        for_each_row::<C>(&salted, |row| unrolled.push(row));
        looped.sort_unstable();
        unrolled.sort_unstable();
        assert!(templates.is_default_of(C::DECISION) && looped == unrolled);
    }

    #[test]
    fn a_list_compiles_alike_with_windows_line_endings() {
        let (list, groups) = (Decision::Link.default_list(), Decision::Link.groups());
        let windows = list.replace("\r\n", "\n").replace('\n', "\r\n");
        assert!(Slots::parse(windows.as_bytes(), groups).templates == Links::SLOTS.templates);
        let parsed = super::super::Templates::parse(&windows, &Decision::Link.inventory());
        assert!(parsed.unwrap().is_default_of(Decision::Link));
    }

    #[test]
    fn each_compiled_list_has_the_rows_of_its_loop() {
        [
            check::<Chunks>,
            check::<Links>,
            check::<Arbiter>,
            check::<Types>,
            check::<Actions>,
            check::<ActionLabels>,
            check::<Heads>,
            check::<TreeLabels>,
            check::<WordEnds>,
            check::<SentenceEnds>,
            check::<Feats>,
            check::<Traits>,
            check::<Lemmas>,
            check::<Crossings>,
            check::<Entities>,
            check::<Affixations>,
            check::<Fillers>,
        ]
        .iter()
        .for_each(|check| check());
    }
}
