//! The words that carry a bunsetsu's meaning, and the lemma that they make.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfkc_quick};

use super::expressions::is_particle;
use super::morphemes::{Morphemes, is_among};
use super::normal::{normal_form, normal_stem};
use crate::characters::{is_hiragana, is_plain_letter};
use crate::sentence::Role;

pub const PARTS_OF_SPEECH: [&str; 9] =
    ["名詞", "代名詞", "動詞", "形容詞", "副詞", "連体詞", "接続詞", "感動詞", "その他"];

const PRONOUNS: [&str; 16] = [
    "私",
    "わたし",
    "わたくし",
    "僕",
    "ぼく",
    "俺",
    "おれ",
    "あなた",
    "彼",
    "彼女",
    "我々",
    "誰",
    "だれ",
    "何",
    "なに",
    "なん",
];
/// These make a verb of a noun. All but the first are polite or potential.
pub const LIGHT_VERBS: &str = "する できる 出来る いたす 致す なさる いただく 頂く いただける 頂ける くださる 下さる 申し上げる 願う 願える";
/// After a verb or an adjective, these add nothing that a person would count apart.
const AUXILIARY_VERBS: &str =
    "すぎる 過ぎる がる やがる うる 得る える ます れる られる せる させる";
/// These change what is said, as in 分かりにくい.
const KEPT_SUFFIXES: &str = "にくい 難い やすい 易い づらい 辛い がたい 的 っぽい ぽい くさい 臭い";
/// After お these are words of their own, and no polite forms of a verb.
const FIXED_NOUNS: &str = "願い すすめ 勧め 薦め 参り 祝い しゃべり 出かけ まかせ";
/// Polite verbs that stand for plain ones.
const PLAIN_VERBS: [(&str, &str); 8] = [
    ("ございます", "ある"),
    ("ござる", "ある"),
    ("ない", "ある"),
    ("無い", "ある"),
    ("おる", "いる"),
    ("いたす", "する"),
    ("致す", "する"),
    ("なさる", "する"),
];

/// The only words here whose lemma has a kanji that they lack.
pub const POLITE_SEEING: ([&str; 2], &str) = (["ご覧", "御覧"], "見る");

/// How the last of the words is written in the lemma.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    DictionaryForm,
    /// It is a noun that was tagged as a verb, as in おすすめです.
    AsWritten,
    Suru,
    /// It is a verb that was tagged as a noun, as in お読みになる.
    VerbOfNoun,
    /// It is ない or ありません after a noun, as in 問題ない.
    Nai,
    Plain(&'static str),
}

#[derive(Clone)]
pub struct Content {
    pub tokens: Range<usize>,
    pub pos: &'static str,
    ending: Ending,
    /// Where its auxiliaries and particles start.
    pub tail: usize,
    pub is_particle: bool,
}

/// The verb whose noun this is: 待つ for 待ち, and 届ける for 届け.
fn verb_of_noun(noun: &str) -> Option<String> {
    let (at, last) = noun.char_indices().next_back().filter(|&(at, _)| at > 0)?;
    let godan = "いきぎしちびみり"
        .chars()
        .zip("うくぐすつぶむる".chars())
        .find(|pair| pair.0 == last)
        .map(|pair| pair.1);
    match godan {
        _ if "えけげせてねべめれ".contains(last)
            || is_among(noun, "借り 降り 起き 感じ 信じ 用い") =>
        {
            Some(format!("{noun}る"))
        }
        godan => godan.map(|ending| format!("{}{ending}", &noun[..at])),
    }
}

