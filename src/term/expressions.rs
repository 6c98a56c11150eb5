//! Reads what follows a Japanese predicate's stem, one expression after another. It sees only the text,
//! so every dictionary's tokens and the words of UD give the same result.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::traits::{Effects, Modality, Traits, Voice, effects_of, entries};

/// How many later phrases an ending can run into.
pub const MOST_HELPERS: usize = 4;

/// Each expression has the ending of its dictionary form, if it is inflected. Each start of one is a key too.
type Endings = FxHashMap<String, Vec<(String, Effects)>>;

static ENDINGS: LazyLock<Endings> = LazyLock::new(|| {
    let mut all = Endings::default();
    for (expression, words) in entries(include_str!("tables/japanese-endings.tsv")) {
        let (stem, ending) = expression.split_once('.').unwrap_or((&expression, ""));
        stem.char_indices()
            .skip(1)
            .for_each(|(at, _)| _ = all.entry(stem[..at].into()).or_default());
        let own = all.entry(stem.into()).or_default();
        own.insert(
            if ending.is_empty() { own.len() } else { 0 },
            (ending.into(), effects_of(words)),
        );
    }
    all
});

static LEMMAS: LazyLock<FxHashMap<String, Effects>> = LazyLock::new(|| {
    let all = entries(include_str!("tables/japanese-lemmas.tsv"));
    all.map(|(lemma, words)| (lemma, effects_of(words))).collect()
});

static PARTICLES: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
    entries(include_str!("tables/japanese-particles.tsv")).map(|own| own.0).collect()
});

/// Whether a verb only works as a particle. Takes the text of the phrase before it, and its own.
pub fn is_particle(before: &str, own: &str) -> bool {
    const LONGEST: usize = 5;
    let own = own.trim_end_matches(|c: char| !c.is_alphanumeric());
    let own = own.strip_suffix(['は', 'も', 'の']).unwrap_or(own);
    before.ends_with(['に', 'を', 'と'])
        && before
            .char_indices()
            .rev()
            .take(LONGEST)
            .any(|(at, _)| PARTICLES.contains(&[&before[at..], own].concat()))
}

/// The kana in which the verbs of each row end: in the dictionary, before ない, ます, ば and う, and before た.
const ROWS: [[char; 6]; 9] = [
    ['う', 'わ', 'い', 'え', 'お', 'っ'],
    ['く', 'か', 'き', 'け', 'こ', 'い'],
    ['ぐ', 'が', 'ぎ', 'げ', 'ご', 'い'],
    ['す', 'さ', 'し', 'せ', 'そ', 'し'],
    ['つ', 'た', 'ち', 'て', 'と', 'っ'],
    ['ぬ', 'な', 'に', 'ね', 'の', 'ん'],
    ['ぶ', 'ば', 'び', 'べ', 'ぼ', 'ん'],
    ['む', 'ま', 'み', 'め', 'も', 'ん'],
    ['る', 'ら', 'り', 'れ', 'ろ', 'っ'],
];

/// How to rewrite what follows a stem, so that it is what would follow that of 食べる: how many letters
/// go, and what comes. `None` if no word with that `ending` goes on so.
fn regular(ending: &str, rest: &str) -> Option<(usize, &'static str)> {
    let mut letters = rest.chars();
    let (first, second) = (letters.next().unwrap_or(' '), letters.next().unwrap_or(' '));
    let row = match (ending, first, second) {
        ("", ..)
        | ("い", 'い' | 'く', _)
        | ("い", 'か', 'っ')
        | ("い", 'け', 'れ')
        | ("い", 'そ', 'う') => return Some((0, "")),
        ("い", 'さ', 'そ') => return Some((1, "")),
        ("する", 'す', 'る' | 'れ')
        | ("する", 'せ', 'ず' | 'ざ' | 'ね' | 'ぬ')
        | ("くる", 'く' | 'き' | 'こ', _)
        | ("く", 'っ', _) => return Some((1, "")),
        ("する", 'せ', 'よ') => return Some((2, "ろ")),
        ("する", ..) => &ROWS[3],
        _ => ROWS.iter().find(|row| ending.strip_prefix(row[0]) == Some(""))?,
    };
    Some(match (row.iter().position(|&own| own == first), second) {
        (Some(0), _) => (1, "る"),
        (Some(1), 'れ') => (1, "ら"),
        (Some(1), 'せ') => (1, "さ"),
        (Some(2 | 5), 'だ') if "ぐぬぶむ".contains(ending) => (2, "た"),
        (Some(2 | 5), 'で') if "ぐぬぶむ".contains(ending) => (2, "て"),
        (Some(1 | 2 | 5), _) => (1, ""),
        (Some(3), 'ば') => (1, "れ"),
        (Some(3), 'る' | 'ま' | 'な' | 'た' | 'て' | 'そ' | 'れ' | 'ず') => (1, "え"),
        (Some(4), 'う') => (1, "よ"),
        (Some(_), _) => (1, "ろ"),
        (None, _) => (ending == "る").then_some((0, ""))?,
    })
}

