//! A sentence's tokens, with the differences between the dictionaries taken away.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use crate::characters::{is_hiragana, is_kanji};
use crate::sentence::{Bunsetsu, Morpheme, Role, Sentence, TagSet};

pub struct Morphemes<'a> {
    pub sentence: Sentence<'a, Bunsetsu>,
    tokens: &'a [Morpheme],
    values: &'a str,
    roles: Vec<Cell<Option<Role>>>,
}

/// `words` has spaces between them.
pub fn is_among(word: &str, words: &str) -> bool {
    let Some(last) = word.bytes().last() else { return false };
    // The last byte tells most words apart.
    memchr::memchr_iter(last, words.as_bytes()).any(|at| {
        let (through, after) = words.as_bytes().split_at(at + 1);
        matches!(after, [] | [b' ', ..])
            && matches!(through.strip_suffix(word.as_bytes()), Some([] | [.., b' ']))
            && !word.contains(' ')
    })
}

fn without_last(text: &str) -> &str {
    text.char_indices().next_back().map_or(text, |(at, _)| &text[..at])
}

impl<'a> Morphemes<'a> {
    pub fn new(sentence: Sentence<'a, Bunsetsu>) -> Self {
        Self {
            sentence,
            tokens: sentence.tokens(),
            values: sentence.batch.values(),
            roles: vec![Cell::new(None); sentence.len()],
        }
    }

