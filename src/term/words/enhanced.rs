//! UD's enhanced graph, by rules over the tree (Schuster and Manning 2016).

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::WordTree;
use super::english::SUBJECTS;
use crate::sentence::Argument;
use crate::term::morphemes::is_among;
use crate::term::traits::entries;

/// These keep the graph of a very long sentence from growing with the square of its length.
const MOST_SHARED: usize = 12;
const DEEPEST: usize = 8;
const OBJECTS: [&str; 3] = ["obj", "iobj", "dobj"];

/// Each with the relations that can take it.
static MARKERS: LazyLock<FxHashMap<String, &str>> =
    LazyLock::new(|| entries(include_str!("../tables/english-markers.tsv")).collect());

struct Enhancer<'t, 'a> {
    tree: &'t WordTree<'a>,
    /// For each relative pronoun, the noun that it stands for.
    antecedents: Vec<Option<usize>>,
    has_markers: bool,
    found: Vec<Argument<'a>>,
}

impl<'a> WordTree<'a> {
    pub fn links_as_graph(&self) -> Vec<Argument<'a>> {
        let link = |word| Some(Argument::new(self.head(word)?, self.label(word), word));
        let mut all = Vec::from_iter((0..self.len()).filter_map(link));
        all.retain(|own| crate::sentence::is_argument_label(&own.label));
        all
    }

    pub fn enhanced(&self) -> Vec<Argument<'a>> {
        // UD lists each language's markers, and its validator refuses any other.
        let is_english = |word| {
            is_among(self.xpos(word), "IN TO CC WRB") || is_among(self.form(word), "the and with")
        };
        let has_markers = (0..self.len()).any(is_english);
        let (antecedents, found) = (vec![None; self.len()], Vec::with_capacity(self.len() + 8));
        let mut own = Enhancer { tree: self, antecedents, has_markers, found };
        (0..self.len()).for_each(|word| own.add_relative_clause(word));
        for word in 0..self.len() {
            own.add_link(word);
            own.add_shared_subjects(word);
        }
        let mut all = own.found;
        all.retain(|own| {
            own.unit() != Some(own.predicate) && crate::sentence::is_argument_label(&own.label)
        });
        all.sort_by(|a, b| {
            (a.predicate, a.unit(), &a.label).cmp(&(b.predicate, b.unit(), &b.label))
        });
        all.dedup();
        all
    }

    /// A word, and those that are coordinated with it.
    pub fn conjuncts(&self, word: usize) -> impl Iterator<Item = usize> {
        std::iter::once(word).chain(self.below(word, &["conj"]).take(MOST_SHARED))
    }

    fn is_relative_pronoun(&self, word: usize) -> bool {
        self.has_feature(word, "PronType=Rel")
            || is_among(self.xpos(word), "WDT WP WP$")
            || self.xpos(word) == "WRB"
                && is_among(self.lemma(word), "where when why whereby wherein")
    }

    /// The first one within a clause, but not within another that it holds.
    fn relative_pronoun(&self, word: usize, depth: usize) -> Option<usize> {
        let is_within = |&own: &usize| {
            depth < DEEPEST / 2
                && !matches!(self.relation(own), "acl" | "advcl" | "parataxis" | "relcl")
                && (depth > 0 || self.relation(own) != "conj")
        };
        let mut below = self.dependents(word).filter(is_within);
        Some(word)
            .filter(|&own| self.is_relative_pronoun(own))
            .or_else(|| below.find_map(|own| self.relative_pronoun(own, depth + 1)))
    }
}

