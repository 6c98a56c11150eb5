//! Gives tagged words their FEATS, left to right, and then each its lemma by the best rule that fits.

pub mod rules;
mod traits;

pub use traits::Traits;

use rustc_hash::FxHashMap;

use crate::characters::as_seen;
use crate::classifier::{ClassSums, WordSet, best_class};
use crate::feature::compiled::{self, Feats, Lemmas};
use crate::feature::{Inflected, LemmaAtoms, Salted, Surroundings, combine, hash};
use crate::model::{Morphology, Paradigm};

/// A sentence's words, ready to be asked about.
#[derive(Default)]
pub struct TaggedWords {
    pub words: Vec<Inflected>,
    /// Their forms in lower case, end to end, and where each ends.
    lower_case: String,
    ends: Vec<usize>,
}

impl TaggedWords {
    /// Takes each word's form and tag.
    pub fn load<'a>(&mut self, words: impl Iterator<Item = (&'a str, &'a str)>) {
        let Self { words: inflected, lower_case, ends } = self;
        inflected.clear();
        lower_case.clear();
        ends.clear();
        for (form, tag) in words {
            let start = lower_case.len();
            rules::push_lower_case(lower_case, form);
            inflected.push(Inflected::new(form, &lower_case[start..], tag, ends.is_empty()));
            ends.push(lower_case.len());
        }
    }

    fn lower_case(&self, index: usize) -> &str {
        &self.lower_case
            [index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// Visits each lemma that a rule gives for a word, with its atoms.
    pub fn for_each_lemma(
        &self,
        (index, form, feats): (usize, &str, u32),
        paradigm: &Paradigm,
        (is_known, classes): (impl Fn(u32) -> bool, Option<&WordSet>),
        mut visit: impl FnMut(&str, &LemmaAtoms),
    ) {
        let (mut lemma, mut lower_lemma) = (String::new(), String::new());
        let [host_tag, host_form, next_tag] = Inflected::context(&self.words, index);
        for rule in rules::fitting(&paradigm.rules, self.lower_case(index)) {
            if rule.apply(form, self.lower_case(index), &mut lemma) {
                let atoms = LemmaAtoms::new(&self.words[index], feats, &lemma);
                lower_lemma.clear();
                rules::push_lower_case(&mut lower_lemma, &lemma);
                let stem = self.lower_case(index).strip_suffix(&rule.ending).unwrap_or_default();
                let change =
                    combine(hash(&rule.ending), combine(hash(&rule.start), hash(&rule.added)));
                visit(
                    &lemma,
                    &LemmaAtoms {
                        rule: combine(change, rule.casing as u32),
                        casing: rule.casing as u32,
                        change: rule.ending.chars().count() as u32 * 16
                            + rule.added.chars().count() as u32,
                        known: is_known(atoms.lemma).into(),
                        classes: classes.map_or(0, |classes| classes.flags(hash(&lower_lemma))),
                        host_tag,
                        host_form,
                        next_tag,
                        undoubles: rule.ending.starts_with(|c| stem.ends_with(c)).into(),
                        ..atoms
                    },
                );
            }
        }
    }
}

/// Scratch space for one model.
pub struct Analyser {
    /// Each tag's paradigm by its hash, and for a tag that the treebank lacks, one of its UPOS.
    paradigms: FxHashMap<u32, usize>,
    traits: Traits,
    scores: Vec<f32>,
    tagged: TaggedWords,
    salted: Salted,
    sums: ClassSums,
    /// Lemmas that have been chosen, each at the place that its word's key gives it: a form, and then its lemma.
    remembered: Vec<(u32, usize, String)>,
}

fn upos_key(tag: &str) -> u32 {
    hash(tag.split('\t').next().unwrap_or_default())
}

impl Analyser {
    const REMEMBERED: usize = 1 << 13;

    pub fn new(morphology: &Morphology) -> Self {
        let numbered = morphology.paradigms.iter().enumerate().rev();
        let paradigms = numbered
            .flat_map(|(number, paradigm)| {
                [(hash(&paradigm.tag), number), (upos_key(&paradigm.tag), number)]
            })
            .collect();
        let (scores, tagged, salted, sums) = Default::default();
        Self {
            paradigms,
            traits: match morphology.traits {
                Some(_) => Traits::new(&morphology.paradigms),
                None => Traits::default(),
            },
            scores,
            tagged,
            salted,
            sums,
            remembered: vec![Default::default(); Self::REMEMBERED],
        }
    }

    /// Takes each word's form and tag, and hands its lemma and FEATS to `take`.
    pub fn analyse<'a>(
        &mut self,
        (morphology, classes): (&Morphology, Option<&WordSet>),
        words: impl Iterator<Item = (&'a str, &'a str)> + Clone,
        mut take: impl FnMut(&str, &str),
    ) {
        let Self { paradigms, traits, scores, tagged, salted, sums, remembered } = self;
        let mut surroundings = Surroundings::default();
        let words = words.map(|(form, tag)| (as_seen(form), tag));
        tagged.load(words.clone());
        for (index, (form, tag)) in words.enumerate() {
            let Some(&number) =
                paradigms.get(&tagged.words[index].tag).or_else(|| paradigms.get(&upos_key(tag)))
            else {
                take(form, "_");
                continue;
            };
            let paradigm = &morphology.paradigms[number];
            tagged.words[index].tag = hash(&paradigm.tag);
            let (word, choices) = (tagged.words[index], paradigm.feats.len());
            let best = (choices > 1).then(|| {
                let Morphology { feats, traits: shared, .. } = morphology;
                feats.templates().salt(surroundings.atoms(&tagged.words, index).as_slice(), salted);
                let own = &sums.of_compiled::<Feats>(feats, salted, choices)[..choices];
                scores.clear();
                scores.extend(own.iter().map(|&sum| f32::from(sum) * feats.scale()));
                if let Some(shared) = shared {
                    let sums = sums.of_compiled::<compiled::Traits>(shared, salted, traits.count);
                    traits.add_scores(
                        number,
                        |number| f32::from(sums[number]) * shared.scale(),
                        scores,
                    );
                }
                best_class(0..choices, scores)
            });
            let name = &paradigm.feats[best.flatten().unwrap_or(0)];
            let feats = hash(name);
            surroundings.add(&word, feats);

            let key = combine(combine(word.form, word.shape), combine(word.tag, feats));
            let key = Inflected::context(&tagged.words, index).into_iter().fold(key, combine);
            let (known_key, length, both) = &mut remembered[key as usize % Self::REMEMBERED];
            if (*known_key, &both[..*length]) != (key, form) {
                (*known_key, *length) = (key, form.len());
                both.clear();
                // A treebank without lemmas gives no rules.
                both.extend([form, if paradigm.rules.is_empty() { "_" } else { form }]);
                let mut best = f32::MIN;
                let is_known = |lemma| morphology.known.flags(lemma) != 0;
                tagged.for_each_lemma(
                    (index, form, feats),
                    paradigm,
                    (is_known, classes),
                    |lemma, atoms| {
                        morphology.lemmas.templates().salt(atoms.as_slice(), salted);
                        let score = morphology.lemmas.score::<Lemmas>(salted);
                        if score > best {
                            best = score;
                            both.replace_range(form.len().., lemma);
                        }
                    },
                );
            }
            take(&both[*length..], name);
        }
    }
}