    pub fn surface(&self, token: usize) -> Cow<'a, str> {
        (self.sentence.batch.layout.unescape_surface)(self.tokens[token].surface.of(self.values))
    }

    pub fn text(&self, tokens: Range<usize>) -> Cow<'a, str> {
        if tokens.len() == 1 {
            self.surface(tokens.start)
        } else {
            String::from_iter(tokens.map(|token| self.surface(token))).into()
        }
    }

    pub fn pos(&self, token: usize) -> &'a str {
        self.tokens[token].pos.of(self.values)
    }

    pub fn subpos(&self, token: usize) -> &'a str {
        self.tokens[token].subpos.of(self.values)
    }

    pub fn form(&self, token: usize) -> &'a str {
        self.tokens[token].conjugation_form.of(self.values)
    }

    fn conjugation(&self, token: usize) -> &'a str {
        self.tokens[token].conjugation_type.of(self.values)
    }

    #[inline]
    pub fn role(&self, token: usize) -> Role {
        self.roles[token].get().unwrap_or_else(|| self.find_role(token))
    }

    fn find_role(&self, token: usize) -> Role {
        // Most tokens have one of the first tags, and need not have their levels split.
        let role = match (self.pos(token), self.subpos(token)) {
            ("助詞", subpos) if !subpos.starts_with('準') => Role::Particle,
            ("名詞", "普通名詞" | "サ変名詞") => Role::Noun,
            ("動詞", "*") => Role::Verb,
            ("特殊", "句点") => Role::Period,
            ("特殊", "読点") => Role::Comma,
            (pos, subpos) => self.sentence.batch.tag_set.role(pos, subpos, self.conjugation(token)),
        };
        // Dictionaries take marks that they do not know for nouns.
        let is_letter = |c: char| is_hiragana(c) || is_kanji(c) || c.is_alphanumeric();
        let is_mark = role == Role::Noun && !self.surface(token).contains(is_letter);
        let role = if is_mark { Role::Symbol } else { role };
        self.roles[token].set(Some(role));
        role
    }

    /// A bunsetsu's tokens, without the marks and spaces at its ends unless it has nothing else.
    pub fn unit(&self, unit: usize) -> Range<usize> {
        let all = self.sentence.tokens_of(unit);
        let is_word = |&token: &usize| !self.role(token).is_punctuation();
        let (first, last) = (all.clone().find(is_word), all.clone().rfind(is_word));
        first.zip(last).map_or(all, |(first, last)| first..last + 1)
    }

    /// The tokens of the next bunsetsu, if there is one.
    pub fn next_unit(&self, unit: usize) -> Option<Range<usize>> {
        (unit + 1 < self.sentence.units().len()).then(|| self.sentence.tokens_of(unit + 1))
    }

    pub fn is_verb(&self, token: usize) -> bool {
        matches!(self.role(token), Role::Verb | Role::HelperVerb | Role::VerbSuffix)
    }

    pub fn is_negator(&self, token: usize) -> bool {
        let may_negate = matches!(self.pos(token), "助動詞" | "形容詞" | "接尾辞");
        may_negate
            && matches!(
                &*self.lemma(token),
                "ない" | "無い" | "ぬ" | "ん" | "ず" | "まい" | "いけない" | "へん"
            )
    }

    /// The form in which a verb joins a compound, as 走り does.
    pub fn is_joining_verb(&self, token: usize) -> bool {
        self.is_verb(token) && matches!(self.form(token), "基本連用形" | "連用形" | "連用形-一般")
    }

    /// An adjective without its ending, as 高 and 静か are.
    pub fn is_stem(&self, token: usize) -> bool {
        self.pos(token) == "形状詞"
            || self.form(token).starts_with("語幹")
            || self.form(token) == "ガル接続"
    }

    pub fn is_inflected(&self, token: usize) -> bool {
        !matches!(self.conjugation(token), "*" | "")
            && !self.conjugation(token).starts_with(['ナ', 'タ'])
    }

    /// Whether it is a noun of raw text whose lemma is another word, which only the user's words give.
    pub fn has_users_lemma(&self, token: usize) -> bool {
        let own = self.tokens[token];
        own.lemma != own.surface
            && !self.sentence.batch.layout.has_lines()
            && self.role(token) == Role::Noun
            && !matches!(own.lemma.of(self.values), "" | "*")
    }

    /// Its dictionary form, in the spelling of the text. JUMAN's 静かだ is 静か, as in the other dictionaries.
    pub fn lemma(&self, token: usize) -> Cow<'a, str> {
        let (own, conjugation) = (self.tokens[token], self.conjugation(token));
        if self.has_users_lemma(token) {
            return own.lemma.of(self.values).into();
        } else if matches!(conjugation, "*" | "")
            || own.lemma == own.surface && !conjugation.starts_with('ナ')
        {
            return self.surface(token);
        }
        let lemma = (self.sentence.batch.layout.unescape_word)(self.sentence.value(own.lemma));
        match (self.sentence.batch.tag_set, lemma) {
            (TagSet::Unidic, lexeme) if self.pos(token) != "助動詞" => {
                self.respelled(token, lexeme)
            }
            (TagSet::Juman, Cow::Borrowed(lemma))
                if conjugation.starts_with(['ナ', 'タ'])
                    && matches!(self.pos(token), "形容詞" | "接尾辞") =>
            {
                lemma.strip_suffix('だ').unwrap_or(lemma).into()
            }
            (_, lemma) => lemma,
        }
    }

    /// UniDic gives one spelling for all, such as 為る for した. So the written one is made from the surface.
    fn respelled(&self, token: usize, lexeme: Cow<'a, str>) -> Cow<'a, str> {
        let (surface, conjugation, form) =
            (self.surface(token), self.conjugation(token), self.form(token));
        let without = |endings: &[&str]| {
            endings.iter().find_map(|ending| surface.strip_suffix(ending)).unwrap_or(&surface)
        };
        let (stem, ending) = match form.split('-').next().unwrap_or_default() {
            _ if form.ends_with("融合")
                || form.ends_with("撥音便") && !conjugation.starts_with("五段") =>
            {
                return lexeme;
            }
            "終止形" | "連体形" if form.ends_with("一般") => return surface,
            _ if conjugation.starts_with("サ行変格") => {
                return lexeme.replace("為る", "する").into();
            }
            _ if conjugation.starts_with("カ行変格") => {
                (if surface.starts_with('来') { "来" } else { "く" }, "る")
            }
            "語幹" if conjugation == "形容詞" => (&*surface, "い"),
            _ if conjugation == "形容詞" => {
                (without(&["かっ", "けれ", "かろう", "から", "く", "い", "う"]), "い")
            }
            "未然形" | "連用形" if conjugation.contains("一段") => (&*surface, "る"),
            _ if conjugation.contains("一段") => (without(&["よう", "れ", "ろ", "よ"]), "る"),
            kind if conjugation.starts_with("五段") => {
                let lexeme = lexeme.split('-').next().unwrap_or_default();
                let stem = without_last(if kind == "意志推量形" {
                    without(&["う"])
                } else {
                    &surface
                });
                (stem, &lexeme[without_last(lexeme).len()..])
            }
            _ => return lexeme,
        };
        if stem.is_empty() { lexeme.clone() } else { [stem, ending].concat().into() }
    }
}
