//! What words come to outside Japanese. UD's features serve every language, and a table adds English's own ways.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::WordTree;
use crate::term::morphemes::is_among;
use crate::term::traits::{Effects, Modality, Traits, Voice, effects_of, entries};

/// How many predicates above one can have a say in it.
const DEEPEST: usize = 4;
/// In words.
const LONGEST_TERM: usize = 12;
/// Some are spaCy's.
pub(super) const SUBJECTS: [&str; 4] = ["nsubj", "csubj", "nsubjpass", "csubjpass"];
const HELPERS: [&str; 3] = ["aux", "cop", "auxpass"];

static TABLE: LazyLock<FxHashMap<String, Effects>> = LazyLock::new(|| {
    let all = entries(include_str!("../tables/english.tsv"));
    all.map(|(key, words)| (key, effects_of(words))).collect()
});

impl<'a> WordTree<'a> {
    fn effects(&self, way: &str, word: usize) -> Option<Effects> {
        TABLE.get(&[way, ":", self.lemma(word)].concat()).copied()
    }

    fn has_helper(&self, word: usize, lemmas: &str) -> bool {
        self.below(word, &["aux", "mark"]).any(|own| is_among(self.lemma(own), lemmas))
    }

    /// The first conjunct, if the word shares its subject and its auxiliaries.
    fn first_conjunct(&self, word: usize) -> Option<usize> {
        let is_bare = self.relation(word) == "conj"
            && !self.has(word, &SUBJECTS)
            && !self.has(word, &HELPERS);
        self.head(word)
            .filter(|&first| is_bare && (self.upos(word) == "VERB") == (self.upos(first) == "VERB"))
    }

    /// The word whose complement or condition it is, with what that says of it.
    fn governor(&self, word: usize) -> Option<(usize, Effects)> {
        let (head, relation) = (self.head(word)?, self.relation(word));
        let is_supposed = || self.has_helper(head, "would");
        let ways = match relation {
            "xcomp" | "ccomp" | "acomp" | "csubj" => {
                [("to", self.has_helper(word, "to")), ("would", is_supposed()), ("above", true)]
            }
            "advcl" => [("if", self.has_helper(word, "if") && is_supposed()); 3],
            _ => return None,
        };
        let effects =
            ways.into_iter().filter(|way| way.1).find_map(|way| self.effects(way.0, head));
        Some((head, effects.or((relation == "xcomp").then(Effects::default))?))
    }

    pub fn is_passive(&self, word: usize) -> bool {
        let is_marked = self
            .dependents(word)
            .any(|own| self.label(own).ends_with("pass") || self.label(own).ends_with("agent"));
        let is_bare_participle = || {
            self.xpos(word) == "VBN"
                && !self.has_helper(word, "have")
                && (matches!(self.relation(word), "acl" | "advcl" | "xcomp")
                    || self.first_conjunct(word).is_some_and(|first| {
                        self.dependents(first).any(|own| self.label(own).ends_with("pass"))
                    }))
        };
        is_marked || self.upos(word) == "VERB" && is_bare_participle()
    }

    fn is_writer(&self, verb: usize) -> bool {
        self.below(verb, &SUBJECTS).any(|own| is_among(self.lemma(own), "I i we"))
    }

    /// What the word and its own dependents say.
    fn own_traits(&self, word: usize) -> Traits {
        use Modality::*;
        let mut traits =
            Traits { voice: self.is_passive(word).then_some(Voice::Passive), ..Traits::default() };
        let finite = self.below(word, &HELPERS).next().unwrap_or(word);
        let is_past = self.xpos(finite) == "VBD"
            || !self.has_feature(finite, "VerbForm=Part")
                && ["Tense=Past", "Tense=Imp"].iter().any(|own| self.has_feature(finite, own));
        let is_perfect = is_among(self.lemma(finite), "have avoir haben haber avere");
        traits.is_past = is_past || finite != word && is_perfect;
        let has_object = self.has(word, &["obj", "dobj"]) && !self.has(word, &["xcomp"]);
        let of_self = has_object
            .then(|| {
                self.effects("self", word).or_else(|| {
                    self.effects("would", word).filter(|_| self.has_helper(word, "would"))
                })
            })
            .flatten();
        // A later way outweighs an earlier one.
        let of_dependents =
            [&["aux"][..], &["advmod", "discourse", "intj"], &["mark"]].into_iter().flat_map(
                |own| self.below(word, own).filter_map(|dependent| self.effects(own[0], dependent)),
            );
        for effects in of_dependents.chain(of_self.filter(|_| !self.has_helper(word, "if"))) {
            traits.voice = traits.voice.or(effects.voice);
            traits.modality = effects.modality.or(traits.modality);
        }
        let is_asked = self.below(word, &["punct"]).any(|own| self.form(own).contains('?'));
        let is_of_reader = || self.below(word, &SUBJECTS).any(|own| self.lemma(own) == "you");
        // In "we can stop and rest", the tagger may take the second verb for an order.
        let first = self.head(word).filter(|_| self.relation(word) == "conj");
        let shares_subject =
            first.is_some_and(|own| self.has(own, &["aux"]) && self.has(own, &SUBJECTS));
        let is_order = self.has_feature(finite, "Mood=Imp") && !self.has(word, &SUBJECTS);
        traits.modality = match traits.modality {
            _ if is_asked
                && is_of_reader()
                && self.has_helper(word, "can could will would")
                && of_self.is_none() =>
            {
                Some(Request)
            }
            Some(Request) => Some(Request),
            _ if is_asked => Some(Question),
            _ if is_order && !shares_subject => Some(Request),
            Some(Conjecture) if self.has_helper(word, "will") && self.is_writer(word) => {
                Some(Intention)
            }
            None if self.has_feature(finite, "Mood=Cnd") => Some(Conjecture),
            None if self.relation(word) == "advcl" && self.has_helper(word, "to") => {
                Some(Intention)
            }
            other => other,
        };
        traits
    }

