//! The atoms from which a tagged word's FEATS and lemma are chosen.

use bytemuck::{Pod, Zeroable};

use super::hash::{affixes, combine, hash};

/// A tagged word.
#[derive(Clone, Copy, Default)]
pub struct Inflected {
    /// In lower case.
    pub form: u32,
    pub tag: u32,
    /// Of one to six characters.
    suffixes: [u32; 6],
    prefix: u32,
    /// Whether it starts with a capital, has another, and starts its sentence.
    pub shape: u32,
    role: Role,
    /// Whether it starts with an apostrophe.
    is_clitic: bool,
    is_adverb: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    Noun,
    Pronoun,
    Verb,
    Adposition,
    Modifier,
    #[default]
    Other,
}

impl Inflected {
    /// `tag` is a UPOS, a tab and an XPOS.
    pub fn new(written: &str, lower_case: &str, tag: &str, is_first: bool) -> Self {
        let role = match tag.as_bytes() {
            [b'N', b'O', ..] | [b'P', b'R', b'O', b'P', ..] => Role::Noun,
            [b'P', b'R', ..] => Role::Pronoun,
            [b'V', ..] | [b'A', b'U', ..] => Role::Verb,
            [b'A', b'D', b'P', ..] => Role::Adposition,
            [b'D', ..] | [b'A', b'D', b'J', ..] | [b'N', b'U', ..] => Role::Modifier,
            _ => Role::Other,
        };
        let mut capitals = written.chars().map(char::is_uppercase);
        let shape =
            u32::from(capitals.next() == Some(true)) | u32::from(capitals.any(|is| is)) << 1;
        Self {
            form: hash(lower_case),
            tag: hash(tag),
            suffixes: affixes(lower_case.chars().rev()),
            prefix: lower_case.chars().take(3).fold(0, |prefix, c| combine(prefix, c.into())),
            shape: shape | u32::from(is_first) << 2,
            role,
            is_clitic: lower_case.starts_with('\''),
            is_adverb: tag.starts_with("ADV") || tag.starts_with("PART"),
        }
    }

    /// The tag and the form of the word that a clitic leans towards, and the tag of the next. They tell
    /// `has` from `is` in `'s`.
    pub fn context(words: &[Self], index: usize) -> [u32; 3] {
        let mut ahead = (index + 1..words.len()).take(if words[index].is_clitic { 3 } else { 0 });
        let next_tag = |host: usize| words.get(host + 1).map_or(0, |next| next.tag);
        let host = ahead.find(|&host| !words[host].is_adverb);
        host.map_or([0; 3], |host| [words[host].tag, words[host].form, next_tag(host)])
    }

    /// The features that a later word may have to agree with.
    fn agreement(&self, feats: u32) -> u32 {
        if self.role == Role::Pronoun { self.form } else { combine(self.tag, feats) }
    }
}

atom_struct! {
    pub struct FeatsAtoms {
        tag,
        form,
        suffix1,
        suffix2,
        suffix3,
        suffix4,
        suffix5,
        suffix6,
        prefix3,
        shape,
        previous_form,
        next_form,
        next_suffix,
        /// Two words before.
        before_tag,
        previous_tag,
        next_tag,
        second_tag,
        previous_feats,
        /// The last noun or pronoun, and the last that no adposition or verb governs, as far as word order shows.
        nominal,
        subject,
        next_nominal,
        /// The last verb or auxiliary.
        verb,
        next_nominal_suffix,
    }
}

/// What the words so far say of the next one's FEATS.
#[derive(Clone, Copy, Default)]
pub struct Surroundings {
    previous_feats: u32,
    nominal: u32,
    subject: u32,
    verb: u32,
    is_governed: bool,
}

impl Surroundings {
    pub fn add(&mut self, word: &Inflected, feats: u32) {
        self.previous_feats = feats;
        match word.role {
            Role::Noun | Role::Pronoun => {
                self.nominal = word.agreement(feats);
                let is_subject = !self.is_governed || word.role == Role::Pronoun;
                self.subject = if is_subject { self.nominal } else { self.subject };
            }
            Role::Verb => (self.verb, self.is_governed) = (word.form, false),
            Role::Adposition => self.is_governed = true,
            Role::Modifier => {}
            Role::Other => self.is_governed = false,
        }
    }

    pub fn atoms(&self, words: &[Inflected], index: usize) -> FeatsAtoms {
        let [before, previous, word, next, second] = [0, 1, 2, 3, 4]
            .map(|at| words.get((index + at).wrapping_sub(2)).copied().unwrap_or_default());
        let [suffix1, suffix2, suffix3, suffix4, suffix5, suffix6] = word.suffixes;
        let mut ahead = words[index + 1..].iter().take(4);
        let next_nominal = ahead.find(|word| matches!(word.role, Role::Noun | Role::Pronoun));
        FeatsAtoms {
            tag: word.tag,
            form: word.form,
            suffix1,
            suffix2,
            suffix3,
            suffix4,
            suffix5,
            suffix6,
            prefix3: word.prefix,
            shape: word.shape,
            previous_form: previous.form,
            next_form: next.form,
            next_suffix: next.suffixes[1],
            before_tag: before.tag,
            previous_tag: previous.tag,
            next_tag: next.tag,
            second_tag: second.tag,
            previous_feats: self.previous_feats,
            nominal: self.nominal,
            subject: self.subject,
            next_nominal: next_nominal.map_or(0, |word| word.agreement(0)),
            verb: self.verb,
            next_nominal_suffix: next_nominal.map_or(0, |word| word.suffixes[1]),
        }
    }
}

atom_struct! {
    pub struct LemmaAtoms {
        tag,
        feats,
        form,
        suffix2,
        suffix3,
        suffix4,
        suffix5,
        prefix3,
        shape,
        rule,
        /// The rule's change of case, and how many characters it takes off and puts on.
        casing,
        change,
        /// What the rule gives.
        lemma,
        lemma_suffix2,
        lemma_suffix3,
        lemma_suffix4,
        /// Whether the treebank has that lemma, and its classes in the lexicon.
        known,
        classes,
        /// See [`Inflected::context`].
        host_tag,
        host_form,
        /// The lemma's last vowels and consonants, and its syllables.
        lemma_shape,
        /// Whether the rule takes off a letter like the one before it, as from `stopping`.
        undoubles,
        next_tag,
    }
}

fn vowel_pattern(lemma: &str) -> u32 {
    let vowels = || lemma.bytes().rev().map(|byte| b"aeiouy".contains(&byte));
    let syllables = vowels()
        .zip(vowels().skip(1).chain([false]))
        .filter(|&(own, before)| own && !before)
        .count();
    vowels().take(4).fold(1, |pattern, is| pattern << 1 | u32::from(is)) << 2
        | syllables.min(3) as u32
}

impl LemmaAtoms {
    /// Those of the rule, the lexicon and the context are left to fill.
    pub fn new(word: &Inflected, feats: u32, lemma: &str) -> Self {
        let (
            [_, suffix2, suffix3, suffix4, suffix5, _],
            [_, lemma_suffix2, lemma_suffix3, lemma_suffix4],
        ) = (word.suffixes, affixes(lemma.chars().rev()));
        let Inflected { tag, form, prefix: prefix3, shape, .. } = *word;
        let (lemma, lemma_shape) = (hash(lemma), vowel_pattern(lemma));
        Self {
            tag,
            feats,
            form,
            suffix2,
            suffix3,
            suffix4,
            suffix5,
            prefix3,
            shape,
            lemma,
            lemma_suffix2,
            lemma_suffix3,
            lemma_suffix4,
            lemma_shape,
            ..Self::default()
        }
    }
}
