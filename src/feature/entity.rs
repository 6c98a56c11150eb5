//! The atoms from which a token's place in a named entity is chosen, in Japanese and in words.

use bytemuck::{Pod, Zeroable};

use super::hash::{combine, hash_span};
use super::meaning::noun_class;
use super::name_lists::{NameLists, Spelled};
use super::tagging::Spellings;
use super::template::{Group, at_positions};
use super::word::DescribedToken;
use crate::sentence::{Role, Sentence, Taggable, Token};

atom_struct! {
    pub struct NameAtoms {
        form,
        /// Its part of speech, if it has one.
        tag,
        /// Its first and its last characters, and a longer stretch at each end.
        first,
        last,
        prefix,
        suffix,
        shape,
        /// What the lexicon says of it.
        class,
        /// A compound is a run of nouns, or of words with capitals. These are of the one that it is in:
        /// its first and last words, the word after it, and where in it this one stands.
        compound_first_tag,
        compound_form,
        compound_last,
        compound_tag,
        compound_class,
        after_compound,
        place,
        compound_first_form,
        /// The bracket that it is within, and the words on either side of the pair.
        bracket,
        before_bracket,
        after_bracket,
        /// In a sentence's first compound, its last noun, which often says what that one is.
        genus,
        /// The kinds that a list of names gives it. Then those of the longest name of several words that it is
        /// in, with its place in that.
        listed,
        in_listed,
        /// The cluster of words that are used as it is, and those of the compound's last word and of the genus.
        cluster,
        compound_cluster,
        genus_cluster,
    }
}

const POSITIONS: [&str; 5] = ["left2", "left1", "", "right1", "right2"];
const REACH: usize = POSITIONS.len() / 2;

pub const GROUPS: [Group; POSITIONS.len()] = at_positions(&POSITIONS, NameAtoms::NAMES, ("", &[]));

/// A sentence's tokens, with blank ones beyond each end.
#[derive(Default)]
pub struct Names {
    padded: Vec<NameAtoms>,
    /// The words that are being looked up.
    spelled: Vec<Spelled>,
}

impl Names {
    pub fn load(&mut self, tokens: impl Iterator<Item = NameAtoms>) {
        self.padded.clear();
        self.padded.extend([NameAtoms::default(); REACH]);
        self.padded.extend(tokens);
        self.padded.extend([NameAtoms::default(); REACH]);
    }

    pub fn tokens(&self) -> &[NameAtoms] {
        &self.padded[REACH..self.padded.len() - REACH]
    }

