//! Makes a lexicon of a vocabulary: stems and their paradigms where words conjugate regularly, and
//! whole words elsewhere.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::letters::{Script, folded};
use super::notes::{Merits, has_kanji, note};
use super::vocabulary::{Counts, Listed, Numbered, Seen, Vocabulary};
use crate::model::lexicon::trie::{self, Key, NO_LABEL};
use crate::model::lexicon::{Class, FIRST_PARADIGM, Lexicon, Notes, Shape, Sides};

/// How often the corpus must have a word for it to get a class of its own, for each million tokens begun.
const OWN_CLASS_FUNCTION_WORD: u32 = 30;
const OWN_CLASS_CONTENT_WORD: u32 = 2000;
/// How much more a token says of the reading of its own tag than of its other tags'.
const OWN_TAG_VOTES: u32 = 16;

/// A word is left out if its surface occurs at least the first number of times, plus the second
/// number for each time that it occurs as this word.
const OUTNUMBERED: (u32, u32) = (20, 1000);

/// What is known of an entry besides its class, from which its score is learned.
#[derive(Clone, Default)]
pub struct EntryFacts {
    /// A number for its POS and sub-POS.
    pub pos: u32,
    /// A number for its length and scripts.
    pub spelling: u32,
    /// The dictionary's, unless only the corpus has it.
    pub cost: Option<i32>,
    pub counts: Counts,
    /// Those of all the words with its surface.
    pub surface_counts: Counts,
    pub is_ending: bool,
}

pub struct Built {
    /// Its scores are all 0.
    pub lexicon: Lexicon,
    pub facts: Vec<EntryFacts>,
    pub sides: Sides,
}

struct Draft {
    root: usize,
    surface: String,
    kind: usize,
    note: String,
    facts: EntryFacts,
}

/// An ending, its tag, and what the lemma has in its place.
type Ending = (String, usize, String);

struct Builder<'a> {
    vocabulary: &'a Vocabulary,
    /// Each tag's four fields.
    fields: Vec<Vec<&'a str>>,
    millions: u32,
    /// By lemma, POS and sub-POS.
    lemma_counts: FxHashMap<(&'a str, &'a str, &'a str), u32>,
    surface_counts: FxHashMap<&'a str, Counts>,
    /// For each surface, the reading of one of the dictionary's lines.
    any_readings: FxHashMap<&'a str, &'a str>,
    names: Numbered<String>,
    fronts: Numbered<String>,
    backs: Numbered<String>,
    sides: Sides,
    classes: Numbered<Class>,
    paradigms: Numbered<Vec<Ending>>,
    drafts: Vec<Draft>,
}

fn counts_of(seen: &Seen) -> Counts {
    let mut counts = Counts::default();
    seen.readings.values().for_each(|more| counts.add(more));
    counts
}

fn commonest_lemma(seen: &Seen) -> &str {
    seen.lemmas.iter().max_by_key(|(_, count)| **count).map_or("", |(lemma, _)| lemma)
}

impl<'a> Builder<'a> {
    fn new(vocabulary: &'a Vocabulary) -> Self {
        let fields =
            Vec::from_iter(vocabulary.tags.values.iter().map(|tag| Vec::from_iter(tag.split(','))));
        let (mut lemma_counts, mut surface_counts) =
            (FxHashMap::default(), FxHashMap::<_, Counts>::default());
        for ((surface, tag), seen) in &vocabulary.seen {
            *lemma_counts
                .entry((commonest_lemma(seen), fields[*tag][0], fields[*tag][1]))
                .or_default() += counts_of(seen).total();
            surface_counts.entry(&surface[..]).or_default().add(&counts_of(seen));
        }
        let lines = vocabulary.listed.iter().rev().filter(|line| !has_kanji(&line.reading));
        let any_readings = lines.map(|line| (&line.surface[..], &line.reading[..])).collect();
        let (names, fronts, backs, sides, classes, paradigms, drafts) = Default::default();
        Self {
            vocabulary,
            fields,
            millions: 1 + lemma_counts
                .values()
                .map(|&count: &u32| u64::from(count))
                .sum::<u64>()
                .div_euclid(1_000_000) as u32,
            lemma_counts,
            surface_counts,
            any_readings,
            names,
            fronts,
            backs,
            sides,
            classes,
            paradigms,
            drafts,
        }
    }