impl<'a> Enhancer<'_, 'a> {
    fn add(&mut self, head: usize, label: impl Into<Cow<'a, str>>, word: usize) {
        self.found.push(Argument::new(head, label, self.antecedents[word].unwrap_or(word)));
    }

    /// The word's preposition or conjunction, if a relation can take that.
    fn marker(&self, word: usize, relation: &str) -> Option<String> {
        let tree = self.tree;
        let is_marker = |&own: &usize| match (relation, tree.label(own)) {
            ("conj", label) => label == "cc",
            ("advcl", "advmod") => tree.xpos(own) == "WRB",
            (_, label) => label == "case" || label == "mark",
        };
        let spelled = |own: usize| {
            let whole = [own].into_iter().chain(tree.below(own, &["fixed"]));
            let parts = whole
                .map(|own| if tree.upos(own) == "VERB" { tree.form(own) } else { tree.lemma(own) });
            let name = Vec::from_iter(parts).join("_").to_lowercase();
            let other = [
                ("&", "and"),
                ("/", "slash"),
                ("+", "plus"),
                ("-", "to"),
                ("–", "to"),
                ("@", "at"),
                ("vs.", "versus"),
                ("v.", "versus"),
                ("vs", "versus"),
            ];
            other.iter().find(|own| own.0 == name).map_or(name, |own| own.1.into())
        };
        let is_allowed =
            |name: &String| MARKERS.get(name).is_some_and(|own| is_among(relation, own));
        tree.dependents(word).filter(is_marker).map(spelled).filter(is_allowed).last()
    }

    /// The label of a word's link, with the marker of the first of some words that has one.
    fn label_of(&self, word: usize, mut marked: impl Iterator<Item = usize>) -> Cow<'a, str> {
        let label = self.tree.label(word);
        let may_have =
            self.has_markers && matches!(label, "nmod" | "obl" | "acl" | "advcl" | "conj");
        match may_have.then(|| marked.find_map(|own| self.marker(own, label))).flatten() {
            Some(marker) => format!("{label}:{marker}").into(),
            None => label.into(),
        }
    }

    /// Adds a word's own link, and if it is a conjunct, that of the first conjunct.
    fn add_link(&mut self, word: usize) {
        let tree = self.tree;
        let Some(head) = tree.head(word) else { return };
        if let Some(noun) = self.antecedents[word] {
            self.found.push(Argument::new(noun, "ref", word));
        }
        if tree.relation(word) != "conj" {
            let label = self.label_of(word, [word].into_iter());
            let is_adverb = self.antecedents[word].is_some() && label == "advmod";
            return self.add(head, if is_adverb { "obl".into() } else { label }, word);
        }
        let later = (word..tree.len())
            .take(20 * MOST_SHARED)
            .filter(|&own| tree.head(own) == Some(head) && tree.label(own) == "conj");
        self.add(head, self.label_of(word, later), word);
        let mut firsts = std::iter::successors(Some(head), |&own| tree.head(own)).take(DEEPEST);
        let first = firsts.find(|&own| tree.relation(own) != "conj");
        if let Some((first, above)) = first.and_then(|own| Some((own, tree.head(own)?)))
            && !matches!(
                tree.relation(first),
                "parataxis"
                    | "discourse"
                    | "punct"
                    | "cc"
                    | "reparandum"
                    | "list"
                    | "dep"
                    | "orphan"
                    | "fixed"
                    | "flat"
                    | "goeswith"
            )
        {
            self.add(above, self.label_of(first, [word, first].into_iter()), word);
        }
    }

    fn add_relative_clause(&mut self, first: usize) {
        let tree = self.tree;
        let Some(noun) = tree.head(first) else { return };
        if tree.is_japanese() {
            let is_noun = !is_among(
                tree.lemma(noun),
                "こと 事 ため 為 とき 時 後 前 際 場合 ところ よう 必要 予定 はず わけ つもり まま 方 うち 間 頃 理由",
            );
            let has_gap = tree.label(first) == "acl"
                && is_noun
                && !tree.has(first, &["nsubj", "mark"])
                && tree.upos(first) != "NOUN";
            return self.found.extend(has_gap.then(|| Argument::new(first, "nsubj", noun)));
        }
        for clause in tree.conjuncts(first).filter(|_| tree.label(first).ends_with("relcl")) {
            match tree.relative_pronoun(clause, 0) {
                Some(pronoun) if pronoun == clause => {}
                Some(pronoun) => self.antecedents[pronoun] = Some(noun),
                None if clause == first && tree.relation(first) != "advcl" => {
                    self.add_gap(clause, noun)
                }
                None => {}
            }
        }
    }

    /// Finds the place of a noun in its clause that has no pronoun, as in "the book I want to read".
    fn add_gap(&mut self, clause: usize, noun: usize) {
        let tree = self.tree;
        let inner = std::iter::successors(Some(clause), |&own| {
            tree.below(own, &["xcomp"]).find(|&own| tree.upos(own) == "VERB")
        });
        let verb = inner.take(DEEPEST).last().unwrap_or(clause);
        let is_stranded = tree.below(verb, &["obl"]).any(|own| tree.upos(own) == "ADP");
        let is_circumstance =
            is_among(tree.lemma(noun), "time way reason day place year moment night");
        if tree.upos(verb) == "VERB" && tree.has(clause, &SUBJECTS) {
            let is_object = !is_stranded
                && !is_circumstance
                && !tree.has(verb, &["obj", "dobj", "ccomp"])
                && !tree.is_passive(verb);
            self.add(verb, if is_object { "obj" } else { "obl" }, noun);
        }
    }

    /// A predicate's subject, with whether it has that only through an infinitive.
    fn subject(&self, word: usize, depth: usize) -> Option<(usize, bool)> {
        let tree = self.tree;
        let own =
            tree.below(word, &SUBJECTS).filter(|&own| !tree.label(own).ends_with("outer")).last();
        if own.is_some() || depth > DEEPEST || tree.has(word, &["expl"]) {
            return own.map(|own| (own, false));
        }
        let head = tree.head(word)?;
        match tree.relation(word) {
            "conj" if !tree.has_feature(word, "Mood=Imp") || tree.has(head, &["aux"]) => {
                self.subject(head, depth + 1)
            }
            "xcomp" => {
                let object =
                    tree.below(head, &OBJECTS).last().filter(|_| tree.lemma(head) != "promise");
                Some((object.or_else(|| Some(self.subject(head, depth + 1)?.0))?, true))
            }
            _ => None,
        }
    }

    /// Japanese leaves out a subject that an earlier clause has, or that is the topic.
    fn japanese_subject(&self, word: usize, depth: usize) -> Option<usize> {
        let tree = self.tree;
        let is_joined = |own: usize| {
            tree.label(own) == "advcl"
                && tree
                    .below(own, &["mark", "case"])
                    .all(|mark| is_among(tree.form(mark), "て で し ながら つつ"))
        };
        let own = |word| tree.below(word, &["nsubj"]).next();
        let of_head = || {
            let head = tree.head(word).filter(|_| is_joined(word) && depth < DEEPEST)?;
            self.japanese_subject(head, depth + 1).filter(|&subject| subject < word)
        };
        let of_earlier = || {
            tree.dependents(word)
                .filter(|&own| is_joined(own) && tree.upos(own) == tree.upos(word))
                .filter_map(own)
                .last()
        };
        own(word).or_else(of_head).or_else(of_earlier)
    }

    fn add_shared_subjects(&mut self, word: usize) {
        let tree = self.tree;
        if tree.has(word, &SUBJECTS) {
            return;
        } else if tree.is_japanese() {
            let is_predicate =
                matches!(tree.upos(word), "VERB" | "ADJ") || tree.has(word, &["cop"]);
            let is_clause = is_predicate && matches!(tree.label(word), "advcl" | "root" | "ccomp");
            let subject = is_clause.then(|| self.japanese_subject(word, 0)).flatten();
            return self.found.extend(subject.map(|own| Argument::new(word, "nsubj", own)));
        }
        let Some((subject, is_controlled)) = self.subject(word, 0) else { return };
        let label = match (tree.relation(subject) == "csubj", is_controlled, tree.is_passive(word))
        {
            (false, true, _) => "nsubj:xsubj",
            (true, true, _) => "csubj:xsubj",
            (false, false, true) if tree.label(subject).contains(':') || self.has_markers => {
                "nsubj:pass"
            }
            (false, false, _) => "nsubj",
            (true, false, _) => "csubj",
        };
        tree.conjuncts(subject).for_each(|own| self.add(word, label, own));
    }
}