/// Whether a word is one with those before it.
fn joins(words: &Morphemes<'_>, token: usize, end: usize) -> bool {
    use Role::*;
    let (before, own) = (words.role(token - 1), words.role(token));
    let follows_noun = matches!(before, Noun | NounSuffix | Symbol | FormalNoun);
    let is_open = || follows_noun || words.is_stem(token - 1) || words.is_joining_verb(token - 1);
    match own {
        _ if before == Prefix => own <= Prefix || own == NounSuffix,
        Noun | Prefix | NounSuffix => is_open() && words.subpos(token) != "副詞的名詞",
        Adjective => is_open() && !matches!(&*words.lemma(token), "ない" | "無い"),
        Symbol | OpenBracket | CloseBracket => {
            let is_noun = |token| matches!(words.role(token), Noun | NounSuffix);
            own == Symbol
                && follows_noun
                && (token + 1..end).find(|&next| words.role(next) != Symbol).is_some_and(is_noun)
        }
        AdjectiveSuffix => is_open() && is_among(&words.lemma(token), KEPT_SUFFIXES),
        Verb | HelperVerb | VerbSuffix if is_open() => {
            let lemma = words.lemma(token);
            let is_compound = words.is_joining_verb(token - 1)
                || (own != VerbSuffix && !is_among(&lemma, "ある ござる ございます いる なる"));
            // Only the other dictionaries have て as a token. JUMAN's helpers follow a form that has it.
            is_compound
                && !is_among(&lemma, LIGHT_VERBS)
                && !is_among(&lemma, AUXILIARY_VERBS)
                && !is_among(&lemma, "てる でる ちゃう じゃう とく どく てく たい")
        }
        _ => false,
    }
}