    fn has_own_class(&self, lemma: &str, tag: usize) -> bool {
        let (pos, subpos) = (self.fields[tag][0], self.fields[tag][1]);
        let is_content = matches!(pos, "名詞" | "動詞" | "形容詞" | "副詞" | "形状詞")
            && !matches!(subpos, "形式名詞" | "副詞的名詞")
            || pos.starts_with('接') && subpos.starts_with("名詞");
        let least = if is_content { OWN_CLASS_CONTENT_WORD } else { OWN_CLASS_FUNCTION_WORD };
        self.lemma_counts
            .get(&(lemma, pos, subpos))
            .is_some_and(|&count| count >= least * self.millions)
    }

    /// `own` names the word or the shape, if the class is for it alone.
    fn class(&mut self, tag: usize, own: &str) -> usize {
        let (pos, form) = (self.fields[tag][..2].join(","), self.fields[tag][3]);
        let [pos_name, inflection, form_name] = [pos.clone(), format!("{pos},{form}"), form.into()]
            .map(|name| self.names.number(name) as u32);
        let (front, back) = (
            self.fronts.number(format!("{pos},{own}")),
            self.backs.number(format!("{pos},{form},{own}")),
        );
        self.sides.fronts.resize(self.fronts.values.len(), pos_name);
        self.sides.backs.resize(self.backs.values.len(), [pos_name, inflection, form_name]);
        self.classes.number(Class { tag: tag as u16, front: front as u16, back: back as u16 })
    }

    fn facts(
        &mut self,
        surface: &str,
        tag: usize,
        cost: Option<i32>,
        counts: Counts,
    ) -> EntryFacts {
        let script = |c: Option<char>| c.map_or(15, |c| Script::of(c) as u32);
        let spelling = (surface.chars().count().min(7) as u32) << 8
            | script(surface.chars().next()) << 4
            | script(surface.chars().next_back());
        let surface_counts = self.surface_counts.get(surface).copied().unwrap_or_default();
        EntryFacts {
            pos: self.names.number(self.fields[tag][..2].join(",")) as u32,
            spelling,
            cost,
            counts,
            surface_counts,
            is_ending: false,
        }
    }

    /// Adds the stem of one lemma's forms, and says whether they have one.
    fn add_stem(&mut self, forms: &[&Listed]) -> bool {
        let (first, lemma) = (forms[0], folded(&forms[0].lemma));
        let is_shared = |&end: &usize| {
            lemma.is_char_boundary(end)
                && forms.iter().all(|form| form.surface.starts_with(&lemma[..end]))
        };
        let stem = &lemma[..(0..=lemma.len()).rfind(is_shared).unwrap_or(0)];

        // A stem of one kana would be met at nearly every step.
        let is_short =
            stem.chars().all(|c| Script::of(c) == Script::Hiragana) && stem.chars().count() < 2;
        if is_short
            || self.has_own_class(&first.lemma, first.tag)
            || forms.iter().any(|form| !form.reading.ends_with(&form.surface[stem.len()..]))
        {
            return false;
        }
        let seen = |form: &Listed| self.vocabulary.seen.get(&(form.surface.clone(), form.tag));
        let distinct = BTreeMap::from_iter(
            forms.iter().map(|&form| ((&form.surface[stem.len()..], form.tag), form)),
        );
        let (mut counts, mut merits) = (Counts::default(), Merits::default());
        for (&(ending, _), seen) in
            distinct.iter().filter_map(|(key, form)| Some((key, seen(form)?)))
        {
            counts.add(&counts_of(seen));
            merits.add_seen(seen, ending, 1);
        }
        forms.iter().for_each(|form| merits.add_listed(form, &form.surface[stem.len()..]));
        let cheapest = forms.iter().map(|form| form.cost).min();
        let endings =
            distinct.keys().map(|&(ending, tag)| (ending.into(), tag, lemma[stem.len()..].into()));
        let kind = usize::from(FIRST_PARADIGM) + self.paradigms.number(endings.collect());
        let facts =
            EntryFacts { surface_counts: counts, ..self.facts(stem, first.tag, cheapest, counts) };
        self.drafts.push(Draft {
            root: 0,
            surface: stem.into(),
            kind,
            note: note(stem, &merits.ranked(), None),
            facts,
        });
        true
    }