/// The text from a predicate's last word on.
#[derive(Default)]
pub struct Tail {
    pub text: String,
    /// Where each later phrase starts in it, and its unit.
    pub phrases: Vec<(usize, usize)>,
}

#[derive(Default)]
struct Reading {
    traits: Traits,
    /// Whether negation comes down from here on, and whether tense does not.
    is_reached: bool,
    is_quoted: bool,
}

impl Reading {
    fn add(&mut self, effects: Effects, is_beyond: bool) {
        use Modality::*;
        let own = &mut self.traits;
        own.is_past |= effects.past && !self.is_quoted;
        own.is_negated_above ^= effects.not && (self.is_reached || effects.reach) && is_beyond;
        if !self.is_quoted && own.modality.is_none() {
            own.is_favour |= effects.favour;
            // The first decides who acts, unless it is a cause that someone suffers.
            own.voice = match (own.voice, effects.voice) {
                (Some(Voice::Causative), Some(Voice::Passive)) => None,
                (first, next) => first.or(next),
            };
        }
        own.modality = match (own.modality, effects.modality) {
            (None | Some(Conjecture), Some(Question | Wish | Condition))
                if own.is_favour && own.voice == Some(Voice::Potential) =>
            {
                Some(Request)
            }
            (Some(Request), Some(Question)) | (Some(_), Some(Conjecture)) | (_, None) => {
                own.modality
            }
            (_, later) => later,
        };
        self.is_reached |= effects.reach;
        self.is_quoted |= effects.reach && effects.modality.is_some();
    }
}

impl Tail {
    /// Replaces some letters at a place. The later phrases keep their distances from the end.
    fn rewrite(&mut self, at: usize, (count, new): (usize, &str)) {
        let old: usize = self.text[at..].chars().take(count).map(char::len_utf8).sum();
        self.text.replace_range(at..at + old, new);
    }

    /// The longest expression at a place: where it ends, how what follows is rewritten, and what it says.
    fn longest(
        &self,
        at: usize,
        needs_free: bool,
    ) -> Option<(usize, (usize, &'static str), Effects)> {
        let (rest, mut found) = (&self.text[at..], None);
        for end in rest.char_indices().map(|(start, c)| start + c.len_utf8()) {
            let Some(own) = ENDINGS.get(&rest[..end]) else { break };
            let mut own = own.iter().filter(|own| own.1.free || !needs_free);
            found = own
                .find_map(|(ending, effects)| {
                    Some((at + end, regular(ending, &rest[end..])?, *effects))
                })
                .or(found);
        }
        found
    }

    /// `lemma` is that of its first word, and `term` that of the whole predicate.
    pub fn read(mut self, lemma: &str, term: &str, is_inflected: bool) -> Traits {
        let mut reading = Reading::default();
        let own = [term, lemma].into_iter().find_map(|own| LEMMAS.get(own));
        own.inspect(|&&effects| reading.add(effects, false));
        let last = lemma.char_indices().next_back().map_or(0, |own| own.0);
        let stem = match () {
            () if !is_inflected => lemma,
            () if lemma == "くる" => "",
            // JUMAN makes one verb of this and its polite ending.
            () if lemma == "ございます" => "ござい",
            () => lemma.strip_suffix("する").unwrap_or(&lemma[..last]),
        };
        let shared = stem.chars().zip(self.text.chars()).take_while(|(a, b)| a == b);
        let mut at: usize = shared.map(|own| own.0.len_utf8()).sum();
        self.phrases.iter_mut().for_each(|own| own.0 = self.text.len() - own.0);
        self.rewrite(at, regular(&lemma[stem.len()..], &self.text[at..]).unwrap_or_default());
        let starts_phrase = |own: &Self, at: usize| {
            own.phrases.iter().any(|phrase| phrase.0 == own.text.len() - at)
        };
        while let Some((end, change, effects)) = self.longest(at, starts_phrase(&self, at)) {
            let left = self.text.len() - end;
            // The stem of する is empty, so only its ending may have reached the next phrase.
            let entered =
                self.phrases.iter().rfind(|own| own.0 > left || own.0 == left && change.0 > 0);
            reading.traits.last_helper = entered.map_or(0, |own| own.1);
            reading.add(effects, entered.is_some());
            self.rewrite(end, change);
            at = end;
            if effects.stop {
                break;
            }
        }
        let is_asked =
            matches!(reading.traits.modality, Some(Modality::Question | Modality::Request));
        reading.traits.is_negated_above &= !is_asked;
        if reading.traits.modality == Some(Modality::Request) {
            reading.traits.voice.take_if(|own| *own == Voice::Potential);
        }
        reading.traits
    }
}