fn pos_of(words: &Morphemes<'_>, tokens: &Range<usize>, next: Option<usize>) -> &'static str {
    let last = tokens.end - 1;
    let is_before = |role| next.is_some_and(|next| words.role(next) == role);
    let has_case = || {
        is_before(Role::Particle)
            && next.is_some_and(|next| is_among(&words.surface(next), "が を の は も から へ"))
    };
    match (words.role(last), words.pos(last), words.subpos(last)) {
        (_, "感動詞" | "フィラー", _) => "感動詞",
        (Role::Verb | Role::HelperVerb | Role::VerbSuffix, ..) => "動詞",
        (Role::Adjective | Role::AdjectiveSuffix, ..) if words.is_stem(last) && has_case() => {
            "名詞"
        }
        (Role::Adjective | Role::AdjectiveSuffix, ..) => "形容詞",
        (Role::Noun, _, subpos) if subpos.starts_with("形容動詞語幹") && !has_case() => {
            "形容詞"
        }
        (Role::Noun, _, subpos)
            if subpos.contains("形状詞可能") && (is_before(Role::Copula) || next.is_none()) =>
        {
            "形容詞"
        }
        (Role::Noun, pos, subpos)
            if tokens.len() == 1
                && (pos == "指示詞" || pos == "代名詞" || subpos.starts_with("代名詞")) =>
        {
            "代名詞"
        }
        (Role::Noun | Role::NounSuffix, ..)
            if PRONOUNS.contains(&&*words.surface(tokens.start))
                && (tokens.len() == 1 || is_plural(&words.surface(last))) =>
        {
            "代名詞"
        }
        (Role::Noun | Role::FormalNoun | Role::NounSuffix | Role::Prefix, ..) => "名詞",
        (Role::Adverb, ..) => "副詞",
        (Role::Adnominal, ..) => "連体詞",
        (Role::Conjunction, ..) => "接続詞",
        _ => "その他",
    }
}

fn is_plural(suffix: &str) -> bool {
    matches!(suffix, "たち" | "達" | "ら")
}

fn is_honorific(prefix: &str) -> bool {
    matches!(prefix, "お" | "ご" | "御")
}

impl Content {
    pub fn of(words: &Morphemes<'_>, unit: usize) -> Self {
        let all = words.unit(unit);
        let start =
            all.clone().find(|&token| words.role(token) <= Role::Prefix).unwrap_or(all.start);
        let end =
            (start + 1..all.end).find(|&token| !joins(words, token, all.end)).unwrap_or(all.end);
        let next = (end..all.end).find(|&token| words.role(token) != Role::CloseBracket);
        let tokens = start..end;
        let mut content = Self {
            pos: pos_of(words, &tokens, next),
            tokens,
            ending: Ending::DictionaryForm,
            tail: end,
            is_particle: false,
        };
        if content.tokens.len() == 1
            && matches!(words.pos(start), "動詞" | "形容詞" | "助動詞" | "接尾辞")
        {
            let lemma = words.lemma(start);
            if let Some((_, plain)) = PLAIN_VERBS.iter().find(|(polite, _)| *polite == lemma) {
                // A lone ない is itself the negation of ある.
                (content.ending, content.pos, content.tail) = (Ending::Plain(plain), "動詞", start);
            }
        }
        if let Some(next) = next.filter(|_| content.ending == Ending::DictionaryForm) {
            content.take_light_verb(words, unit, next..all.end);
        }
        // The bunsetsu before it ends just there, unless a mark stands between the two.
        if content.pos == "動詞"
            && unit > 0
            && words.role(words.sentence.tokens_of(unit).start - 1) == Role::Particle
        {
            let before = words.sentence.tokens_of(unit - 1);
            let before = words.text(before.start.max(before.end.saturating_sub(2))..before.end);
            let is_last = words.next_unit(unit).is_none();
            content.is_particle = !is_last && is_particle(&before, &words.text(all));
            content.pos = if content.is_particle { "その他" } else { "動詞" };
        }
        content
    }

    /// The word with which its endings start, if it is a predicate.
    pub fn inflected_word(&self, words: &Morphemes<'_>, unit: usize) -> Option<usize> {
        let (last, end) = (self.tokens.end - 1, words.sentence.tokens_of(unit).end);
        let next = (last + 1..end).find(|&token| words.role(token) != Role::CloseBracket);
        let is_light = |&next: &usize| {
            (!words.is_verb(last) || words.is_joining_verb(last))
                && is_among(&words.lemma(next), LIGHT_VERBS)
        };
        match self.pos {
            "動詞" => Some(next.filter(is_light).unwrap_or(last)),
            "形容詞" => Some(last),
            "名詞" | "代名詞" => next
                .filter(|&own| matches!(words.role(own), Role::Copula | Role::Auxiliary))
                .map(|_| last),
            _ => None,
        }
    }

    /// Deals with 開発する, お待ちする, ご利用になる and 問題ない.
    fn take_light_verb(&mut self, words: &Morphemes<'_>, unit: usize, rest: Range<usize>) {
        let (Range { start, end }, next) = (self.tokens.clone(), rest.start);
        let has_prefix = self.tokens.len() > 1 && is_honorific(&words.surface(start));
        let is_polite = has_prefix
            || (matches!(self.pos, "名詞") && words.surface(start).starts_with(['お', 'ご']));
        if !is_polite && self.pos != "動詞" && words.role(next) == Role::Particle {
            return;
        }
        let becomes = || {
            let verb = if rest.len() > 1 {
                Some(next + 1)
            } else {
                words.next_unit(unit).map(|tokens| tokens.start)
            };
            words.surface(next) == "に"
                && verb.is_some_and(|verb| is_among(&words.lemma(verb), "なる なれる"))
        };
        let is_light = words.is_verb(next) && is_among(&words.lemma(next), LIGHT_VERBS);
        let is_fixed = words.surface(start).starts_with('お')
            && is_among(words.text(start..end).trim_start_matches('お'), FIXED_NOUNS);
        if self.pos == "動詞" {
            let is_noun = words.is_joining_verb(end - 1)
                && match words.role(next) {
                    Role::Copula => is_fixed || !has_prefix,
                    Role::Particle => is_among(&words.surface(next), "の が を 等 など"),
                    _ => false,
                };
            if has_prefix && is_fixed && is_light {
                self.ending = Ending::Suru;
            } else if is_noun {
                (self.ending, self.pos) = (Ending::AsWritten, "名詞");
            } else {
                self.tokens.start += usize::from(has_prefix);
            }
        } else if is_light || (is_polite && self.pos == "名詞" && becomes()) {
            let noun = words.text(start + usize::from(has_prefix)..end);
            let is_humble = noun.starts_with('お') || (has_prefix && words.surface(start) != "ご");
            self.ending = match &*words.text(start..end) {
                own if POLITE_SEEING.0.contains(&own) => Ending::Plain(POLITE_SEEING.1),
                _ if is_humble
                    && !is_fixed
                    && verb_of_noun(&noun).is_some()
                    && noun.contains(|c| c >= '一') =>
                {
                    Ending::VerbOfNoun
                }
                _ if !is_light
                    && (!words.subpos(end - 1).contains("サ変")
                        || is_among(&noun, "世話 お世話")) =>
                {
                    return;
                }
                // 高くする and きれいにする say what a thing is made.
                _ if self.pos == "形容詞"
                    && !words.is_stem(end - 1)
                    && words.role(end - 1) != Role::Noun =>
                {
                    return;
                }
                _ if self.pos == "形容詞" && words.lemma(next) != "する" => return,
                // お電話 is a kind of 電話, but おみやげください asks for a thing.
                _ if !is_polite
                    && !words.subpos(end - 1).contains("サ変")
                    && !is_among(&words.lemma(next), "する できる 出来る いたす 致す") =>
                {
                    return;
                }
                _ => Ending::Suru,
            };
            self.tokens.start += usize::from(has_prefix && !is_fixed);
            self.pos = "動詞";
        } else if self.pos == "名詞"
            && is_among(&words.text(start..end), "問題 申し訳 仕方 間違い 違い しょう")
        {
            let ending = words.text(rest.clone());
            if let Some(negator) = rest.clone().find(|&token| words.is_negator(token))
                && ["な", "無", "あり", "ござい"].iter().any(|start| ending.starts_with(start))
            {
                (self.ending, self.pos, self.tail) = (Ending::Nai, "形容詞", negator + 1);
            }
        }
    }

    /// The lemma, with `spell` applied to each word.
    fn spelled<'a>(
        &self,
        words: &Morphemes<'a>,
        tokens: Range<usize>,
        spell: impl Fn(usize, Cow<'a, str>) -> Cow<'a, str>,
    ) -> Cow<'a, str> {
        let last = tokens.end - 1;
        let word = |token| match self.ending {
            Ending::DictionaryForm if token == last => spell(token, words.lemma(token)),
            _ if words.has_users_lemma(token) => spell(token, words.lemma(token)),
            _ => spell(token, words.surface(token)),
        };
        let text = || {
            if tokens.len() == 1 {
                word(last)
            } else {
                String::from_iter(tokens.clone().map(word)).into()
            }
        };
        match self.ending {
            Ending::DictionaryForm | Ending::AsWritten => text(),
            Ending::Suru => text() + "する",
            Ending::Nai => text() + "ない",
            Ending::VerbOfNoun => {
                let noun = words.text(self.tokens.clone());
                verb_of_noun(noun.trim_start_matches('お')).map_or(noun, Cow::Owned)
            }
            Ending::Plain(verb) => verb.into(),
        }
    }

    pub fn lemma<'a>(&self, words: &Morphemes<'a>) -> Cow<'a, str> {
        self.spelled(words, self.tokens.clone(), |_, word| word)
    }

    pub fn norm<'a>(&self, words: &Morphemes<'a>) -> Cow<'a, str> {
        let mut tokens = self.tokens.clone();
        if tokens.len() > 1 && is_plural(&words.surface(tokens.end - 1)) {
            tokens.end -= 1;
        }
        let is_word = |token| words.surface(token).chars().nth(1).is_some();
        if tokens.len() > 1
            && self.ending == Ending::DictionaryForm
            && is_honorific(&words.surface(tokens.start))
            && is_word(tokens.start + 1)
        {
            tokens.start += 1;
        }
        let narrow = |word: Cow<'a, str>| {
            let is_plain = word.chars().all(is_plain_letter)
                || is_nfkc_quick(word.chars()) == IsNormalized::Yes;
            if is_plain { word } else { word.nfkc().collect() }
        };
        let norm = self.spelled(words, tokens, |token, word| {
            let word = narrow(word);
            let class = match (words.role(token), words.pos(token)) {
                _ if ["人名", "地名", "組織名", "固有名詞"]
                    .iter()
                    .any(|name| words.subpos(token).starts_with(name)) =>
                {
                    return word;
                }
                (_, "感動詞") => b'i',
                (Role::Noun, _) if self.pos == "形容詞" && token + 1 == self.tokens.end => b'a',
                // A piece of a compound that is so short could be a piece of anything.
                (Role::Noun, _)
                    if self.tokens.len() > 1
                        && word.len() <= 6
                        && word.chars().all(is_hiragana) =>
                {
                    return word;
                }
                (Role::Noun, _) => b'n',
                (Role::Verb | Role::HelperVerb, _) if token + 1 < self.tokens.end => {
                    return normal_stem(word, &words.lemma(token));
                }
                (Role::Verb | Role::HelperVerb, _) => b'v',
                (Role::Adjective, _) => b'a',
                (Role::Adverb, _) => b'r',
                (Role::Conjunction, _) => b'c',
                _ => return word,
            };
            normal_form(&word, class).map_or(word, Cow::Borrowed)
        });
        match self.ending {
            Ending::VerbOfNoun => normal_form(&norm, b'v').map_or(norm, Cow::Borrowed),
            _ => norm,
        }
    }
}
