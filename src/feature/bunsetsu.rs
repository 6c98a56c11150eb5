//! The atoms of one bunsetsu: what `featurize` sends down the pipe.

use std::sync::LazyLock;

use bytemuck::{Pod, Zeroable};

use super::hash::{combine, hash};

use super::word::DescribedToken;
use crate::sentence::{Batch, Bunsetsu, Role, Sentence, Unit};

atom_struct! {
    pub struct UnitAtoms {
        /// The head word's. For 勉強する it is that of 勉強.
        lemma,
        tag,
        /// Of the last content word or noun suffix.
        last_char,
        shape,
        /// The last word that is neither particle nor punctuation.
        stem,
        stem_inflection,
        /// The last word that is not punctuation.
        function,
        function_inflection,
        /// The particles at the end.
        particles,
        /// Everything after the head word but punctuation.
        suffix,
        /// The last particle, or else the last inflection; and whether a comma follows.
        signature,
        /// Whether it is a predicate, and its stem's role.
        kind,
        /// Its kind, its last role and whether a comma follows.
        ending,
        /// The punctuation at the end.
        punctuation,
        brackets,
        first_lemma,
        first_tag,
        length,
        /// The tags of all its words.
        tags,
        /// The bits of [`Marks`].
        marks,
        /// A bit for the first and the last character of each content word.
        letters,
    }
}

impl UnitAtoms {
    /// The atoms of a sentence whose batch has them.
    pub fn of<'a>(sentence: &Sentence<'a, Bunsetsu>) -> &'a [Self] {
        &bytemuck::cast_slice(&sentence.batch.analysis.atoms)[sentence.unit_range()]
    }

    /// Whether the batch holds this feature set's atoms for all its units.
    pub fn are_in(batch: &Batch<Bunsetsu>) -> bool {
        batch.analysis.atoms.len() == batch.analysis.trees.units.len() * Self::NAMES.len()
    }
}

/// Facts about a bunsetsu that are counted over a stretch of the sentence.
pub struct Marks;

impl Marks {
    pub const COMMA: u32 = 1;
    pub const TOPIC: u32 = 1 << 1;
    pub const PREDICATE: u32 = 1 << 2;
    pub const OPENS_BRACKET: u32 = 1 << 3;
    pub const CLOSES_BRACKET: u32 = 1 << 4;
    /// One bit for each of [`CASE_PARTICLES`], where it ends the bunsetsu.
    pub const CASES: u32 = 0xff << Self::FIRST_CASE;
    pub const SUBJECT: u32 = 2 << Self::FIRST_CASE;
    /// は, が, を and に.
    pub const OF_CLAUSE: u32 = 0xf << Self::FIRST_CASE;
    const FIRST_CASE: u32 = 8;
}

const CASE_PARTICLES: [&str; 8] = ["は", "が", "を", "に", "で", "と", "も", "の"];

struct Lexicon {
    case_particles: [u32; 8],
    light_verbs: [u32; 3],
}

static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| Lexicon {
    case_particles: CASE_PARTICLES.map(hash),
    light_verbs: ["する", "できる", "出来る"].map(hash),
});

/// The offsets of the words that stand for a bunsetsu.
struct Landmarks {
    head: usize,
    stem: usize,
    function: usize,
}

fn landmarks(words: &[DescribedToken]) -> Landmarks {
    let (mut head, mut stem, mut function) = (None, 0, 0);
    for (offset, DescribedToken { role, .. }) in words.iter().enumerate() {
        if role.is_content() && (!role.yields_head() || head.is_none()) {
            head = Some(offset);
        }
        if !role.is_punctuation() {
            function = offset;
        }
        if *role < Role::Particle {
            stem = offset;
        }
    }
    Landmarks { head: head.unwrap_or(stem), stem, function }
}

/// Sets the unit's head word and function word, and makes its atoms. `words` is not empty.
pub fn describe(words: &[DescribedToken], unit: &mut Unit) -> UnitAtoms {
    let lexicon = &*LEXICON;
    let Landmarks { head, stem, function } = landmarks(words);
    (unit.head_word, unit.function_word) = (head as u32, function as u32);

    let mut atoms = UnitAtoms::default();
    let (mut roles, mut depth, mut last_content) = (0_u32, 0_i32, head);
    for (offset, DescribedToken { atoms: word, role }) in words.iter().enumerate() {
        roles |= 1 << *role as u32;
        depth += i32::from(*role == Role::OpenBracket) - i32::from(*role == Role::CloseBracket);
        atoms.tags = combine(atoms.tags, word.tag);
        if role.is_predicate() {
            atoms.marks |= Marks::PREDICATE;
        }
        if role.is_content() || *role == Role::NounSuffix {
            atoms.letters |= letter_bit(word.first_char) | letter_bit(word.last_char);
            last_content = offset;
        }
        if offset > function {
            atoms.punctuation = combine(atoms.punctuation, word.surface);
        } else if offset > head && !role.is_punctuation() {
            atoms.suffix = combine(atoms.suffix, word.surface);
            if offset > stem {
                atoms.particles = combine(atoms.particles, word.surface);
            }
        }
    }

    let has = |role: Role| u32::from(roles >> role as u32 & 1 == 1);
    let comma = u32::from(words[words.len() - 1].role == Role::Comma);
    let (first, stem, function) = (&words[0], &words[stem], &words[function]);
    let is_light_verb = head > 0 && lexicon.light_verbs.contains(&words[head].atoms.lemma);
    atoms.lemma = words[head - usize::from(is_light_verb)].atoms.lemma;
    atoms.tag = words[head].atoms.tag;
    atoms.last_char = words[last_content].atoms.last_char;
    atoms.shape = words[last_content].atoms.shape;
    atoms.stem = combine(stem.atoms.lemma, stem.atoms.tag);
    atoms.stem_inflection = stem.atoms.inflection;
    atoms.function = combine(function.atoms.surface, function.atoms.tag);
    atoms.function_inflection = function.atoms.inflection;
    atoms.first_lemma = first.atoms.lemma;
    atoms.first_tag = first.atoms.tag;
    atoms.length = words.len().min(6) as u32;
    atoms.brackets = has(Role::OpenBracket) | has(Role::CloseBracket) << 1;
    atoms.kind = (stem.role as u32) << 1 | u32::from(atoms.marks & Marks::PREDICATE != 0);
    atoms.ending = atoms.kind << 8 | (function.role as u32) << 1 | comma;

    let ends_in_particle = function.role == Role::Particle;
    let last = if ends_in_particle { atoms.function } else { atoms.function_inflection };
    atoms.signature = combine(last, comma);
    let case = lexicon.case_particles.iter().position(|&case| case == function.atoms.surface);
    let case = case.filter(|_| ends_in_particle);
    atoms.marks |= case.map_or(0, |case| 1 << (Marks::FIRST_CASE + case as u32))
        | (u32::from(case == Some(0)) * Marks::TOPIC)
        | (comma * Marks::COMMA)
        | (u32::from(depth > 0) * Marks::OPENS_BRACKET)
        | (u32::from(depth < 0) * Marks::CLOSES_BRACKET);
    atoms
}

fn letter_bit(letter: u32) -> u32 {
    1 << (letter.wrapping_mul(0x9e37_79b1) >> 27)
}