    /// Looks up the words of compounds, alone and in rows.
    fn look_up<'a>(&mut self, lists: &NameLists, surfaces: impl Iterator<Item = &'a str>) {
        const MOST_WORDS: usize = 5;
        let Self { padded, spelled } = self;
        spelled.clear();
        // The lists are larger than the cache, so all their cells are asked for before any is read.
        for (surface, token) in surfaces.zip(&padded[REACH..]) {
            let name = Spelled::of(if token.place == 0 { "" } else { surface });
            if token.place != 0 {
                lists.names.prefetch(name.key());
                lists.clusters.prefetch(name.key());
                spelled.last().inspect(|before| lists.names.prefetch(before.then(name).key()));
            }
            spelled.push(name);
        }
        let mut first = 0;
        for (index, at) in (0..spelled.len()).zip(REACH..) {
            if padded[at].place == 0 {
                first = index + 1;
                continue;
            }
            let mut name = spelled[index];
            padded[at].listed = lists.names.flags(name.key());
            padded[at].cluster = lists.clusters.flags(name.key());
            for (before, start) in
                spelled[first..=index].iter().rev().take(MOST_WORDS).zip((0..=at).rev()).skip(1)
            {
                name = before.then(name);
                let kinds = lists.names.flags(name.key());
                for token in (start..=at).filter(|_| kinds != 0) {
                    padded[token].in_listed =
                        kinds << 2 | u32::from(token == start) << 1 | u32::from(token == at);
                }
            }
        }
    }

    /// Takes atoms whose `place` says only whether each is in a compound.
    fn describe_compounds(&mut self) {
        let mut start = REACH;
        let last_noun = self.padded.iter().rfind(|token| token.place != 0);
        let mut genus = last_noun.map_or([0; 2], |token| [token.form, token.cluster]);
        while start < self.padded.len() - REACH {
            let length = self.padded[start..].iter().take_while(|token| token.place != 0).count();
            let end = start + length;
            let (first, last, after) =
                (self.padded[start], self.padded[end - 1], self.padded[end].form);
            for (index, token) in self.padded[start..end].iter_mut().enumerate() {
                *token = NameAtoms {
                    compound_first_tag: first.tag,
                    compound_form: last.form,
                    compound_last: last.last,
                    compound_tag: last.tag,
                    compound_class: last.class,
                    after_compound: after,
                    compound_first_form: first.form,
                    compound_cluster: last.cluster,
                    genus: genus[0],
                    genus_cluster: genus[1],
                    place: 1 + index.min(2) as u32 + 3 * (length - 1 - index).min(3) as u32,
                    ..*token
                };
            }
            (start, genus) = (end + 1, if length == 0 { genus } else { [0; 2] });
        }
    }

    fn describe_brackets(&mut self) {
        let mut start = REACH;
        while let Some(offset) = self.padded[start..].iter().position(|token| token.bracket != 0) {
            let first = start + offset;
            start =
                first + self.padded[first..].iter().take_while(|token| token.bracket != 0).count();
            let around = (self.padded[first - 2].form, self.padded[start + 1].form);
            self.padded[first..start]
                .iter_mut()
                .for_each(|token| (token.before_bracket, token.after_bracket) = around);
        }
    }

    /// Takes Japanese words, each with its surface.
    pub fn read_japanese<'a>(
        &mut self,
        words: &[DescribedToken],
        surfaces: impl Iterator<Item = &'a str> + Clone,
        lists: Option<&NameLists>,
    ) {
        let mut bracket = 0;
        self.load(words.iter().zip(surfaces.clone()).map(
            |(&DescribedToken { atoms, role }, surface)| {
                let is_joint =
                    role == Role::Symbol && matches!(surface, "・" | "＝" | "=" | "　" | " ");
                let bytes = surface.as_bytes();
                let pack = |six: Option<&[u8; 6]>| {
                    six.map_or(0, |&[a, b, c, d, e, f]| {
                        combine(u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, 0, 0]))
                    })
                };
                bracket = if role == Role::CloseBracket { 0 } else { bracket };
                let own = NameAtoms {
                    form: atoms.surface,
                    tag: atoms.tag,
                    first: atoms.first_char,
                    last: atoms.last_char,
                    prefix: pack(bytes.first_chunk()),
                    suffix: pack(bytes.last_chunk()),
                    shape: atoms.shape,
                    class: noun_class(atoms.lemma, atoms.last_char),
                    place: u32::from(
                        is_joint | matches!(role, Role::Noun | Role::NounSuffix | Role::Prefix),
                    ),
                    bracket,
                    ..NameAtoms::default()
                };
                bracket = if role == Role::OpenBracket { atoms.last_char } else { bracket };
                own
            },
        ));
        lists.inspect(|lists| self.look_up(lists, surfaces));
        self.describe_compounds();
        self.describe_brackets();
    }

    /// Takes words of any other language, which `spellings` has read.
    pub fn read_words<K: Taggable>(
        &mut self,
        sentence: &Sentence<'_, K>,
        spellings: &Spellings,
        lists: Option<&NameLists>,
    ) {
        let values = sentence.batch.values();
        self.load(sentence.tokens().iter().zip(spellings.words()).map(|(token, word)| {
            let tag = K::part_of_speech(token, values);
            NameAtoms {
                form: word.form,
                tag: if matches!(tag.of(values), "" | "_") {
                    0
                } else {
                    hash_span(values, tag) as u32
                },
                first: word.prefix2,
                last: word.suffix2,
                prefix: word.prefix4,
                suffix: word.suffix4,
                shape: word.shape,
                class: word.classes,
                place: token.surface().of(values).starts_with(char::is_uppercase).into(),
                bracket: word.casing,
                ..NameAtoms::default()
            }
        }));
        if let Some(lists) = lists {
            let surfaces = sentence.tokens().iter().map(|token| token.surface().of(values));
            self.look_up(lists, surfaces.clone());
            for (token, surface) in self.padded[REACH..].iter_mut().zip(surfaces) {
                // Names are not always written with their capitals.
                let (written, capitalised) =
                    (Spelled::of(surface).key(), Spelled::capitalised(surface).key());
                let mut clusters =
                    [written, capitalised].into_iter().map(|key| lists.clusters.flags(key));
                token.cluster = clusters.find(|&cluster| cluster != 0).unwrap_or(0);
                if token.listed == 0 {
                    token.listed = lists.names.flags(capitalised);
                }
            }
        }
        self.describe_compounds();
    }

    /// Two keys for a token, either of which may show that it is in no entity.
    #[inline]
    pub fn keys(&self, token: usize) -> [u32; 2] {
        let [before, own, after] = [0, 1, 2].map(|offset| &self.padded[token + REACH - 1 + offset]);
        let kind = if own.place == 0 { own.form } else { own.tag ^ own.shape >> 8 };
        let own = combine(kind, own.bracket);
        [combine(own, before.tag), combine(after.tag, !own)]
    }

    #[inline]
    pub fn atoms(&self, token: usize) -> &[u32] {
        bytemuck::cast_slice(&self.padded[token..][..POSITIONS.len()])
    }
}