    pub(super) fn english_traits(&self, word: usize, depth: usize) -> Traits {
        use Modality::*;
        let is_predicate =
            matches!(self.upos(word), "VERB" | "ADJ" | "AUX") || self.has(word, &["cop"]);
        if !is_predicate || HELPERS.contains(&self.relation(word)) || depth > DEEPEST {
            return Traits::default();
        }
        let mut own = self.own_traits(word);
        if let Some(first) = self.first_conjunct(word) {
            let first = self.english_traits(first, depth + 1);
            own.voice = own.voice.or(first.voice.filter(|&voice| voice != Voice::Passive));
            own.is_past |= first.is_past && !self.has_feature(word, "VerbForm=Fin");
            own.modality = first.modality.or(own.modality);
        } else if let Some((head, effects)) = self.governor(word) {
            let (above, is_open) =
                (self.english_traits(head, depth + 1), self.relation(word) == "xcomp");
            own.voice = own.voice.or(effects.voice);
            own.is_past =
                if is_open || effects.modality == Some(Wish) { above.is_past } else { own.is_past };
            own.modality = match (own.modality, effects.modality, above.modality) {
                (_, _, Some(outer @ (Question | Condition))) if is_open || effects.reach => {
                    Some(outer)
                }
                (Some(inner), Some(Conjecture), _) => Some(inner),
                (inner, given, outer) => given.or(inner).or(outer.filter(|_| is_open)),
            };
        }
        own
    }

    fn is_negator(&self, word: usize) -> bool {
        match (self.label(word), &*self.form(word).to_lowercase()) {
            (_, "not" | "n't" | "n’t" | "nʼt" | "n´t" | "nt") => self.lemma(word + 1) != "only",
            (
                "advmod" | "neg" | "det" | "cc" | "cc:preconj",
                "never" | "no" | "neither" | "nor",
            ) => true,
            ("nsubj" | "nsubj:pass" | "obj", "nobody" | "nothing" | "none") => true,
            (way @ ("advmod" | "mark"), _)
                if self.effects(way, word).is_some_and(|own| own.not) =>
            {
                true
            }
            _ => false,
        }
    }

    pub(super) fn is_negated_in_english(&self, word: usize, depth: usize) -> bool {
        // `not` hangs on the adverb in "not very clean" and "no longer open".
        let negates = |&own: &usize| {
            let passes_on = matches!(self.relation(own), "nsubj" | "obj" | "advmod");
            self.is_negator(own)
                || passes_on
                    && self.below(own, &["det", "advmod", "cc"]).any(|below| self.is_negator(below))
        };
        // The two words of French's ne … pas are one negation.
        let is_marked = || {
            self.below(word, &["advmod", "aux"]).any(|own| {
                self.has_feature(own, "Polarity=Neg") && !is_among(self.lemma(own), "not n't")
            })
        };
        let count = self.dependents(word).filter(negates).count();
        let is_above = |head| depth < DEEPEST && self.is_negated_in_english(head, depth + 1);
        let is_alternative = || self.below(word, &["cc"]).any(|own| self.lemma(own) == "or");
        let from_above = match (self.first_conjunct(word), self.governor(word)) {
            (Some(first), _) => is_alternative() && is_above(first),
            (_, Some((head, effects))) if effects.not => !is_above(head),
            (_, Some((head, effects))) => effects.reach && is_above(head),
            _ => false,
        };
        (count % 2 == 1 || count == 0 && is_marked()) != from_above
    }

    pub(super) fn english_term(&self, word: usize) -> Cow<'a, str> {
        let is_name = |own| matches!(self.upos(own), "PROPN" | "NUM");
        let is_part = |words: std::ops::RangeInclusive<usize>, own: usize| {
            let is_hyphen = || {
                self.form(own) == "-" && self.head(own).is_some_and(|head| head.abs_diff(own) == 1)
            };
            self.head(own).is_some_and(|head| words.contains(&head) || is_hyphen())
                && match self.label(own) {
                    "compound" | "flat" | "flat:name" | "goeswith" => true,
                    "amod" => {
                        self.upos(word) == "PROPN" && self.form(own).starts_with(char::is_uppercase)
                    }
                    "nummod" => own > word && is_name(word),
                    _ => is_hyphen(),
                }
        };
        let before = (0..word).rev().take(LONGEST_TERM).take_while(|&own| is_part(own..=word, own));
        let after =
            (word + 1..self.len()).take(LONGEST_TERM).take_while(|&own| is_part(word..=own, own));
        let (mut first, mut last) = (before.last().unwrap_or(word), after.last().unwrap_or(word));
        first += usize::from(first < word && self.form(first) == "-");
        last -= usize::from(last > word && self.form(last) == "-");
        let is_whole_name = first < last && is_name(word);
        let term = self.joined(
            first..last + 1,
            (word, if is_whole_name { self.form(word) } else { self.lemma(word) }),
        );
        let particles =
            self.dependents(word).filter(|&own| matches!(self.label(own), "compound:prt" | "prt"));
        particles.fold(term, |term, own| term + " " + self.lemma(own))
    }
}