    /// Adds a surface with one tag. `listed` has the dictionary's lines for it.
    fn add_word(&mut self, surface: &str, tag: usize, listed: &[&Listed], seen: Option<&Seen>) {
        let cheapest = listed.iter().min_by_key(|line| line.cost);
        let lemma =
            seen.map(commonest_lemma).or(cheapest.map(|line| &line.lemma[..])).unwrap_or(surface);
        let mut merits = Merits::default();
        seen.inspect(|seen| merits.add_seen(seen, "", OWN_TAG_VOTES));
        listed.iter().for_each(|line| merits.add_listed(line, ""));
        // The right reading may be one that the corpus has only with a tag that is hard to tell from this one.
        if has_kanji(surface) && self.fields[tag][2] == "*" {
            let others =
                self.vocabulary.seen.range((surface.into(), 0)..(surface.into(), usize::MAX));
            for (_, seen) in
                others.filter(|((_, other), _)| self.is_name(*other) == self.is_name(tag))
            {
                merits.add_seen(seen, "", 1);
            }
        }
        let mut readings = merits.ranked();
        if readings.is_empty() {
            readings.extend(self.any_readings.get(surface));
        }
        let kind = self.class(tag, if self.has_own_class(lemma, tag) { lemma } else { "" });
        let counts = seen.map(counts_of).unwrap_or_default();
        let facts = self.facts(surface, tag, cheapest.map(|line| line.cost), counts);
        let note = note(surface, &readings, Some(lemma));
        self.drafts.push(Draft { root: 0, surface: surface.into(), kind, note, facts });
    }

    fn is_name(&self, tag: usize) -> bool {
        matches!(self.fields[tag][1], "人名" | "地名" | "組織名" | "固有名詞")
    }

    fn add_endings(&mut self) {
        for (paradigm, endings) in
            std::mem::take(&mut self.paradigms.values).into_iter().enumerate()
        {
            for (surface, tag, lemma) in endings {
                let facts = EntryFacts {
                    is_ending: true,
                    ..self.facts(&surface, tag, Some(0), Counts::default())
                };
                let kind = self.class(tag, "");
                self.drafts.push(Draft {
                    root: 1 + paradigm,
                    surface,
                    kind,
                    note: format!("\t{lemma}"),
                    facts,
                });
            }
        }
    }

    /// Whether a dictionary's line is worth having. A verb's bare stem, for one, is hardly ever a word.
    fn is_useful(&self, line: &Listed) -> bool {
        !matches!(
            (self.fields[line.tag][0], self.fields[line.tag][3]),
            (_, "タ接連用形") | ("動詞", "語幹")
        )
    }

    /// Whether the corpus shows that a surface hardly ever has one of its tags. Such words are met all
    /// the time, and would be scored in vain.
    fn is_outnumbered(&self, surface: &str, seen: Option<&Seen>) -> bool {
        let (own, all) = (
            seen.map_or(0, |seen| counts_of(seen).total()),
            self.surface_counts.get(surface).map_or(0, Counts::total),
        );
        let is_one_kana = matches!(Vec::from_iter(surface.chars())[..], ['ぁ'..='ヺ']);
        all >= OUTNUMBERED.1.saturating_mul(own).saturating_add(OUTNUMBERED.0)
            || (is_one_kana && own == 0)
    }

