//! What follows a bunsetsu's content words: its particles, and whether they negate it.

use std::borrow::Cow;

use super::content::Content;
use super::morphemes::{Morphemes, is_among};
use crate::sentence::Role;

/// What stands before a negative that is only part of an idiom, once any ませ is taken off.
const IDIOMS: [&str; 22] = [
    "かもしれ",
    "かも知れ",
    "かもわから",
    "に違い",
    "にちがい",
    "に違いあり",
    "にすぎ",
    "に過ぎ",
    "て仕方",
    "で仕方",
    "てしょうが",
    "でしょうが",
    "てたまら",
    "でたまら",
    "てなら",
    "てなり",
    "だけで",
    "だけでは",
    "だけじゃ",
    "ばかりで",
    "ばかりでは",
    "のみなら",
];
const CONDITIONS: [&str; 8] =
    ["なければ", "なくては", "なくちゃ", "なきゃ", "なけりゃ", "ないと", "ねば", "んと"];
const CONSEQUENCES: [&str; 11] = [
    "ならな",
    "ならぬ",
    "ならず",
    "ならん",
    "なりませ",
    "いけな",
    "いけませ",
    "いかん",
    "だめ",
    "ダメ",
    "駄目",
];
/// Before these, な is more likely a sigh than a prohibition.
const STATES: &str = "ある いる なる 思う できる 出来る 分かる わかる 違う 困る かかる 見える 似合う 迷う 疲れる 助かる 憧れる";

pub fn particle<'a>(words: &Morphemes<'a>, unit: usize, content: &Content) -> Option<Cow<'a, str>> {
    let end = words.unit(unit).end;
    // JUMAN has these as parts of a verb's forms.
    let is_ending = |token| {
        words.subpos(token).starts_with("接続助詞")
            && matches!(&*words.surface(token), "て" | "で" | "ば" | "ちゃ" | "じゃ")
            || matches!(&*words.surface(token), "たり" | "だり")
    };
    let is_particle = |&token: &usize| words.role(token) == Role::Particle && !is_ending(token);
    let start = (content.tokens.end..end).rev().take_while(is_particle).last()?;
    Some(words.text(start..end))
}

fn starts_with_any(text: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| text.starts_with(start))
}

/// Whether what follows a negative makes it an invitation, or a question that expects a yes.
fn is_asking(after: &str) -> bool {
    let after = ["でしょう", "だろう", "です"]
        .iter()
        .find_map(|polite| after.strip_prefix(polite))
        .unwrap_or(after);
    let Some(rest) = after.strip_prefix('か') else { return after.starts_with(['？', '?']) };
    !rest.starts_with(char::is_alphabetic)
        || starts_with_any(rest, &["な", "ね", "しら", "と", "い", "ー"])
}

/// Whether it only ends an idiom that the bunsetsu before it began, as 得ない does after 行かざるを.
fn ends_idiom(words: &Morphemes<'_>, unit: usize) -> bool {
    let first = words.surface(words.sentence.tokens_of(unit).start);
    let starts: &[&str] = match &*first {
        "得" | "え" => &["ざるを"],
        "しれ" | "知れ" => &["かも"],
        "なら" | "なり" | "いけ" | "いけない" => &CONDITIONS,
        _ => return false,
    };
    let before = unit.checked_sub(1).map(|before| words.text(words.unit(before)));
    before.is_some_and(|before| starts.iter().any(|start| before.ends_with(start)))
}

pub fn is_negated(words: &Morphemes<'_>, unit: usize, content: &Content) -> bool {
    let (mut all, next) = (words.sentence.tokens_of(unit), words.next_unit(unit));
    if content.tail == all.end {
        // 広く may stand apart from its ありません.
        if content.pos != "形容詞" || !words.surface(all.end - 1).ends_with(['く', 'で']) {
            return false;
        }
    }
    // So may 広くは, 学生では and 行くことが.
    if let Some(next) = next.clone().filter(|next| {
        ["ない", "なく", "なかっ", "あり", "ござい"]
            .iter()
            .any(|start| words.surface(next.start).starts_with(start))
    }) {
        let text = words.text(all.clone());
        let text = text.trim_end_matches(['は', 'も']);
        if (content.pos == "形容詞" && text.ends_with(['く', 'で'])) || text.ends_with("じゃ")
        {
            all.end = next.end;
        }
    }
    if ends_idiom(words, unit) {
        return false;
    }
    let mut is_negated = false;
    for negator in (content.tail..all.end).filter(|&token| words.is_negator(token)) {
        let (before, own) = (words.text(content.tokens.start..negator), words.surface(negator));
        let ahead = words.text(negator..next.as_ref().map_or(all.end, |next| next.end));
        let (before, after) = (before.trim_end_matches("ませ"), &ahead[own.len()..]);
        let consequence = CONDITIONS.iter().find_map(|condition| ahead.strip_prefix(condition));
        let is_obligation = consequence.is_some_and(|rest| {
            starts_with_any(rest, &CONSEQUENCES)
                || (next.is_none()
                    && !rest
                        .trim_start_matches(['ね', 'な', 'ー'])
                        .starts_with(char::is_alphabetic))
        });
        if is_obligation || starts_with_any(&ahead, &["ざるを", "ずにはいら", "ずにいら"])
        {
            return is_negated;
        }
        let is_only_choice = content.pos == "動詞"
            && ["しか", "しかあり", "ほか", "ほかあり"].iter().any(|idiom| before.ends_with(idiom));
        // In 本当にない, the negative is a predicate of its own.
        let follows_adverb =
            content.pos == "形容詞" && negator == content.tokens.end && before.ends_with('に');
        let is_present = matches!(&*own, "ない" | "無い" | "ん");
        let is_suggestion = is_present
            && (is_asking(after)
                || (before.ends_with("んじゃ") && starts_with_any(after, &["の", "でしょ"])));
        is_negated ^= !(follows_adverb
            || is_only_choice
            || is_suggestion
            || IDIOMS.iter().any(|idiom| before.ends_with(idiom)));
    }
    is_negated || is_prohibition(words, unit, content)
}

fn is_prohibition(words: &Morphemes<'_>, unit: usize, content: &Content) -> bool {
    let all = words.unit(unit);
    let last = all.end - 1 - usize::from(all.len() > 2 && words.surface(all.end - 1) == "よ");
    content.pos == "動詞"
        && last > all.start
        && last <= content.tokens.end + 1
        && words.surface(last) == "な"
        && words.subpos(last).starts_with("終助詞")
        && matches!(words.role(last - 1), Role::Verb | Role::HelperVerb)
        && words.surface(last - 1) == words.lemma(last - 1)
        && !is_among(&words.lemma(last - 1), STATES)
        && !words
            .text(all.end..words.sentence.tokens_of(unit).end)
            .starts_with(['〜', '～', 'ー', '…', '、'])
}
