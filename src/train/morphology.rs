//! Learns FEATS and lemmas from tagged words. Memory grows with the corpus's lemmas, not with its length.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::trainer::{Made, Records, Trainer, refusal, store_text, take_text};
use crate::characters::as_seen;
use crate::classifier::{Features, Learner, MaxEnt, WordSet, softmax};
use crate::error::Result;
use crate::feature::compiled::{self, Compiled, Feats, Lemmas};
use crate::feature::{Decision, Surroundings, hash};
use crate::model::{Casing, LemmaRule, Model, Morphology, Paradigm};
use crate::sentence::{AnyBatch, Sentence, Token, Words};
use crate::tag::morphology::rules::push_lower_case;
use crate::tag::morphology::{TaggedWords, Traits};

/// AdaGrad's rate, for each unit of `-C`.
const RATE: f32 = 0.2;

/// What the words of one tag have had so far. A rule has its count, and one for just the first word that had it.
#[derive(Default)]
struct Seen {
    feats: Vec<String>,
    rules: BTreeMap<LemmaRule, (u32, LemmaRule)>,
}

pub struct MorphologyTrainer {
    /// In the order in which the tags came.
    paradigms: Vec<Paradigm>,
    seen: Vec<Seen>,
    numbers: FxHashMap<u32, usize>,
    /// How many words have had each lemma.
    lemmas: FxHashMap<u32, u32>,
    classes: Option<WordSet>,
    traits: Traits,
    feats_learner: MaxEnt,
    trait_learner: Option<MaxEnt>,
    rate: f32,
    lemma_learner: Learner,
    tagged: TaggedWords,
}

impl MorphologyTrainer {
    pub fn new(classes: Option<WordSet>, shares_traits: bool, aggressiveness: f32) -> Self {
        let (paradigms, seen, numbers, lemmas, tagged) = Default::default();
        Self {
            paradigms,
            seen,
            numbers,
            lemmas,
            classes,
            traits: Traits::default(),
            feats_learner: MaxEnt::new(Decision::Feats.default_templates(), Feats::ROW_BITS),
            trait_learner: shares_traits.then(|| {
                MaxEnt::new(Decision::Trait.default_templates(), compiled::Traits::ROW_BITS)
            }),
            rate: RATE * aggressiveness,
            lemma_learner: Learner::new(
                Decision::Lemma.default_templates(),
                Lemmas::ROW_BITS,
                aggressiveness,
            ),
            tagged,
        }
    }

    fn record_of(&mut self, sentence: &Sentence<'_, Words>) -> Result<Made> {
        if sentence.tags(None).contains(&"_\t_") {
            return Ok(Made::Skipped("with a word that has no tag"));
        }
        let mut record = Vec::new();
        for word in sentence.tokens() {
            let fields @ [form, tag, feats, lemma] =
                [word.form, word.tags(), word.feats, word.lemma]
                    .map(|field| as_seen(sentence.value(field)));
            fields.iter().for_each(|field| store_text(&mut record, field));
            let number = *self.numbers.entry(hash(tag)).or_insert(self.seen.len());
            if number == self.seen.len() {
                self.paradigms.push(Paradigm { tag: tag.into(), ..Paradigm::default() });
                self.seen.push(Seen::default());
            }
            let seen = &mut self.seen[number];
            if seen.feats.len() < Paradigm::MOST_FEATS
                && !seen.feats.iter().any(|known| known == feats)
            {
                seen.feats.push(feats.into());
            }
            if lemma != "_" || form == "_" {
                let own = || {
                    let mut ending = String::new();
                    push_lower_case(&mut ending, form);
                    (
                        0,
                        LemmaRule {
                            ending,
                            start: String::new(),
                            casing: Casing::Lower,
                            added: lemma.into(),
                        },
                    )
                };
                // What mends a misspelling or spells out an abbreviation is no way to inflect other words.
                let is_regular = !["Typo=Yes", "Abbr=Yes"].iter().any(|own| feats.contains(own));
                let rule = LemmaRule::between(form, lemma);
                let rule = if is_regular || rule.added.is_empty() { rule } else { own().1 };
                seen.rules.entry(rule).or_insert_with(own).0 += 1;
                *self.lemmas.entry(hash(lemma)).or_default() += 1;
            }
        }
        Ok(Made::Record(record, sentence.len()))
    }