    fn add_all(&mut self) {
        let vocabulary = self.vocabulary;
        let (mut by_lemma, mut whole) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for line in vocabulary.listed.iter().filter(|line| self.is_useful(line)) {
            by_lemma
                .entry((&line.lemma[..], self.fields[line.tag][..3].to_vec()))
                .or_default()
                .push(line);
        }
        let mut covered = BTreeSet::new();
        for ((_, fields), forms) in by_lemma {
            let has_stem = fields[2] != "*" && self.add_stem(&forms);
            for form in forms {
                if has_stem {
                    covered.insert((&form.surface[..], form.tag));
                } else {
                    whole.entry((&form.surface[..], form.tag)).or_default().push(form);
                }
            }
        }
        // Numbers in figures are endless, and found by rule.
        let is_figure = |surface: &str| {
            surface.contains(|c: char| c.is_ascii_digit())
                && surface.chars().all(|c| matches!(c, '0'..='9' | ',' | '.'))
        };
        for (surface, tag) in vocabulary
            .seen
            .keys()
            .map(|(surface, tag)| (&surface[..], *tag))
            .filter(|word| !covered.contains(word))
        {
            whole.entry((surface, tag)).or_default();
        }
        for ((surface, tag), listed) in whole
            .into_iter()
            .filter(|((surface, _), _)| !is_figure(surface) && !surface.trim().is_empty())
        {
            let seen = vocabulary.seen.get(&(surface.into(), tag));
            if !self.is_outnumbered(surface, seen) {
                self.add_word(surface, tag, &listed, seen);
            }
        }
    }
}

/// A label for each character, the commonest first.
fn alphabet(drafts: &[Draft]) -> Option<Vec<u16>> {
    let mut counts = BTreeMap::<char, u64>::new();
    for draft in drafts {
        draft.surface.chars().for_each(|c| {
            *counts.entry(c).or_default() += 1 + u64::from(draft.facts.counts.total())
        });
    }
    let mut labels =
        vec![NO_LABEL; counts.last_key_value().map_or(0, |(&last, _)| last as usize + 1)];
    let mut chars = Vec::from_iter(counts.keys());
    chars.sort_by_key(|c| Reverse(counts[c]));
    chars.iter().zip(1..NO_LABEL - 1).for_each(|(&&c, label)| labels[c as usize] = label);
    (chars.len() < usize::from(NO_LABEL) - 2).then_some(labels)
}

/// `None` if there are more words or tags than a lexicon can hold.
pub fn build(vocabulary: &mut Vocabulary) -> Option<Built> {
    let shape_tags =
        Shape::ALL.map(|shape| vocabulary.tags.number(shape.tag(vocabulary.is_unidics).into()));
    let mut builder = Builder::new(vocabulary);
    for (shape, tag) in Shape::ALL.into_iter().zip(shape_tags) {
        builder.class(tag, &format!("\t{shape:?}"));
    }
    builder.add_all();
    let root_count = 1 + builder.paradigms.values.len();
    builder.add_endings();

    let Builder { drafts, classes, sides, .. } = builder;
    let labels = alphabet(&drafts)?;
    let key = |draft: &Draft| Key {
        root: draft.root,
        labels: draft.surface.chars().map(|c| labels[c as usize]).collect(),
        frequency: if draft.root > 0 { 100 } else { draft.facts.counts.total().into() },
    };
    let tries = trie::build(&Vec::from_iter(drafts.iter().map(key)), root_count)?;
    let (mut entries, mut note_ends, mut notes, mut facts) =
        (Vec::new(), Vec::new(), String::new(), Vec::new());
    for draft in tries.order.iter().map(|&index| &drafts[index]) {
        entries.extend([u16::try_from(draft.kind).ok()?.to_le_bytes(), [0; 2]].as_flattened());
        notes.push_str(&draft.note);
        note_ends.extend(u32::try_from(notes.len()).ok()?.to_le_bytes());
        facts.push(draft.facts.clone());
    }
    let tags = vocabulary.tags.values.clone();
    (classes.values.len().max(tags.len()) < FIRST_PARADIGM.into()).then_some(())?;
    let lexicon = Lexicon {
        tags,
        classes: classes.values,
        roots: tries.roots,
        alphabet: labels.into_iter().flat_map(u16::to_le_bytes).collect(),
        nodes: tries.nodes.into(),
        entries: entries.into(),
        note_ends: note_ends.into(),
        notes: Notes::Own(notes),
    };
    Some(Built { lexicon, facts, sides })
}
