//! What is said of a predicate besides its lemma, and the tables in which expressions say that.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Voice {
    Passive,
    Causative,
    Potential,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modality {
    Wish,
    Request,
    Obligation,
    Intention,
    Condition,
    Question,
    Conjecture,
    Hearsay,
}

pub const VOICES: [&str; 3] = ["passive", "causative", "potential"];
pub const TENSES: [&str; 1] = ["past"];
pub const MODALITIES: [&str; 8] = [
    "wish",
    "request",
    "obligation",
    "intention",
    "condition",
    "question",
    "conjecture",
    "hearsay",
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Traits {
    pub voice: Option<Voice>,
    pub is_past: bool,
    pub modality: Option<Modality>,
    /// Its subject has it done by another, as in 書いてもらう.
    pub is_favour: bool,
    /// A later predicate negates it, as in 高いとは思わない.
    pub is_negated_above: bool,
    /// The last of the later units that only say such things of it, or else 0.
    pub last_helper: usize,
}

impl Traits {
    /// The features `voice`, `tense` and `modality`.
    pub fn named(self) -> [(&'static str, Option<&'static str>); 3] {
        [
            ("voice", self.voice.map(|own| VOICES[own as usize])),
            ("tense", self.is_past.then_some(TENSES[0])),
            ("modality", self.modality.map(|own| MODALITIES[own as usize])),
        ]
    }
}

/// What an expression says. The top of each table explains the words for these.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub voice: Option<Voice>,
    pub modality: Option<Modality>,
    pub past: bool,
    pub favour: bool,
    pub not: bool,
    pub reach: bool,
    pub free: bool,
    pub stop: bool,
}

impl Effects {
    fn add(mut self, word: &str) -> Self {
        use {Modality::*, Voice::*};
        let modalities =
            [Wish, Request, Obligation, Intention, Condition, Question, Conjecture, Hearsay];
        let place = |names: &[&str]| names.iter().position(|&name| name == word);
        match (word, place(&VOICES), place(&MODALITIES)) {
            (_, Some(at), _) => self.voice = Some([Passive, Causative, Potential][at]),
            (_, _, Some(at)) => self.modality = Some(modalities[at]),
            ("past", ..) => self.past = true,
            ("favour", ..) => self.favour = true,
            ("not", ..) => self.not = true,
            ("reach", ..) => self.reach = true,
            ("free", ..) => self.free = true,
            ("stop", ..) => self.stop = true,
            _ => assert_eq!(word, "-", "a built-in table has an unknown effect"),
        }
        self
    }
}

/// Each way to choose among the alternatives in brackets, as in `(a|b|)c`.
fn expanded(pattern: &str) -> Vec<String> {
    let Some((start, (choices, rest))) =
        pattern.split_once('(').and_then(|own| Some((own.0, own.1.split_once(')')?)))
    else {
        return vec![pattern.into()];
    };
    let ends = expanded(rest);
    let whole = |choice| ends.iter().map(move |end| [start, choice, end].concat());
    choices.split('|').flat_map(whole).collect()
}

/// A line of a table has some words, a tab, and patterns between spaces. Gives each expression with its words.
pub fn entries(table: &'static str) -> impl Iterator<Item = (String, &'static str)> {
    let lines = table
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once('\t'));
    lines.flat_map(|(words, patterns)| {
        patterns.split(' ').flat_map(expanded).map(move |own| (own, words))
    })
}

pub fn effects_of(words: &str) -> Effects {
    words.split(' ').fold(Effects::default(), Effects::add)
}