    fn learn_feats(&mut self, atoms: &[u32], paradigm: usize, gold: usize) {
        let choices = self.traits.of(paradigm);
        let (mut scores, mut shared) = (vec![0.0; choices.len()], vec![0.0; self.traits.count]);
        self.feats_learner.add_scores(atoms, &mut scores);
        if let Some(learner) = &mut self.trait_learner {
            learner.add_scores(atoms, &mut shared);
        }
        self.traits.add_scores(paradigm, |number| shared[number], &mut scores);
        softmax(&mut scores);
        self.feats_learner.learn(&scores, gold, self.rate);
        let Some(trait_learner) = &mut self.trait_learner else { return };
        let mut gradients = vec![0.0; shared.len()];
        for (choice, (numbers, probability)) in choices.iter().zip(scores).enumerate() {
            numbers
                .iter()
                .for_each(|&number| gradients[number] += f32::from(choice == gold) - probability);
        }
        trait_learner.step(gradients, self.rate);
    }
}

impl Trainer for MorphologyTrainer {
    fn record(&mut self, batch: &mut AnyBatch, records: &mut Records) -> Result<()> {
        let AnyBatch::Words(words) = &*batch else {
            return Err(refusal(batch, "lemmas and FEATS are learned from CoNLL-U"));
        };
        records.make(self, words, Self::record_of)
    }

    fn needs_whole_corpus(&self) -> bool {
        true
    }

    /// A rule that fits any word, and served only one, is kept for that word alone.
    fn end_corpus(&mut self) -> Result<()> {
        for (paradigm, Seen { feats, rules }) in self.paradigms.iter_mut().zip(self.seen.drain(..))
        {
            let kept = |(rule, (count, own)): (LemmaRule, _)| {
                if count == 1 && rule.ending.is_empty() && !rule.added.is_empty() {
                    own
                } else {
                    rule
                }
            };
            (paradigm.feats, paradigm.rules) = (feats, rules.into_iter().map(kept).collect());
            paradigm.rules.sort();
        }
        self.traits = Traits::new(&self.paradigms);
        Ok(())
    }

    fn learn(&mut self, mut record: &[u32], _: u32, rng: &mut fastrand::Rng) {
        let words = Vec::from_iter(std::iter::from_fn(|| {
            (!record.is_empty()).then(|| [(); 4].map(|()| take_text(&mut record)))
        }));
        self.tagged.load(words.iter().map(|&[form, tag, ..]| (form, tag)));
        let (mut surroundings, mut features) = (Surroundings::default(), Features::default());
        for (index, [form, tag, feats, lemma]) in words.into_iter().enumerate() {
            let number = self.numbers[&hash(tag)];
            let choices = &self.paradigms[number].feats;
            if let Some(gold) =
                choices.iter().position(|known| known == feats).filter(|_| choices.len() > 1)
            {
                let atoms = surroundings.atoms(&self.tagged.words, index);
                self.learn_feats(atoms.as_slice(), number, gold);
            }
            surroundings.add(&self.tagged.words[index], hash(feats));

            // A lemma that only this word has counts as unknown, as that of a new word would be.
            let (own, hidden) = (hash(lemma), rng.u32(1..=2));
            let is_known = |other| {
                self.lemmas.get(&other).is_some_and(|&count| other != own || count > hidden)
            };
            // So does one that the lexicon has, now and then.
            let classes = self.classes.as_ref().filter(|_| rng.u8(..4) > 0);
            let (learner, mut best) = (
                &mut self.lemma_learner,
                [(f32::MIN, Features::default()), (f32::MIN, Features::default())],
            );
            self.tagged.for_each_lemma(
                (index, form, hash(feats)),
                &self.paradigms[number],
                (is_known, classes),
                |found, atoms| {
                    learner.extract(atoms.as_slice(), 0, &mut features);
                    let (score, best) =
                        (learner.score(&features), &mut best[usize::from(found == lemma)]);
                    if score > best.0 {
                        best.0 = score;
                        std::mem::swap(&mut best.1, &mut features);
                    }
                },
            );
            if best.iter().all(|(score, _)| *score > f32::MIN) {
                learner.prefer(&best[1].1, &best[0].1);
            }
        }
        self.lemma_learner.tick();
    }

    fn state(&mut self) -> Vec<&mut [u8]> {
        let of_feats =
            self.trait_learner.iter_mut().chain([&mut self.feats_learner]).flat_map(MaxEnt::state);
        of_feats.chain(self.lemma_learner.state()).collect()
    }

    fn install(&self, model: &mut Model) {
        let table = |learner: &MaxEnt| learner.classifier(learner.largest_weight());
        model.morphology = Some(Morphology {
            paradigms: self.paradigms.clone(),
            feats: table(&self.feats_learner),
            traits: self.trait_learner.as_ref().map(table),
            lemmas: self.lemma_learner.classifier(),
            known: WordSet::of(self.lemmas.keys().map(|&lemma| (lemma, 1))),
        });
    }
}
